#include "api/tables/values/date_cell.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "api/text/decimal.h"
#include "api/text/folding.h"

static int find_name(const char *word, size_t length, const char *const *names, int count) {
    for (int i = 0; length >= 3 && i < count; i++) {
        if (strncasecmp(word, names[i], length) == 0) {
            return i + 1;
        }
    }
    return 0;
}

int api_month_named(const char *word, size_t length) {
    /* In English, German, French, Spanish, Italian, Dutch and Portuguese, without accents. */
    static const char *const months[] = {
        " january januar janner janvier enero gennaio januari janeiro",
        " february februar feber fevrier febrero febbraio februari fevereiro",
        " march marz maerz mrz mars marzo maart mrt marco",
        " april avril abril aprile",
        " may mai mayo maggio mei maio",
        " june juni juin junio giugno junho",
        " july juli juillet julio luglio julho",
        " august aout agosto augustus",
        " september septembre septiembre settembre setembro",
        " october oktober octobre octubre ottobre outubro",
        " november novembre noviembre novembro",
        " december dezember decembre diciembre dicembre dezembro"};
    char start[1 + API_FOLDED_SIZE] = " ";
    for (int month = length >= 3 && strlen(api_fold((api_text){word, length}, start + 1)) >= 3 ? 0
                                                                                               : 12;
         month < 12; month++) {
        if (strstr(months[month], start)) {
            return month + 1;
        }
    }
    return 0;
}

int api_weekday_named(const char *word, size_t length) {
    static const char *const names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                        "friday", "saturday", "sunday"};
    return find_name(word, length, names, 7);
}

static size_t count_letters(const char *at) {
    size_t length = 0;
    while (((at[length] | 0x20) >= 'a' && (at[length] | 0x20) <= 'z') || (at[length] & 0x80)) {
        length++;
    }
    return length;
}

/* A number, or a month's name, which has no digits. */
typedef struct {
    int value;
    size_t digits;
    char after;
} date_part;

enum { MOST_PARTS = 3 };

/* Returns how many there were, and leaves `*text` after the last. */
static size_t take_parts(const char **text, date_part parts[static MOST_PARTS]) {
    const char *at = *text;
    at += api_weekday_named(at, count_letters(at)) ? count_letters(at) : 0;
    size_t count = 0;
    for (; count < MOST_PARTS; count++) {
        at += at == *text && count == 0 ? 0 : strspn(at, " ,./-");
        at += count > 0 && strncmp(at, "de ", 3) == 0 ? 3 : 0;
        const size_t digits = strspn(at, "0123456789");
        const size_t length = digits ? digits : count_letters(at);
        const int value = digits ? (int)strtol(at, NULL, 10) : api_month_named(at, length);
        if (digits > 4 || (!digits && !value) || at[length] == ':') {
            break;
        }
        at += length;
        parts[count] = (date_part){value, digits, *at};
        *text = at;
    }
    return count;
}

/* Two digits are a year from 1970 to 2069. */
static int year_of(date_part part) {
    return part.digits == 4   ? part.value
           : part.digits == 2 ? part.value + (part.value < 70 ? 2000 : 1900)
                              : 0;
}

static lot_day day_of(date_part year, date_part month, date_part day) {
    return day.digits == 0 || day.digits > 2 || month.digits > 2
               ? 0
               : lot_day_of((lot_civil){year_of(year), month.value, day.value});
}

static void read_day(const date_part *parts, lot_day days[static 2]) {
    days[0] = day_of(parts[2], parts[1], parts[0]);
    days[1] = day_of(parts[2], parts[0], parts[1]);
    if (parts[0].digits == 4) {
        days[0] = days[1] = day_of(parts[0], parts[1], parts[2]);
    } else if (parts[0].digits == 0 || parts[1].digits == 0) {
        days[0] = days[1] = days[parts[0].digits == 0];
    } else if (parts[0].after == '-' && parts[2].digits == 2) {
        days[0] = days[1] = 0; /* 27-01-31 may begin with its year too */
    }
}

static lot_day read_month(const date_part *parts) {
    const bool year_first = parts[0].digits == 4;
    const date_part year = parts[!year_first];
    const date_part month = parts[year_first];
    /* Jan-27 is how spreadsheets show a month, but Jan 27 and 2027.10 may be anything. */
    const bool is_clear = year.digits == 4
                              ? month.digits == 0 || !year_first || parts[0].after != '.'
                              : month.digits == 0 && parts[0].after == '-';
    return is_clear && parts[0].after != ',' ? day_of(year, month, (date_part){1, 1, 0}) : 0;
}

static lot_day read_week(const char *cell) {
    if (strspn(cell, "0123456789") != 4) {
        return 0;
    }
    const char *at = cell + 4 + (cell[4] == '-' || cell[4] == ' ');
    const size_t digits = (*at | 0x20) == 'w' ? strspn(at + 1, "0123456789") : 0;
    const int year = (int)strtol(cell, NULL, 10);
    if (digits == 0 || digits > 2 || at[1 + digits] || year < 2) {
        return 0;
    }
    const lot_day monday = lot_monday_of_week(year, (int)strtol(at + 1, NULL, 10));
    return lot_civil_of(monday + 3).year == year ? monday : 0;
}

/* Sets the zone, if the time has one. */
static bool read_time_of_day(const char *text, api_moment *moment) {
    const size_t gap = strspn(text, " ,T");
    const char *time = text + gap;
    const size_t hour_digits = strspn(time, "0123456789");
    if (!*text || gap == 0 || hour_digits == 0 || time[hour_digits] != ':') {
        return !*text;
    }
    const char *rest = time + strspn(time, "0123456789:. \xE2\x80\xAF");
    char iso[64];
    const int length =
        snprintf(iso, sizeof iso, "2000-01-01 %s%.40s", hour_digits == 1 ? "0" : "", time);
    return strcasecmp(rest, "am") == 0 || strcasecmp(rest, "pm") == 0 ||
           api_read_moment(iso, (size_t)length, moment);
}

bool api_read_date_cell(const char *cell, api_date_cell *date) {
    api_moment moment;
    if (api_read_moment(cell, strlen(cell), &moment)) {
        *date = (api_date_cell){{moment, moment}, LOT_DAY};
        return true;
    }
    *date = (api_date_cell){.span = LOT_WEEK};
    moment = (api_moment){0};
    lot_day days[2] = {read_week(cell)};
    date_part parts[MOST_PARTS];
    const size_t count = take_parts(&cell, parts);
    if (count == 3 && read_time_of_day(cell, &moment)) {
        date->span = LOT_DAY;
        read_day(parts, days);
    } else {
        date->span = days[0] ? LOT_WEEK : LOT_MONTH;
        days[0] = days[1] = count == 2 && !*cell ? read_month(parts) : days[0];
    }
    for (size_t i = 0; i < 2; i++) {
        date->readings[i] = (api_moment){days[i], moment.minute, moment.has_zone};
    }
    return days[0] > 0 || days[1] > 0;
}

lot_day api_day_numbered(const char *cell) {
    const char *rest = cell + strspn(cell, "0123456789");
    const long number = rest == cell + 5 ? strtol(cell, NULL, 10) : 0;
    rest += *rest == '.' || *rest == ',' ? 1 + strspn(rest + 1, "0123456789") : 0;
    return number >= 30000 && number <= 60000 && !*rest ? API_SPREADSHEET_EPOCH + (lot_day)number
                                                        : 0;
}

api_evidence api_weigh_date(const char *cell) {
    api_date_cell date;
    const bool year_first = api_is_digit(cell[0]) && api_is_digit(cell[1]) && api_is_digit(cell[2]);
    if (year_first || !api_read_date_cell(cell, &date) ||
        date.readings[0].day == date.readings[1].day) {
        return API_SAYS_NOTHING;
    }
    return (api_evidence)((date.readings[0].day > 0) * API_SAYS_FIRST +
                          (date.readings[1].day > 0) * API_SAYS_SECOND);
}
