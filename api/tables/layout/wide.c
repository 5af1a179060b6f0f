#include "api/tables/layout/wide.h"

#include <ctype.h>
#include <string.h>

#include "api/tables/layout/headers.h"
#include "api/text/index.h"

const char *api_date_in_header(const char *header) {
    api_date_cell date;
    for (const char *at = header; *at; at += strspn(at, " _:")) {
        if (api_read_date_cell(at, &date)) {
            /* KW 10/2027 is no month. */
            const api_text before = {header, (size_t)(at - header)};
            return date.span == LOT_MONTH && (api_is_word(before, API_WEEK_WORD) ||
                                              api_is_word(before, API_QUARTER_WORD))
                       ? NULL
                       : at;
        }
        if (isdigit((unsigned char)*at)) {
            break;
        }
        at += strcspn(at, " _:");
    }
    return api_day_numbered(header) ? header : NULL;
}

static bool is_free(const api_column *column) {
    return api_is_unused(column) && column->has_header && *api_unless_null(column->header) &&
           !api_mentions_total(column->header) && column->meaning.hint != API_SUMMARY;
}

/* Whether a header, or what is left of it without its number, names something other than a
 * quantity. */
static bool is_something_else(api_meaning meaning) {
    return meaning.role != API_KEY_QUANTITY && meaning.role != API_KEY_PERIOD &&
           meaning.role != API_KEY_DATE && meaning.role != API_ROLE_YEAR &&
           (meaning.hint || meaning.rank);
}

/* The header with # for each number, and @ for each name of a month or a day. NULL if it has none
 * of those, or if memory ran out. */
static const char *pattern_of(lot_arena *arena, const char *header) {
    char *const pattern = lot_new(arena, strlen(header) + 1, 1);
    char *end = pattern;
    bool varies = false;
    for (const char *at = header; pattern && *at;) {
        size_t length = strspn(at, "0123456789");
        const bool is_number = length > 0;
        while (!is_number && (isalpha((unsigned char)at[length]) || at[length] & 0x80)) {
            length++;
        }
        if (is_number || api_month_named(at, length) || api_weekday_named(at, length)) {
            *end++ = is_number ? '#' : '@';
            varies = true;
        } else {
            end = (char *)memcpy(end, at, length) + length;
        }
        at += length ? length : 1;
    }
    if (pattern) {
        *end = '\0';
    }
    return varies ? pattern : NULL;
}

typedef struct {
    const api_column *first;
    size_t size;
    int numbers, texts;
    bool is_given, is_other, is_period;
} series;

static bool is_candidate(const series *s) {
    return !s->is_other && s->size >= (s->is_period ? 1 : 2) && s->numbers >= s->texts;
}

static void add_to_series(const api_table *table, const api_column *column, const char *pattern,
                          series *s) {
    if (s->size++ == 0) {
        s->first = column;
        s->is_other =
            is_something_else(api_read_header(table->kind, true, pattern, &column->cells));
    }
    s->numbers += column->cells.filled - column->cells.texts;
    s->texts += column->cells.texts;
    s->is_given |= column->role == API_KEY_DEMAND;
}

static size_t count_candidates(const series *all, size_t count) {
    size_t candidates = 0;
    for (size_t i = 0; i < count; i++) {
        candidates += is_candidate(&all[i]);
    }
    return candidates;
}

static bool refuse_two_series(const api_table *table, const series *all, size_t count,
                              api_problem *problem) {
    api_describe(problem, API_AMBIGUOUS_TABLE, NULL,
                 "More than one series of columns could be the periods. Name one column of the "
                 "right series in the field column, as in demand=W1.");
    for (const series *s = all; s < all + count; s++) {
        if (is_candidate(s)) {
            api_offer_column(problem, table, API_KEY_DEMAND, s->first);
            api_locate_in_table(problem, table, table->header_row, s->first);
        }
    }
    return false;
}

/* A column that is known to be a period brings its whole series. */
static bool take_series(const api_reader *reader, api_table *table, bool any_given) {
    api_index patterns = {.arena = reader->arena};
    series *all = lot_new_zeros(reader->arena, table->width, sizeof *all);
    series **series_of = lot_new_zeros(reader->arena, table->width, sizeof(series *));
    for (size_t i = 0; !reader->arena->failed && i < table->width; i++) {
        const api_column *column = &table->columns[i];
        const char *pattern = is_free(column) || column->role == API_KEY_DEMAND
                                  ? pattern_of(reader->arena, column->header)
                                  : NULL;
        const size_t number = pattern ? api_number_of(&patterns, pattern) : API_NOT_INDEXED;
        if (number != API_NOT_INDEXED) {
            add_to_series(table, column, pattern, series_of[i] = &all[number]);
        }
    }
    if (reader->arena->failed) {
        return false;
    }
    /* Where there is no longer series, a header such as "1" or "W1" is one. */
    for (size_t i = count_candidates(all, patterns.count) > 0 ? patterns.count : 0;
         i < patterns.count; i++) {
        all[i].is_period = strlen(patterns.names[i]) <= strlen("Week#");
    }
    const size_t candidates = count_candidates(all, patterns.count);
    for (size_t i = 0; i < table->width; i++) {
        if (series_of[i] && (any_given ? series_of[i]->is_given : is_candidate(series_of[i]))) {
            table->columns[i].role = API_KEY_DEMAND;
        }
    }
    return any_given || candidates < 2 ||
           refuse_two_series(table, all, patterns.count, reader->problem);
}

/* A column of dates shows that the table is a long one whose headers were not understood. */
static void take_numbers(const api_import *import, api_table *table) {
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        if (is_free(column) && api_holds_dates(column)) {
            return;
        }
    }
    api_examples taken = {0};
    for (api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        if (is_free(column) && !is_something_else(column->meaning) &&
            !api_spells(column->header, "year") && column->cells.numbers >= column->cells.texts) {
            column->role = API_KEY_DEMAND;
            api_add_example(&taken, 0, column->header);
        }
    }
    if (taken.count > 0) {
        api_warn(
            import, API_DOUBTFUL_VALUE, table, table->header_row, NULL,
            "No header names a period, so %zu columns of numbers were taken for periods in their "
            "order: %s. If they are, name each in the field column, as in demand=Spring.",
            taken.count, taken.list);
    }
}

static size_t count_periods(api_table *table) {
    table->period_count = 0;
    for (size_t i = 0; i < table->width; i++) {
        table->period_count += table->columns[i].role == API_KEY_DEMAND;
    }
    return table->period_count;
}

bool api_find_period_columns(const api_import *import, api_table *table, bool surely) {
    const bool any_given = count_periods(table) > 0;
    for (api_column *column = table->columns; !any_given && column < api_end_of_columns(table);
         column++) {
        api_date_cell date;
        if (is_free(column) && api_read_date_cell(column->header, &date)) {
            column->role = API_KEY_DEMAND;
        }
    }
    /* 30.02.2027 among dates is a period with a mistake, and must not just vanish. */
    if (!take_series(&import->reader, table, any_given || count_periods(table) > 0)) {
        return false;
    }
    if (count_periods(table) == 0 && !surely) {
        take_numbers(import, table);
    }
    count_periods(table);
    return true;
}
