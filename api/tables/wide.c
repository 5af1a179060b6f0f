#include "api/tables/wide.h"

#include <ctype.h>
#include <string.h>

#include "api/tables/headers.h"
#include "api/text/index.h"

static bool is_free(const api_table *table, const api_column *column) {
    return column->role == API_ROLE_IGNORE && !column->is_given &&
           *api_table_cell(table, table->header_row, column) &&
           !api_mentions_total(column->header) &&
           !api_spells_one_of(column->header, "average avg mean ytd");
}

typedef struct {
    size_t numbers, texts;
} cell_counts;

/* Of the first rows. What stands for a missing number counts as one. */
static cell_counts count_cells(const api_table *table, const api_column *column) {
    cell_counts found = {0};
    for (size_t row = table->header_row + 1;
         row < table->grid.row_count && row < table->header_row + 200; row++) {
        const char *cell = api_table_cell(table, row, column);
        char number[API_CELL_NUMBER_SIZE];
        const bool is_number = *cell == '#' || api_spells_one_of(cell, "na n/a nan - ?") ||
                               api_read_number_cell(cell, '.', &(bool){false}, number) ||
                               api_read_number_cell(cell, ',', &(bool){false}, number);
        found.numbers += is_number;
        found.texts += !is_number && *cell;
    }
    return found;
}

/* The header with # for each number, and @ for each name of a month or a day. NULL if it has none
 * of those, or if memory ran out. */
static const char *pattern_of(api_arena *arena, const char *header) {
    char *const pattern = api_allocate(arena, strlen(header) + 1, 1);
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
    cell_counts cells;
    bool is_given;
} series;

static bool is_candidate(const series *s) {
    return s->size >= 2 && s->cells.numbers >= s->cells.texts;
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
    series *all = api_allocate_zeros(reader->arena, table->width, sizeof *all);
    series **series_of = api_allocate_zeros(reader->arena, table->width, sizeof(series *));
    for (size_t i = 0; !reader->arena->failed && i < table->width; i++) {
        const api_column *column = &table->columns[i];
        const char *pattern = is_free(table, column) || column->role == API_KEY_DEMAND
                                  ? pattern_of(reader->arena, column->header)
                                  : NULL;
        const size_t number = pattern ? api_number_of(&patterns, pattern) : API_NOT_INDEXED;
        if (number != API_NOT_INDEXED) {
            series *s = series_of[i] = &all[number];
            const cell_counts cells = count_cells(table, column);
            *s = (series){s->first ? s->first : column,
                          s->size + 1,
                          {s->cells.numbers + cells.numbers, s->cells.texts + cells.texts},
                          s->is_given || column->role == API_KEY_DEMAND};
        }
    }
    if (reader->arena->failed) {
        return false;
    }
    size_t candidates = 0;
    for (size_t i = 0; i < patterns.count; i++) {
        candidates += is_candidate(&all[i]);
    }
    for (size_t i = 0; i < table->width; i++) {
        if (series_of[i] && (any_given ? series_of[i]->is_given : is_candidate(series_of[i]))) {
            table->columns[i].role = API_KEY_DEMAND;
        }
    }
    return any_given || candidates < 2 ||
           refuse_two_series(table, all, patterns.count, reader->problem);
}

/* A column of dates shows that the table is a long one whose headers were not understood. */
static void take_run_of_numbers(api_table *table) {
    size_t first = table->width;
    size_t end = 0;
    for (size_t i = 0; i < table->width; i++) {
        const api_column *column = &table->columns[i];
        const cell_counts cells =
            is_free(table, column) ? count_cells(table, column) : (cell_counts){0, 1};
        api_date_cell date;
        if (is_free(table, column) && table->header_row + 1 < table->grid.row_count &&
            api_read_date_cell(api_table_cell(table, table->header_row + 1, column), &date)) {
            return;
        }
        if (cells.numbers >= cells.texts) {
            first = first < i ? first : i;
            end = i + 1;
        }
    }
    for (size_t i = first; i < end; i++) {
        table->columns[i].role =
            is_free(table, &table->columns[i]) ? API_KEY_DEMAND : table->columns[i].role;
    }
}

static size_t count_periods(api_table *table) {
    table->period_count = 0;
    for (size_t i = 0; i < table->width; i++) {
        table->period_count += table->columns[i].role == API_KEY_DEMAND;
    }
    return table->period_count;
}

bool api_find_period_columns(const api_reader *reader, api_table *table, bool surely) {
    const bool any_given = count_periods(table) > 0;
    for (api_column *column = table->columns; !any_given && column < table->columns + table->width;
         column++) {
        api_date_cell date;
        if (is_free(table, column) && api_read_date_cell(column->header, &date)) {
            column->role = API_KEY_DEMAND;
        }
    }
    /* 30.02.2027 among dates is a period with a mistake, and must not just vanish. */
    if (!take_series(reader, table, any_given || count_periods(table) > 0)) {
        return false;
    }
    if (count_periods(table) == 0 && !surely) {
        take_run_of_numbers(table);
    }
    count_periods(table);
    return true;
}
