#include "api/text/date.h"

#include "api/text/decimal.h"

enum { MINUTES_A_DAY = 24 * 60 };

typedef struct {
    const char *at, *end;
} cursor;

static bool take(cursor *c, char wanted) {
    const bool found = c->at < c->end && *c->at == wanted;
    c->at += found;
    return found;
}

static bool digit_follows(const cursor *c) { return c->at < c->end && api_is_digit(*c->at); }

/* Exactly `width` digits, or a negative number. */
static int take_number(cursor *c, int width) {
    int number = 0;
    for (; width > 0 && digit_follows(c); width--) {
        number = number * 10 + (*c->at++ - '0');
    }
    return width == 0 ? number : -1;
}

/* The minutes or the seconds, which may be left out. */
static int take_sixtieths(cursor *c) {
    return take(c, ':') || digit_follows(c) ? take_number(c, 2) : 0;
}

bool api_read_zone(const char *text, size_t length, int *minutes) {
    cursor c = {text, text + length};
    *minutes = 0;
    const bool named =
        take(&c, 'Z') || take(&c, 'z') || (take(&c, 'U') && take(&c, 'T') && take(&c, 'C'));
    if (c.at == c.end || (!named && c.at > text)) {
        return named;
    }
    const int sign = take(&c, '+') ? 1 : -take(&c, '-');
    const int hours = take_number(&c, 2);
    const int rest = take_sixtieths(&c);
    *minutes = sign * (60 * hours + rest);
    return sign != 0 && hours >= 0 && hours <= 18 && rest >= 0 && rest < 60 && c.at == c.end;
}

static bool read_time(cursor c, api_moment *moment) {
    const int hour = take_number(&c, 2);
    const int minute = take_sixtieths(&c);
    const int second = take_sixtieths(&c);
    if (take(&c, '.') || take(&c, ',')) {
        while (digit_follows(&c)) {
            c.at++;
        }
    }
    take(&c, ' ');
    int zone = 0;
    moment->has_zone = c.at < c.end;
    if (hour < 0 || minute < 0 || minute > 59 || 60 * hour + minute > MINUTES_A_DAY || second < 0 ||
        second > 60 || (moment->has_zone && !api_read_zone(c.at, (size_t)(c.end - c.at), &zone))) {
        return false;
    }
    moment->minute = (int16_t)(60 * hour + minute - zone);
    return true;
}

bool api_read_moment(const char *text, size_t length, api_moment *moment) {
    cursor c = {text, text + length};
    lot_civil date = {.year = take_number(&c, 4)};
    const bool dashed = take(&c, '-');
    date.month = take_number(&c, 2);
    date.day = take(&c, '-') == dashed ? take_number(&c, 2) : 0;
    *moment = (api_moment){.day = lot_day_of(date)};
    return moment->day > 0 &&
           (c.at == c.end ||
            ((take(&c, 'T') || take(&c, 't') || take(&c, ' ')) && read_time(c, moment)));
}

lot_day api_day_in_zone(api_moment moment, const int *offset) {
    if (!moment.has_zone || !offset) {
        return moment.day;
    }
    const lot_day day =
        moment.day - 2 + (moment.minute + *offset + 2 * MINUTES_A_DAY) / MINUTES_A_DAY;
    return day > 0 ? day : 1;
}

const char *api_date_text(lot_day day, char out[static API_DATE_LENGTH + 1]) {
    const lot_civil date = lot_civil_of(day);
    const int pairs[] = {date.year / 100, date.year % 100, date.month, date.day};
    static const size_t places[] = {0, 2, 5, 8};
    for (size_t i = 0; i < 4; i++) {
        out[places[i]] = (char)('0' + (unsigned)pairs[i] / 10);
        out[places[i] + 1] = (char)('0' + (unsigned)pairs[i] % 10);
    }
    out[4] = out[7] = '-';
    out[API_DATE_LENGTH] = '\0';
    return out;
}
