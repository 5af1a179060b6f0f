#include "api/tables/import_report.h"

#include "api/tables/layout/headers.h"

/* An id that is spelt in two ways is two items, of which one has the defaults alone. So the
 * readings say which items the items table lacks. Returns their number. */
static size_t write_lacking(api_writer *out, const api_table_set *set, const char *before,
                            const char *between) {
    enum { MOST_NAMED = 5 };
    size_t count = 0;
    for (size_t i = 0; i < set->catalogue.count; i++) {
        if (api_row_of(&set->catalogue, &set->tables[API_ITEMS_TABLE], i) == 0 &&
            count++ < MOST_NAMED) {
            api_write_string(out, count == 1 ? before : between, api_id_of(&set->catalogue, i));
        }
    }
    return count;
}

/* One of those between the last header and a note far to its right. */
static bool is_empty_margin(const api_table *table, const api_column *column) {
    return column >= table->columns + table->margin && column->cells.filled == 0;
}

static void write_table_report(api_writer *out, const api_table_set *set, const api_table *table) {
    const api_column *const end = api_end_of_columns(table);
    api_write_string(out, "", api_table_names[table->kind]);
    api_write_count(out, ":{\"rows\":", table->rows);
    api_write_plain(out, ",\"columns\":{");
    for (const api_column *column = table->columns; column < end; column++) {
        if (column->role != API_ROLE_IGNORE) {
            api_write_string(out, "", column->header);
            api_write_string(out, ":", api_role_name(column->role));
            api_write_plain(out, ",");
        }
    }
    api_close_with(out, '}');
    api_write_plain(out, ",\"ignored\":[");
    for (const api_column *column = table->columns; column < end; column++) {
        if (column->role == API_ROLE_IGNORE && !is_empty_margin(table, column)) {
            api_write_string(out, "", column->header);
            api_write_plain(out, ",");
        }
    }
    api_close_with(out, ']');
    api_write_count(out, ",\"skipped_rows\":", table->skipped);
    api_write_string(out, ",\"encoding\":", table->encoding);
    if (table->sheet) {
        api_write_string(out, ",\"sheet\":", table->sheet);
    }
    const size_t lacking = table->kind == API_ITEMS_TABLE
                               ? write_lacking(out, set, ",\"lacks\":{\"first\":[", ",")
                               : 0;
    if (lacking > 0) {
        api_write_count(out, "],\"count\":", lacking);
        api_write_plain(out, "}");
    }
    api_write_plain(out, ",\"roles\":[");
    for (api_role role = API_ROLE_COUNT; role-- > 0;) {
        if (api_takes_role(table->kind, table->period_count > 0, role)) {
            api_write_string(out, "", api_role_name(role));
            api_write_plain(out, ",");
        }
    }
    api_close_with(out, ']');
    api_write_plain(out, "},");
}

void api_write_import_report(api_writer *out, const api_table_set *set) {
    api_write_plain(out, ",\"tables\":{");
    for (const api_table *table = set->tables; table < set->tables + API_TABLE_COUNT; table++) {
        if (table->encoding) {
            write_table_report(out, set, table);
        }
    }
    api_close_with(out, '}');
}

static void summarise_columns(api_writer *out, const api_table *table, bool ignored,
                              const char *before) {
    enum { MOST_NAMED = 12 };
    size_t count = 0;
    for (const api_column *column = table->columns; column < api_end_of_columns(table); column++) {
        if ((column->role == API_ROLE_IGNORE) != ignored || column->role == API_KEY_DEMAND ||
            is_empty_margin(table, column) || (count++ >= MOST_NAMED && ignored)) {
            continue;
        }
        api_write_plain(out, count == 1 ? before : ", ");
        api_write_on_one_line(out, column->header);
        if (!ignored && !api_spells(column->header, api_role_name(column->role))) {
            api_write_plain(out, " as ");
            api_write_plain(out, api_role_name(column->role));
        }
    }
    api_write_plain(out, ignored && count > MOST_NAMED ? " and more" : "");
}

void api_summarise_import(api_writer *out, const api_table_set *set) {
    for (const api_table *table = set->tables; table < set->tables + API_TABLE_COUNT; table++) {
        if (!table->encoding) {
            continue;
        }
        api_write_plain(out, api_table_names[table->kind]);
        api_write_count(out, ": ", table->rows);
        summarise_columns(out, table, false, table->rows == 1 ? " row with " : " rows with ");
        if (table->period_count > 0) {
            api_write_count(out, " and ", table->period_count);
            api_write_plain(out, table->period_count == 1 ? " period" : " periods");
        }
        summarise_columns(out, table, true, "; ignored ");
        if (table->skipped > 0) {
            api_write_count(out, "; rows left out as no data: ", table->skipped);
        }
        const size_t lacking =
            table->kind == API_ITEMS_TABLE ? write_lacking(out, set, "; no row for ", ", ") : 0;
        if (lacking > 0) {
            api_write_count(out, " (", lacking);
            api_write_plain(out, " in all)");
        }
        api_write_plain(out, "\n");
    }
}
