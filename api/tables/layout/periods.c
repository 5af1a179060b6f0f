#include "api/tables/layout/periods.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>

#include "api/tables/layout/locale.h"
#include "api/tables/layout/wide.h"

enum { LARGEST_NUMBER = 99999 };

typedef enum { NO_UNIT, DAYS, WEEKS, MONTHS, QUARTERS, WEEKDAYS } unit;

/* What a header or a cell says, such as "KW 10/2027". */
typedef struct {
    int year, number; /* the year is 0, and the number −1, if there is none */
    int day;          /* a second number, as in "Mar 22" */
    unit unit;
    bool is_named; /* the number is that of a month's or a weekday's name */
} label;

static void take_number(const char *at, size_t digits, label *l) {
    const int value = digits <= 9 ? (int)strtol(at, NULL, 10) : LARGEST_NUMBER;
    const int number = value < LARGEST_NUMBER ? value : LARGEST_NUMBER;
    if (digits == 6 && value / 100 >= 1990 && value / 100 < 2100 && value % 100 <= 53) {
        l->year = value / 100;
        l->number = value % 100;
        l->unit = l->unit ? l->unit : l->number > 12 ? WEEKS : MONTHS;
    } else if (digits == 4 && value >= 1990 && value < 2100 && !l->year) {
        l->year = value;
    } else if (l->number < 0) {
        l->number = number;
    } else {
        l->day = number;
    }
}

static void take_word(api_text word, label *l) {
    static const api_hint hints[] = {
        [DAYS] = API_DAY_WORD, API_WEEK_WORD, API_MONTH_WORD, API_QUARTER_WORD};
    const int month = api_month_named(word.text, word.length);
    const int weekday = api_weekday_named(word.text, word.length);
    if (month || (weekday && l->number < 0)) {
        *l = (label){l->year, month ? month : weekday,
                     l->is_named || l->number < 0 ? l->day : l->number, month ? MONTHS : WEEKDAYS,
                     true};
    }
    for (unit u = DAYS; u <= QUARTERS && !l->is_named; u++) {
        l->unit = api_is_word(word, hints[u]) ? u : l->unit;
    }
}

/* `l` has what a header says of all its cells. */
static label read_label(const char *text, label l) {
    for (size_t length = 0; *text; text += length ? length : 1) {
        length = strspn(text, "0123456789");
        if (length > 0) {
            take_number(text, length, &l);
            /* A data frame writes 3 as 3.0. */
            length += strcmp(text + length, ".0") == 0 ? 2 : 0;
            continue;
        }
        while (isalpha((unsigned char)text[length]) || text[length] & 0x80) {
            length++;
        }
        if (length > 0) {
            take_word((api_text){text, length}, &l);
        }
    }
    return l.number < 0 && l.year ? (label){.number = l.year} : l;
}

static const label no_label = {.number = -1};

size_t api_period_in(const api_table *table, const char *cell) {
    cell += table->has_span ? strcspn(cell, "0123456789") : 0;
    const size_t digits = strspn(cell, "0123456789");
    const char *rest = cell + digits;
    /* A data frame with an empty cell writes all its whole numbers as 3.0. */
    rest += (*rest == '.' || *rest == ',') && rest[1] == '0' && strlen(rest) <= 3
                ? 1 + strspn(rest + 1, "0")
                : 0;
    const long number = digits <= 9 && !*rest ? strtol(cell, NULL, 10) : 0;
    const long period = number - (table->first_number > 1 ? table->first_number - 1 : 0);
    return number == 0 ? 0 : period < 1 ? 1 : (size_t)period;
}

static label label_of(lot_day day, unit u) {
    const lot_civil civil = lot_civil_of(u == WEEKS ? day - lot_weekday(day) + 3 : day);
    return (label){.year = civil.year,
                   .unit = u,
                   .number = u == WEEKS      ? (day - lot_monday_of_week(civil.year, 1)) / 7 + 1
                             : u == MONTHS   ? civil.month
                             : u == QUARTERS ? (civil.month + 2) / 3
                             : u == WEEKDAYS ? lot_weekday(day) + 1
                                             : -1};
}

/* 0 if there is no such day. */
static lot_day day_of(label l) {
    return l.unit == WEEKS
               ? (l.number >= 1 && l.number <= 53 ? lot_monday_of_week(l.year, l.number) : 0)
               : lot_day_of((lot_civil){l.year,
                                        l.unit == QUARTERS ? 3 * (l.number % 5) - 2 : l.number,
                                        l.is_named && l.day ? l.day : 1});
}

/* The labels of a table: one for each period column, or for each row. */
typedef struct {
    const api_import *import;
    api_table *table;
    lot_periods division;
    label *labels;
    size_t count;
    unit unit;
    int least, most;
    bool has_years, has_days, is_named;
    const api_column *column; /* the first, or the only one */
} series;

static void survey(series *s) {
    s->least = INT_MAX;
    s->most = INT_MIN;
    for (const label *l = s->labels; l < s->labels + s->count; l++) {
        if (l->number != -1 || l->year) {
            s->unit = s->unit == WEEKS ? WEEKS : l->unit ? l->unit : s->unit;
            s->least = l->number < s->least ? l->number : s->least;
            s->most = l->number > s->most ? l->number : s->most;
            s->has_years |= l->year > 0;
            s->has_days |= l->day > 0;
            s->is_named |= l->is_named;
        }
    }
}

static int cycle_of(const series *s) {
    const int year = s->division.start ? label_of(s->division.start, WEEKS).year : 0;
    const int weeks = year ? (lot_monday_of_week(year + 1, 1) - lot_monday_of_week(year, 1)) / 7
                      : s->most == 53 ? 53
                                      : 52;
    return s->unit == WEEKS      ? weeks
           : s->unit == MONTHS   ? 12
           : s->unit == QUARTERS ? 4
           : s->unit == WEEKDAYS ? 7
                                 : s->most;
}

/* Headers such as W51, W52, W1 run into the next year. Those that are sorted as text do not. */
static void count_on_in_order(series *s) {
    const int cycle = cycle_of(s);
    bool wraps = s->most <= cycle + (s->unit == WEEKS);
    for (const label *l = s->labels + 1; l < s->labels + s->count; l++) {
        wraps &=
            l->number > l[-1].number ||
            (l->number == 1 && l[-1].number >= cycle - (s->unit == WEEKS) && l[-1].number >= 4) ||
            (l[-1].number - l->number > cycle / 2 && l->number < s->labels->number && s->unit &&
             s->count < (size_t)cycle);
    }
    int added = 0;
    int before = INT_MIN;
    for (label *l = s->labels; wraps && l < s->labels + s->count; l++) {
        added += l->number < before ? (before > cycle && s->unit ? before : cycle) : 0;
        before = l->number;
        l->number += added;
    }
    survey(s);
}

/* The same for numbers in any order, if they begin with that of the start. Returns whether a year
 * seems to end among them. */
static bool count_on_from_start(series *s, int now) {
    const int cycle = cycle_of(s);
    if (s->unit <= DAYS || s->least < 0 || s->most > 53) {
        return false;
    }
    uint64_t present = 0;
    for (const label *l = s->labels; l < s->labels + s->count; l++) {
        present |= l->number >= 0 ? (uint64_t)1 << l->number : 0;
    }
    int after_gap = 0;
    for (int number = s->least, before = s->least; number <= s->most; number++) {
        after_gap = present >> number & 1 && number - before > cycle / 2 ? number : after_gap;
        before = present >> number & 1 ? number : before;
    }
    for (label *l = s->labels; after_gap == now && l < s->labels + s->count; l++) {
        l->number += l->number >= 0 && l->number < now ? cycle : 0;
    }
    survey(s);
    return after_gap > 0 && after_gap != now;
}

static bool refuse(const series *s, const api_column *column, const char *fault) {
    api_describe(s->import->reader.problem, API_AMBIGUOUS_TABLE, NULL, "\"%s\" %s",
                 API_SHORT(column->header), fault);
    return api_locate_in_table(s->import->reader.problem, s->table, s->table->header_row, column);
}

/* The table counts its periods as that of the sales does. */
static void number_like(series *s, const api_table *sales, int now) {
    s->table->first_number = sales->first_number;
    for (label *l = s->labels; sales->holds_start && l < s->labels + s->count; l++) {
        l->number += l->number >= 0 && l->number < now - cycle_of(s) / 2 ? cycle_of(s) : 0;
    }
}

/* Sets `first_number`: the number that the start has in this series. */
static bool find_first_number(series *s, const api_table *sales) {
    api_table *table = s->table;
    const bool is_wide = table->period_count > 0;
    const int now = s->division.start && s->unit ? label_of(s->division.start, s->unit).number : -1;
    if (table != sales && !s->is_named && sales->first_number && table->has_span &&
        table->span == sales->span) {
        number_like(s, sales, now);
        return true;
    }
    const bool is_split = now > 0 && count_on_from_start(s, now);
    table->holds_start = s->least == now && now > 0;
    table->first_number =
        is_wide || table->holds_start || (s->least == 0 && s->unit && s->division.start) ? s->least
                                                                                         : 1;
    if (!s->division.start || table->holds_start || (!s->is_named && s->least <= 1 && !is_split) ||
        (!is_wide && s->unit <= DAYS)) {
        return true;
    }
    const int ahead = s->is_named ? (s->least - now + cycle_of(s)) % cycle_of(s) : 0;
    if (s->is_named && s->unit == MONTHS && ahead > 3) {
        return refuse(s, s->column,
                      "has months without a year, and the first does not hold the start. Add the "
                      "years, as in Jan 2027, or leave out the months that are past.");
    }
    table->first_number = s->is_named ? s->least - ahead : table->first_number;
    char start[API_DATE_LENGTH + 1];
    api_warn(s->import, API_DOUBTFUL_VALUE, table, table->header_row, s->column,
             "\"%s\" has no year, and the first of these periods does not hold the start, %s. %s "
             "Use dates or years, as in 2027-W10, or number the periods from 1.",
             API_SHORT(s->column->header), api_date_text(s->division.start, start),
             s->is_named ? "It was taken for the next of that name."
             : is_wide   ? "It was taken to begin on that day all the same."
                         : "They were counted from that day, as 1, 2, 3.");
    return true;
}

/* The first day of the series' period k, counted from 1. */
static lot_day day_from_start(const series *s, int k) {
    const lot_periods units = {s->division.start, s->table->span,
                               s->table->span == LOT_WEEK ? s->division.week_start : 0};
    const int step = s->unit == QUARTERS ? 3 : 1;
    return k < 1                      ? s->division.start - 1
           : k > LOT_MAX_ITEM_PERIODS ? 0
                                      : lot_period_start(units, (size_t)step * (size_t)(k - 1) + 1);
}

/* A history's numbered periods end where that of the start begins, and its named ones with the last
 * of that name. */
static bool count_back(series *s) {
    api_table *table = s->table;
    if (!s->division.start) {
        api_describe(s->import->reader.problem, API_MISSING_FIELD, NULL,
                     "These periods have no dates, so they need the field start: the first day "
                     "after the last of them.");
        s->import->reader.problem->field = "start";
        return api_locate_in_table(s->import->reader.problem, table, API_NO_ROW, s->column);
    }
    table->span = table->has_span                                  ? table->span
                  : s->import->form->values[API_KEY_PERIOD_LENGTH] ? s->division.length
                                                                   : LOT_WEEK;
    table->has_span = true;
    const int cycle = cycle_of(s);
    const int back =
        s->is_named
            ? ((label_of(s->division.start, s->unit).number - s->most) % cycle + cycle) % cycle
            : 1;
    if (back != 1 || s->has_days) {
        api_warn(s->import, API_DOUBTFUL_VALUE, table, table->header_row, s->column,
                 "\"%s\" and the like have no year, and were taken for the last such periods up to "
                 "the start. Write dates in full, as in 2027-03.",
                 API_SHORT(s->column->header));
    }
    const lot_periods units = {s->division.start, table->span, s->division.week_start};
    for (label *l = s->labels; l < s->labels + s->count; l++) {
        l->day = l->number == -1
                     ? 0
                     : lot_earlier_period_start(units, (size_t)(back + s->most - l->number));
        l->number = 0;
    }
    return s->unit != QUARTERS || refuse(s, s->column,
                                         "is a quarter, which is too long to forecast from. Export "
                                         "the sales by week or by month.");
}

/* Such as "Mar 22". They take the year in which the first lies nearest to the start. */
static void add_years(series *s) {
    const lot_day start = s->division.start;
    label *first = s->labels;
    first->year = lot_civil_of(start).year;
    first->year += day_of(*first) < start - 183 ? 1 : day_of(*first) > start + 183 ? -1 : 0;
    for (label *l = first + 1; l < first + s->count; l++) {
        l->year = l[-1].year + (l->number < l[-1].number - 6);
    }
    if (day_of(*first) > start || day_of(*first) <= start - 7) {
        api_warn(s->import, API_DOUBTFUL_VALUE, s->table, s->table->header_row, s->column,
                 "\"%s\" was taken for a day in %d. Write dates in full, as in 2027-03-22.",
                 API_SHORT(s->column->header), first->year);
    }
    s->has_years = true;
}

/* Sets the table's span, and returns whether the labels name days of the calendar. */
static bool settle_span(series *s) {
    api_table *table = s->table;
    const char *length = s->import->form->values[API_KEY_PERIOD_LENGTH];
    if (s->has_years && s->unit == MONTHS && !s->is_named && s->division.start && length &&
        s->division.length == LOT_WEEK &&
        day_of((label){s->labels->year, s->least, 0, WEEKS, false}) ==
            s->division.start - lot_weekday(s->division.start)) {
        s->unit = WEEKS; /* 202709 is a week too */
    }
    if (s->is_named && s->unit == MONTHS && s->has_days && !s->has_years && s->division.start &&
        table->kind != API_HISTORY_TABLE) {
        add_years(s);
    }
    const bool is_dated =
        s->has_years &&
        (s->unit == WEEKS || s->unit == MONTHS ||
         (s->unit == QUARTERS && s->division.start && table->kind != API_HISTORY_TABLE));
    table->has_span = s->unit != NO_UNIT && (is_dated || !s->has_days);
    table->span = s->unit == WEEKS                                             ? LOT_WEEK
                  : (s->unit == MONTHS || s->unit == QUARTERS) && !s->has_days ? LOT_MONTH
                                                                               : LOT_DAY;
    return is_dated;
}

static void number_columns(series *s) {
    for (label *l = s->labels; (s->has_years || s->has_days) && l < s->labels + s->count; l++) {
        l->number = s->has_days ? (int)(l - s->labels) + 1 : l->year * cycle_of(s) + l->number;
    }
    s->is_named &= !s->has_days;
    survey(s);
    count_on_in_order(s);
}

/* Leaves a day or a period in each label's `day` or `number`, and 0 in the other. */
static bool place(series *s, const api_table *sales) {
    api_table *table = s->table;
    const char *length = s->import->form->values[API_KEY_PERIOD_LENGTH];
    const bool is_dated = settle_span(s);
    if (!is_dated && table->period_count > 0) {
        number_columns(s);
    }
    if (!is_dated && table->kind == API_HISTORY_TABLE) {
        return count_back(s);
    }
    if (!is_dated && s->has_days && !s->is_named && s->division.start) {
        api_warn(s->import, API_DOUBTFUL_VALUE, table, table->header_row, s->column,
                 "\"%s\" and the like were taken for the periods from the start on, in their "
                 "order. Write dates in full, as in 2027-03-22.",
                 API_SHORT(s->column->header));
    }
    if (!is_dated && !find_first_number(s, sales)) {
        return false;
    }
    const bool counts_periods = !is_dated && (!s->division.start || !table->has_span ||
                                              (table->period_count > 0 && s->unit != QUARTERS &&
                                               (!length || table->span == s->division.length)));
    for (label *l = s->labels; l < s->labels + s->count; l++) {
        const int k = l->number - table->first_number + 1;
        l->unit = s->unit;
        l->day = counts_periods || (l->number == -1 && table->period_count == 0) ? 0
                 : is_dated                                                      ? day_of(*l)
                            : day_from_start(s, k);
        l->number = counts_periods ? k : 0;
    }
    return true;
}

static int compare_places(const void *a, const void *b) {
    const api_column *first = *(const api_column *const *)a;
    const api_column *second = *(const api_column *const *)b;
    return first->day != second->day ? first->day - second->day
                                     : (int)first->period - (int)second->period;
}

static bool check_columns(const series *s, api_column **columns) {
    qsort(columns, s->count, sizeof(api_column *), compare_places);
    for (size_t i = 0; i < s->count; i++) {
        if (!columns[i]->day && !columns[i]->period) {
            api_problem *problem = s->import->reader.problem;
            api_describe(problem, API_INVALID_TABLE, NULL,
                         "The other periods are headed by dates, but this header is no date that "
                         "exists. Mend it, or ignore the column.");
            api_offer_column(problem, s->table, API_ROLE_IGNORE, columns[i]);
            return api_locate_in_table(problem, s->table, s->table->header_row, columns[i]);
        }
        if (i > 0 && compare_places(&columns[i - 1], &columns[i]) == 0) {
            return refuse(s, columns[i],
                          "heads a period that another column has too, so one may hold something "
                          "else, such as its value. Remove one, or add them up.");
        }
    }
    return true;
}

/* Mar-22, Mar-29 are days, and not months that lie years apart. */
static bool are_days_of_a_year(const series *s, api_column **columns) {
    bool is_far = false;
    for (size_t i = 0; i < s->count; i++) {
        const label *l = &s->labels[i];
        if (!l->is_named || l->year || l->day == 0 || l->day > 31 || s->table->span != LOT_MONTH) {
            return false;
        }
        is_far |=
            i > 0 &&
            (l->number == l[-1].number || abs(columns[i]->day - columns[i - 1]->day) > 2 * 366) &&
            l->day != l[-1].day;
    }
    return is_far;
}

/* Columns without a number count from 1, and W-3, W-2, W-1 count down to the present. */
static void renumber_headers(series *s, bool are_numbered, bool counts_down) {
    for (size_t i = 0; i < s->count; i++) {
        label *l = &s->labels[i];
        if (!are_numbered) {
            *l = (label){.number = (int)i + 1};
        } else if (counts_down && !l->year &&
                   s->labels[0].number > s->labels[s->count - 1].number) {
            l->number = LOT_MAX_ITEM_PERIODS - l->number;
        }
    }
}

static bool place_columns(series *s, const api_table *sales) {
    api_table *table = s->table;
    api_column **columns =
        lot_new(s->import->reader.arena, table->period_count, sizeof(api_column *));
    size_t dated = 0;
    size_t numbered = 0;
    bool counts_down = true;
    api_column *past_due = NULL;
    for (api_column *column = table->columns; columns && column < api_end_of_columns(table);
         column++) {
        if (column->role == API_KEY_DEMAND && column->meaning.hint == API_PAST_DUE && !past_due &&
            table->period_count > 1) {
            past_due = column;
        } else if (column->role == API_KEY_DEMAND) {
            const label *l = &s->labels[s->count];
            s->labels[s->count] = read_label(column->header, no_label);
            counts_down &= s->count == 0 ||
                           (l->number < l[-1].number && strchr(columns[s->count - 1]->header, '-'));
            columns[s->count++] = column;
            dated += column->day > 0;
            numbered += l->number >= 0;
        }
    }
    if (!columns) {
        return false;
    }
    s->column = columns[0];
    if (dated > 0 && are_days_of_a_year(s, columns)) {
        if (!s->division.start) {
            return refuse(s, s->column,
                          "could be a day or a month with its year. Write dates in full, or set "
                          "the field start if they are days.");
        }
        dated = 0;
    }
    renumber_headers(s, numbered == s->count, counts_down);
    survey(s);
    if (dated == 0 && !place(s, sales)) {
        return false;
    }
    for (size_t i = 0; dated == 0 && i < s->count; i++) {
        columns[i]->day = s->labels[i].day;
        columns[i]->period = (uint32_t)s->labels[i].number;
    }
    if (!check_columns(s, columns)) {
        return false;
    }
    if (past_due) {
        past_due->day = columns[0]->day;
        past_due->period = columns[0]->period;
    }
    return true;
}

/* 0 if the cell names no year. */
static int year_in(const char *cell) {
    const int year = read_label(cell, no_label).number;
    return year < 0 || year > LOT_LAST_YEAR ? 0 : year + (year < 100 ? 2000 : 0);
}

/* Drops what a cell says beyond a period that its unit can have. */
static label period_label(label l) {
    if (l.unit <= DAYS) {
        return (label){.number = l.number, .unit = l.unit};
    }
    return l.number < 0 || (l.day && !l.is_named) ? no_label : l;
}

static bool place_rows(series *s, const api_table *sales) {
    api_table *table = s->table;
    const api_column *years = table->by_role[API_ROLE_YEAR];
    s->column = table->by_role[API_KEY_PERIOD];
    const label header = {.number = -1, .unit = read_label(s->column->header, no_label).unit};
    int first_year = 0;
    for (s->count = 0; s->count < table->grid.row_count; s->count++) {
        label l = header;
        const char *cell =
            api_is_data(table, s->count) ? api_table_cell(table, s->count, s->column) : "";
        l.year = *cell ? year_in(api_table_cell(table, s->count, years)) : 0;
        first_year = first_year ? first_year : l.year;
        l = *cell ? read_label(cell, l) : no_label;
        if (l.year && l.year != first_year && years && l.unit <= DAYS) {
            return refuse(s, years,
                          "has several years, so a period's number does not say when it is. Head "
                          "the periods Week or Month, or use dates.");
        }
        s->labels[s->count] = period_label(l);
    }
    survey(s);
    if (table->kind != API_HISTORY_TABLE && s->unit <= DAYS &&
        !(s->unit == DAYS && s->division.length != LOT_DAY)) {
        return true;
    }
    if (!place(s, sales)) {
        return false;
    }
    table->days = s->has_years || s->division.start
                      ? lot_new(s->import->reader.arena, s->count, sizeof *table->days)
                      : NULL;
    for (size_t row = 0; table->days && row < s->count; row++) {
        table->days[row] = s->labels[row].day;
    }
    return true;
}

bool api_place_periods(const api_import *import, lot_periods division, const api_table *sales,
                       api_table *table) {
    if (table->period_count == 0 && !table->by_role[API_KEY_PERIOD]) {
        return true;
    }
    series s = {.import = import, .table = table, .division = division};
    s.labels = lot_new(import->reader.arena,
                       table->period_count ? table->period_count : table->grid.row_count,
                       sizeof *s.labels);
    const bool is_placed =
        s.labels && (table->period_count ? place_columns : place_rows)(&s, sales);
    lot_free_early(import->reader.arena, s.labels);
    return is_placed && api_keep_going(import, s.count);
}
