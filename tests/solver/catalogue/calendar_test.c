#include <time.h>

#include "tests/solver/catalogue/examples.h"

static struct tm by_libc(lot_day day) {
    const time_t seconds = ((time_t)day - 719163) * 86400; /* day 719,163 is 1 January 1970 */
    struct tm civil;
    gmtime_r(&seconds, &civil);
    return civil;
}

START_TEST(days_are_those_of_the_c_library) {
    for (lot_day day = 1; day <= 3652059; day += day > 690000 && day < 770000 ? 1 : 97) {
        const struct tm civil = by_libc(day);
        const lot_civil ours = lot_civil_of(day);
        EXPECT(ours.year == civil.tm_year + 1900 && ours.month == civil.tm_mon + 1 &&
                   ours.day == civil.tm_mday && lot_day_of(ours) == day &&
                   lot_weekday(day) == (civil.tm_wday + 6) % 7,
               "day %d", day);
    }
    const lot_civil unreal[] = {{0, 1, 1},    {10000, 1, 1}, {2027, 0, 1},   {2027, 13, 1},
                                {2027, 1, 0}, {2100, 2, 29}, {2027, 12, 32}, {2027, 4, 31}};
    for (size_t i = 0; i < COUNT(unreal); i++) {
        EXPECT_SAME(lot_day_of(unreal[i]), 0);
    }
}

static bool begins_period(lot_periods periods, lot_day day) {
    const int weekday =
        periods.week_start ? periods.week_start % 7 : by_libc(periods.start).tm_wday;
    return periods.length == LOT_DAY    ? true
           : periods.length == LOT_WEEK ? by_libc(day).tm_wday == weekday
                                        : by_libc(day).tm_mday == 1;
}

static lot_periods random_periods(rng *d) {
    return (lot_periods){MONDAY + (lot_day)roll(d, 0, 800), (lot_period_length)roll(d, 0, 2),
                         (int)roll(d, 0, 7)};
}

START_TEST(periods_are_those_of_a_walk_through_the_days) {
    rng d = {1};
    for (int round = 0; round < 200; round++) {
        const lot_periods periods = random_periods(&d);
        size_t period = 0;
        for (lot_day day = periods.start; day < periods.start + 400; day++) {
            if (day == periods.start || begins_period(periods, day)) {
                period++;
                EXPECT_SAME(lot_period_start(periods, period), day);
            }
            EXPECT_SAME(lot_period_holding(periods, day), period);
        }
        size_t back = 0;
        for (lot_day day = periods.start; day > periods.start - 400; day--) {
            if (begins_period(periods, day)) {
                EXPECT_SAME(lot_earlier_period_start(periods, back), day);
                back++;
            }
        }
        EXPECT_SAME(lot_earlier_period_start(periods, 1000000), 1);
    }
}

static bool is_worked(const lot_calendar *c, lot_day day) {
    bool works = day >= c->division.start && c->weekdays >> (by_libc(day).tm_wday + 6) % 7 & 1;
    for (size_t i = 0; i < c->holiday_count; i++) {
        works &= c->holidays[i] != day;
    }
    return works;
}

/* 0 if there is none. */
static lot_day worked_up_to(const lot_calendar *c, lot_day day) {
    while (day >= c->division.start && !is_worked(c, day)) {
        day--;
    }
    return day >= c->division.start ? day : 0;
}

static lot_day release_by_walking(const lot_calendar *c, lot_lead_time lead, size_t period,
                                  lot_day day) {
    if (lead.unit == LOT_IN_PERIODS && lead.length > 0) {
        return period > lead.length ? worked_up_to(c, c->arrivals[period - lead.length - 1]) : 0;
    }
    day = worked_up_to(c, day - (lead.unit == LOT_IN_DAYS ? (lot_day)lead.length : 0));
    for (size_t i = 0; lead.unit == LOT_IN_WORKING_DAYS && i < lead.length; i++) {
        day = worked_up_to(c, day - 1);
    }
    return day;
}

static void check_days(const lot_calendar *c, lot_lead_time lead) {
    lot_day first_arrival = 0;
    size_t out_of_reach = 0;
    for (size_t j = c->periods; j > 0; j--) {
        lot_day first = 0;
        for (lot_day day = c->starts[j] - 1; day >= c->starts[j - 1]; day--) {
            const lot_day last = worked_up_to(c, day);
            const lot_day release = release_by_walking(c, lead, j, day);
            const lot_release_time found = lot_find_release(c, lead, j, day);
            EXPECT_SAME(lot_period_on(c, day), j);
            EXPECT_SAME(lot_last_working_day(c, day), last ? last : day);
            EXPECT_SAME(found.date, release);
            EXPECT_SAME(found.period, !release                      ? 0
                                      : lead.unit == LOT_IN_PERIODS ? j - lead.length
                                                                    : lot_period_on(c, release));
            first = last == day ? day : first;
            first_arrival = last == day && release ? day : first_arrival;
        }
        EXPECT_SAME(c->arrivals[j - 1], first ? first : c->starts[j - 1]);
        EXPECT_SAME(c->closed && c->closed[j - 1], !first);
        out_of_reach += !release_by_walking(c, lead, j, c->arrivals[j - 1]);
    }
    EXPECT_SAME(lot_first_arrival(c, lead), first_arrival);
    EXPECT_SAME(lot_periods_out_of_reach(c, lead), out_of_reach);
}

START_TEST(arrivals_and_releases_are_those_of_a_walk_through_the_days) {
    rng d = {2};
    for (int round = 0; round < 400; round++) {
        lot_day holidays[5];
        lot_calendar c = {.periods = (size_t)roll(&d, 1, 6),
                          .division = random_periods(&d),
                          .weekdays = (unsigned)roll(&d, 1, EVERY_DAY),
                          .holidays = holidays,
                          .holiday_count = COUNT(holidays)};
        for (size_t i = 0; i < COUNT(holidays); i++) {
            holidays[i] = c.division.start + (lot_day)roll(&d, -3, 20);
        }
        EXPECT_TRUE(lot_lay_out_calendar(&test_arena, &c));
        lot_lead_time lead = {.length = (size_t)roll(&d, 0, one_in(&d, 2) ? 3 : 40)};
        lead.unit = round % 3 == 0   ? LOT_IN_PERIODS
                    : round % 3 == 1 ? LOT_IN_DAYS
                                     : LOT_IN_WORKING_DAYS;
        check_days(&c, lead);
    }
    const lot_lead_time two = {LOT_IN_PERIODS, 2};
    EXPECT_SAME(lot_find_release(NULL, two, 5, 0).period, 3);
    EXPECT_SAME(lot_periods_out_of_reach(NULL, two), 2);
}

START_TEST(dates_show_the_span_that_they_total) {
    const struct {
        int days[3]; /* after 4 January */
        lot_period_length span;
    } cases[] = {{{0, 0, 0}, LOT_DAY},     {{14, 0, 7}, LOT_WEEK},     {{0, 7, 8}, LOT_DAY},
                 {{31, 0, 59}, LOT_MONTH}, {{27, 55, 116}, LOT_MONTH}, {{27, 55, 115}, LOT_DAY}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const int *days = cases[i].days;
        lot_date_survey survey = {0};
        for (size_t k = 0; k < 3; k++) {
            lot_survey_date(&survey, MONDAY + days[k]);
        }
        EXPECT_CLOSE(lot_span_of_dates(&survey), cases[i].span, i);
        EXPECT_SAME(survey.first - MONDAY, lot_min(days[0], days[1]));
        EXPECT_SAME(survey.last - MONDAY, lot_max(days[0], days[2]));
    }
}

void add_calendar_tests(TCase *tests) {
    use_test_arena(tests);
    tcase_add_test(tests, days_are_those_of_the_c_library);
    tcase_add_test(tests, periods_are_those_of_a_walk_through_the_days);
    tcase_add_test(tests, arrivals_and_releases_are_those_of_a_walk_through_the_days);
    tcase_add_test(tests, dates_show_the_span_that_they_total);
}
