#include "api/tables/layout/rows.h"

#include <math.h>
#include <stdlib.h>

#include "api/tables/layout/frame.h"
#include "api/tables/layout/headers.h"
#include "api/text/decimal.h"

/* The quantities of some rows, read with a decimal point and with a comma, since that is still
 * open. */
typedef struct {
    double sums[2];
    size_t rows;
} amount;

enum { MARKS = 64 };

typedef struct {
    lot_arena *arena;
    api_table *table;
    const api_column *key, *when;
    const api_column *figures; /* one that holds numbers or dates, or NULL */
    const char *id;            /* of the last row of data, or of the heading after it */
    size_t id_row;
    /* Rows are added up only when one may be a total. */
    size_t added_until;
    amount all, before_item, marks[MARKS]; /* a mark is what all was at an earlier total */
    const char *added_id;
    size_t mark_count;
    int is_grouped; /* 0 until it is known, and then 1 or −1 */
    bool has_other_text;
    size_t heading_row; /* since the last row of data; or 0 */
    api_examples left_out, doubtful, headings;
} marker;

static amount amount_of(const api_table *table, size_t row) {
    amount found = {.rows = 1};
    for (api_cursor cell = api_cells_of(table, row); api_next_cell(&cell);) {
        const api_role role = cell.column->role;
        for (int comma = 0; comma < 2 && (role == API_KEY_QUANTITY || role == API_KEY_DEMAND);
             comma++) {
            char number[API_CELL_NUMBER_SIZE];
            found.sums[comma] +=
                api_read_number_cell(cell.text, comma ? ',' : '.', &(bool){false}, number)
                    ? strtod(number, NULL)
                    : 0;
        }
    }
    return found;
}

static size_t rows_since(const marker *m, const amount *mark, const amount *own) {
    for (int i = 0; i < 2; i++) {
        if (own->sums[i] != 0 &&
            fabs(m->all.sums[i] - mark->sums[i] - own->sums[i]) <= 1e-6 * fabs(own->sums[i])) {
            return m->all.rows - mark->rows;
        }
    }
    return 0;
}

/* How many of the rows above add up to this one: all, those of the last item, or those since an
 * earlier total. 0 if none do. */
static size_t count_summed(marker *m, size_t row) {
    const api_table *table = m->table;
    for (; m->added_until < row; m->added_until++) {
        if (api_is_data(table, m->added_until)) {
            const char *id = api_table_cell(table, m->added_until, m->key);
            const amount more = amount_of(table, m->added_until);
            m->before_item = strcmp(id, m->added_id) == 0 ? m->before_item : m->all;
            m->added_id = id;
            m->all = (amount){{m->all.sums[0] + more.sums[0], m->all.sums[1] + more.sums[1]},
                              m->all.rows + 1};
        }
    }
    const amount own = amount_of(table, row);
    size_t count = rows_since(m, &m->before_item, &own);
    for (size_t i = 0; i < MARKS; i++) {
        const size_t since = rows_since(m, &m->marks[i], &own);
        count = since > count ? since : count;
    }
    if (count > 0) {
        m->marks[1 + m->mark_count++ % (MARKS - 1)] = m->all;
    }
    return count;
}

/* The first cell, other than the item's, that passes the test. */
static const api_column *find_cell(const marker *m, size_t row, bool (*test)(const char *)) {
    const api_table *table = m->table;
    for (api_cursor cell = api_cells_of(table, row);
         api_next_cell(&cell) && cell.column < table->columns + table->margin;) {
        if (cell.column != m->key && test(cell.text)) {
            return cell.column;
        }
    }
    return NULL;
}

/* Whether it has something in its first column alone, and no merged cell that is used. */
static bool is_lone(const api_table *table, size_t row) {
    bool is_alone = api_filled_width(table, row) == 1;
    for (api_role role = 0; is_alone && table->grid.merge_count > 0 && role < API_ROLE_IGNORE;
         role++) {
        const api_column *column = table->by_role[role];
        is_alone = !column || !*api_inherited_cell(column, row);
    }
    return is_alone;
}

static bool has_letter(const char *cell) {
    while (*cell && !(*cell & 0x80) && ((*cell | 0x20) < 'a' || (*cell | 0x20) > 'z')) {
        cell++;
    }
    return *cell != '\0';
}

/* "bolt Total" or "Total bolt" below the rows of bolt, as a pivot table has them. */
static bool is_subtotal(const char *id, const char *before) {
    const size_t length = strlen(before);
    const size_t rest = strlen(id) > length ? strlen(id) - length : 0;
    return length > 0 && rest > 0 &&
           ((strncmp(id, before, length) == 0 && api_is_total(id + length + 1)) ||
            strcmp(id + rest, before) == 0);
}

/* A report that names an item on two rows in turn does not leave out those that repeat. */
static bool is_grouped(marker *m) {
    const api_table *table = m->table;
    const char *before = "";
    for (size_t row = table->header_row + 1; !m->is_grouped && row < table->grid.row_count; row++) {
        const char *id = api_unless_null(api_own_cell(table, row, m->key));
        m->is_grouped =
            *id && strcmp(id, before) == 0 && !find_cell(m, row, api_mentions_total) ? -1 : 0;
        before = id;
    }
    m->is_grouped = m->is_grouped < 0 ? -1 : 1;
    return m->is_grouped > 0;
}

typedef enum { DATA, NO_DATA, LEFT_OUT, DOUBTFUL_DATA } verdict;

static bool has_own_name(const marker *m, size_t row) {
    const api_table *table = m->table;
    bool differs = false;
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        const char *cell = api_table_cell(table, row, column);
        differs |= column->meaning.role == API_KEY_NAME && *cell &&
                   strcmp(cell, api_table_cell(table, m->id_row, column)) != 0;
    }
    return differs;
}

static verdict judge_without_id(marker *m, size_t row) {
    const api_table *table = m->table;
    const bool has_when = *api_table_cell(table, row, m->when) != '\0';
    const bool is_bare = !has_when && !find_cell(m, row, has_letter);
    const size_t summed = has_when ? 0 : count_summed(m, row);
    if (is_lone(table, row) ||
        (find_cell(m, row, api_mentions_total) &&
         !api_is_digit(*api_table_cell(table, row, m->when))) ||
        (summed > 1 && (is_bare || m->when)) || (summed && m->when)) {
        return NO_DATA;
    }
    const bool is_last = row == table->last_row;
    if (table->kind == API_ITEMS_TABLE || table->kind == API_SUPPLIERS_TABLE ||
        table->kind == API_EVENTS_TABLE) {
        return is_last && is_bare ? NO_DATA : LEFT_OUT;
    }
    const amount own = amount_of(table, row);
    if (!*m->id || (m->when && !has_when) ||
        (size_t)(m->key - table->columns) >= api_filled_width(table, row) || has_own_name(m, row) ||
        !is_grouped(m) ||
        (is_bare && (summed || (is_last && m->all.rows > 1 && own.sums[0] > 0.98 * m->all.sums[0] &&
                                own.sums[0] > 0)))) {
        return LEFT_OUT;
    }
    return (is_bare && table->kind != API_PRICES_TABLE) || summed > 1 ? DOUBTFUL_DATA : DATA;
}

/* The separator is chosen by the first rows, but a file that was joined from two may have another.
 */
static bool has_other_separator(const api_table *table, const char *cell) {
    for (const char *separator = ",;\t|"; *separator; separator++) {
        size_t count = 0;
        for (const char *at = cell; *at; at++) {
            count += *at == *separator && at[1] != ' ';
        }
        if (count + 1 >= table->margin && strpbrk(cell, "0123456789")) {
            return true;
        }
    }
    return false;
}

/* A row with one cell may head a group, or be a page's footer. */
static verdict judge_lone_cell(marker *m, size_t row, const char *id) {
    const api_table *table = m->table;
    const bool has_lines =
        m->when || table->kind == API_STOCK_TABLE || table->kind == API_PRICES_TABLE;
    if (!has_lines && *id != '#' &&
        !(api_filled_width(table, row - 1) == 0 && row == table->last_row)) {
        return DATA;
    }
    if (has_other_separator(table, id)) {
        return LEFT_OUT;
    }
    if ((strpbrk(id, " :") && !strpbrk(id, "#0123456789")) ||
        api_is_word(api_text_of(id), API_VOID_WORD)) {
        m->heading_row = row;
    }
    m->id = id;
    m->id_row = row;
    return NO_DATA;
}

/* A row with an item, of which another cell says Total. */
static verdict judge_total_cell(marker *m, size_t row, const char *date) {
    const size_t summed = count_summed(m, row);
    if (!m->when) {
        return summed == 0 ? DOUBTFUL_DATA : NO_DATA;
    }
    return !api_is_digit(*date) || summed > 1 ? NO_DATA : summed == 1 ? DOUBTFUL_DATA : DATA;
}

/* A row whose id has a word such as Total in it, as the name of a product may. */
static verdict judge_total_in_id(marker *m, size_t row, const char *id, const char *date) {
    if (count_summed(m, row) || is_subtotal(id, m->id) || (m->when && !*date)) {
        return NO_DATA;
    }
    if (m->when || m->table->kind == API_ITEMS_TABLE) {
        return DATA;
    }
    return row == m->table->last_row ? LEFT_OUT : DOUBTFUL_DATA;
}

static bool repeats_header(const marker *m, size_t row, const char *id) {
    const api_table *table = m->table;
    const api_column *second = table->columns + 1;
    return strcmp(id, m->key->header) == 0 &&
           (table->width == 1 || strcmp(api_own_cell(table, row, second),
                                        second->has_header ? second->header : "") == 0);
}

static verdict judge_with_id(marker *m, size_t row, const char *id) {
    const api_table *table = m->table;
    const char *date = api_table_cell(table, row, m->when);
    if (*id == '#' && (api_spells_one_of(id, "#n/a #ref! #value! #name?") ||
                       strncmp(id, "#formula", strlen("#formula")) == 0)) {
        return LEFT_OUT;
    }
    if (api_is_total(id)) {
        return NO_DATA;
    }
    if (m->has_other_text && find_cell(m, row, api_is_total)) {
        return judge_total_cell(m, row, date);
    }
    if (api_is_digit(*date)) {
        return DATA;
    }
    if (api_mentions_total(id)) {
        return judge_total_in_id(m, row, id, date);
    }
    if (api_mentions_total(date) || (id[1] && !id[strspn(id, "-=+`*")]) ||
        repeats_header(m, row, id)) {
        return NO_DATA;
    }
    if (is_lone(table, row) && table->margin > 1) {
        return judge_lone_cell(m, row, id);
    }
    /* A total in a language that the vocabulary lacks. */
    const bool is_last = row == table->last_row && table->kind != API_ITEMS_TABLE;
    return is_last && strlen(id) > 3 && !strpbrk(id, "0123456789") &&
                   count_summed(m, row) > (table->period_count > 1 ? 1 : 2)
               ? DOUBTFUL_DATA
               : DATA;
}

/* Under a merged id, a row may just go on with the texts of the one above, or total those above. */
static verdict judge_under_merged_id(marker *m, size_t row, const char *id) {
    const api_table *table = m->table;
    bool has_values = false;
    for (api_cursor cell = api_cells_of(table, row); api_next_cell(&cell);) {
        has_values |= cell.column->role != API_ROLE_IGNORE && cell.column->role != API_KEY_NAME;
    }
    if (!has_values || (m->when && !*api_table_cell(table, row, m->when) && count_summed(m, row))) {
        return NO_DATA;
    }
    return judge_with_id(m, row, id);
}

static verdict judge(marker *m, size_t row, const char *id) {
    if (!*id) {
        return judge_without_id(m, row);
    }
    return m->key->inherits && !*api_own_cell(m->table, row, m->key)
               ? judge_under_merged_id(m, row, id)
               : judge_with_id(m, row, id);
}

/* The cells to the left of the item repeat too, and so does its location. */
static void repeat_cells_above(const marker *m, size_t row, size_t above) {
    api_table *table = m->table;
    const api_column *const end = table->columns + api_filled_width(table, row);
    for (api_column *column = table->columns; column < end; column++) {
        if ((column->role == API_KEY_LOCATION || column == m->key ||
             (column < m->key && column->role == API_ROLE_IGNORE)) &&
            !*api_table_cell(table, row, column)) {
            api_repeat_cell(m->arena, table, row, column, above);
        }
    }
}

static bool refuse_width(const api_table *table, size_t row, api_problem *problem) {
    api_describe(problem, API_INVALID_TABLE, NULL,
                 "This row has %zu cells, but the header has %zu. Put quotes around a cell that "
                 "holds the separator, or give each column a header.",
                 api_filled_width(table, row), table->margin);
    return api_locate_in_table(problem, table, row, NULL);
}

/* Below a second header that has the columns in another order, every row would be misread. */
static bool check_header_order(const marker *m, size_t row, api_problem *problem) {
    const api_table *table = m->table;
    size_t in_place = 0;
    size_t moved = 0;
    for (api_cursor cell = api_cells_of(table, row); api_next_cell(&cell);) {
        for (api_role role = 0; role < API_ROLE_IGNORE; role++) {
            const api_column *column = table->by_role[role];
            if (column && column->has_header && role != API_KEY_DEMAND &&
                strcmp(cell.text, column->header) == 0) {
                in_place += column == cell.column;
                moved += column != cell.column && strcmp(cell.text, cell.column->header) != 0;
            }
        }
    }
    if (moved == 0 || in_place + moved < 2) {
        return true;
    }
    api_describe(
        problem, API_INVALID_TABLE, NULL,
        "This row is a second header, with the columns in another order. Give all rows the "
        "columns of the first header.");
    return api_locate_in_table(problem, table, row, NULL);
}

/* Quick to ask of every row: it has no number, or no date, where the rows of data have one. */
static bool may_be_header(const marker *m, size_t row, const char *id) {
    return (*id == *m->key->header && strcmp(id, m->key->header) == 0) ||
           (m->figures && !api_is_digit(*api_own_cell(m->table, row, m->figures)));
}

static void warn_of_rows(const api_import *import, const marker *m) {
    if (m->left_out.count > 0) {
        api_warn(import, API_SKIPPED_ROWS, m->table, m->left_out.row, m->key,
                 "Rows that name no %s, or look like totals but are no sum, were left out: %zu, "
                 "such as %s. Fill them in, or remove them.",
                 api_role_name(m->key->role), m->left_out.count, m->left_out.list);
    }
    if (m->doubtful.count > 0) {
        api_warn(import, API_DOUBTFUL_VALUE, m->table, m->doubtful.row, m->key,
                 "Rows that may be totals were counted as data: %zu, such as %s. Remove those that "
                 "are totals.",
                 m->doubtful.count, m->doubtful.list);
    }
    if (m->headings.count > 0) {
        api_warn(import, API_SKIPPED_ROWS, m->table, m->headings.row, NULL,
                 "Headings stand between the rows: %zu, such as %s. The rows below them all count "
                 "alike. Remove any that should not.",
                 m->headings.count, m->headings.list);
    }
}

static void take_row(marker *m, size_t row, const char *id) {
    api_table *table = m->table;
    if (m->heading_row > 0 && *id) {
        api_add_example(&m->headings, m->heading_row, api_first_text(table, m->heading_row));
    }
    m->heading_row = 0;
    if (*id) {
        m->id = id;
        m->id_row = row;
    } else {
        repeat_cells_above(m, row, table->item_of[row - 1] == 0 ? row - 1 : m->id_row);
    }
    table->item_of[row] = 0;
    table->rows++;
}

static marker open_marker(lot_arena *arena, api_table *table) {
    marker m = {.arena = arena,
                .table = table,
                .key = table->by_role[api_key_role(table->kind)],
                .when =
                    table->by_role[table->by_role[API_KEY_DATE] ? API_KEY_DATE : API_KEY_PERIOD],
                .id = "",
                .added_id = ""};
    for (const api_column *column = table->columns; column < table->columns + table->margin;
         column++) {
        m.figures = column->role != API_ROLE_IGNORE &&
                            (api_holds_numbers(column) || api_holds_dates(column))
                        ? column
                        : m.figures;
        m.has_other_text |= (column->role == API_ROLE_IGNORE || column->role == API_KEY_LOCATION ||
                             column->role == API_KEY_NAME) &&
                            (column->cells.texts > 0 || !m.when) && table->kind != API_ITEMS_TABLE;
    }
    return m;
}

bool api_mark_rows(const api_import *import, api_table *table) {
    table->item_of = lot_new(import->reader.arena, table->grid.row_count, sizeof *table->item_of);
    if (!table->item_of) {
        return false;
    }
    memset(table->item_of, 0xFF, table->grid.row_count * sizeof *table->item_of);
    marker m = open_marker(import->reader.arena, table);
    for (size_t row = table->header_row + 1; row < table->grid.row_count; row++) {
        const size_t width = api_filled_width(table, row);
        if (width == 0) {
            continue;
        }
        const char *id = api_table_cell(table, row, m.key);
        if (may_be_header(&m, row, id) && !check_header_order(&m, row, import->reader.problem)) {
            return false;
        }
        const verdict found = judge(&m, row, id);
        if (found == LEFT_OUT || found == DOUBTFUL_DATA) {
            api_add_example(found == LEFT_OUT ? &m.left_out : &m.doubtful, row,
                            api_first_text(table, row));
        }
        if (found == NO_DATA || found == LEFT_OUT) {
            m.id = found == LEFT_OUT ? "" : m.id;
            table->skipped++;
            continue;
        }
        if (width > table->margin) {
            return refuse_width(table, row, import->reader.problem);
        }
        take_row(&m, row, id);
    }
    warn_of_rows(import, &m);
    return api_keep_going(import, table->rows);
}
