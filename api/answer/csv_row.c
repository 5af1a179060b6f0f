#include "api/answer/csv_row.h"

void api_write_csv_header(api_writer *out, api_dialect dialect) {
    const char *header = dialect.has_location ? "\xEF\xBB\xBF" API_COLUMN_NAMES ",location\r\n"
                                              : "\xEF\xBB\xBF" API_COLUMN_NAMES "\r\n";
    for (const char *at = header; *at; at++) {
        api_write(out, (api_text){*at == ',' ? &dialect.separator : at, 1});
    }
}

/* Quotes go around every separator that a spreadsheet may be set to, so that no cell begins in the
 * middle of a text. A text that could start a formula gets an apostrophe before it. */
static char *put_text(char *out, const char *text, char after) {
    const bool quoted = text && text[strcspn(text, "\",;|\t\r\n")];
    const char *first = text ? text + strspn(text, " ") : "";
    *out = '"';
    out += quoted;
    *out = '\'';
    out += *first && strchr("=+-@\t\r\n", *first);
    for (; text && *text; text++) {
        *out = '"';
        out += *text == '"';
        *out++ = *text;
    }
    *out = '"';
    out += quoted;
    *out = after;
    return out + 1;
}

static char *put_date(char *out, lot_day day, char after) {
    if (day > 0) {
        api_date_text(day, out);
        out += API_DATE_LENGTH;
    }
    *out = after;
    return out + 1;
}

static char *put_count(char *out, uint64_t count, char after) {
    out = count > 0 ? api_format_count(out, count) : out;
    *out = after;
    return out + 1;
}

/* Ends the number that was written from `start` to `end`. */
static char *end_number(char *start, char *end, api_dialect dialect) {
    char *point = dialect.decimal_mark == ',' ? memchr(start, '.', (size_t)(end - start)) : NULL;
    if (point) {
        *point = ',';
    }
    if (point && dialect.separator == ',') {
        memmove(start + 1, start, (size_t)(end - start));
        *start = end[1] = '"';
        end += 2;
    }
    *end = dialect.separator;
    return end + 1;
}

void api_write_csv_row(api_writer *out, api_dialect dialect, const api_csv_row *row) {
    const char *const texts[] = {row->action,   row->item,   row->name,
                                 row->supplier, row->detail, row->location};
    size_t room = 12 * (size_t)(API_NUMBER_SIZE + 4);
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        room += texts[i] ? 2 * strlen(texts[i]) : 0;
    }
    if (!api_reserve(out, room)) {
        return;
    }
    char *at = out->end;
    for (size_t i = 0; i < 4; i++) {
        at = put_text(at, texts[i], dialect.separator);
    }
    at = put_date(at, row->release_date, dialect.separator);
    at = put_date(at, row->date, dialect.separator);
    at = put_count(at, row->release_period, dialect.separator);
    at = put_count(at, row->period, dialect.separator);
    at = end_number(at, row->quantity > 0 ? api_format_quantity(at, row->quantity) : at, dialect);
    at = put_count(at, row->packs, dialect.separator);
    at = end_number(at, row->value ? api_format_cost(at, *row->value) : at, dialect);
    at = dialect.has_location
             ? put_text(put_text(at, row->detail, dialect.separator), row->location, '\r')
             : put_text(at, row->detail, '\r');
    *at = '\n';
    out->end = at + 1;
}
