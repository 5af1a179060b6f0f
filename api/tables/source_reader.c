#include "api/tables/source_reader.h"

#include <stdio.h>
#include <stdlib.h>

static const char *supplier_in(const api_table *table, size_t row) {
    return api_text_at(api_spot_of(table, row, API_KEY_SUPPLIER));
}

/* The prices of the item, or of one of its sources. */
typedef struct {
    const api_table *table;
    size_t first;
    const char *supplier; /* only the rows that name it; NULL for all */
    const char *path;
} price_list;

static size_t next_price(const price_list *list, size_t row) {
    while (row > 0 && list->supplier &&
           strcmp(supplier_in(list->table, row), list->supplier) != 0) {
        row = list->table->next[row];
    }
    return row;
}

#define EACH_PRICE(row, list)                                                                      \
    for (size_t row = next_price(list, (list)->first); (row) > 0;                                  \
         (row) = next_price(list, (list)->table->next[row]))

/* A price from 0 or 1 on is the list price of whatever has no other. 0 if there is none. */
static size_t find_list_price(const api_scribe *s, const price_list *list) {
    api_scribe quiet = {.out = s->out, .problem = &(api_problem){0}};
    size_t found = 0;
    double least = 1;
    EACH_PRICE(row, list) {
        char from[API_CELL_NUMBER_SIZE];
        if (api_number_at(&quiet, api_spot_of(list->table, row, API_KEY_FROM), from) &&
            strtod(from, NULL) >= 0 && strtod(from, NULL) <= least) {
            found = row;
            least = strtod(from, NULL) - 1e-9;
        }
    }
    return found;
}

static bool write_kind(api_scribe *s, const price_list *list) {
    const char *kind = "";
    EACH_PRICE(row, list) {
        const api_spot spot = api_spot_of(list->table, row, API_KEY_KIND);
        if (*kind && *api_text_at(spot) && strcmp(kind, api_text_at(spot)) != 0) {
            return api_refuse_cell(
                s, spot, API_CONFLICTING_FIELDS,
                "The item's other breaks are of another kind. Give them all the same.");
        }
        if (*api_text_at(spot)) {
            kind = api_text_at(spot);
            api_mark(s, spot, "%s/price_breaks/kind", list->path);
        }
    }
    api_write_plain(s->out, ",\"kind\":");
    api_write_value(s->out, API_KEY_KIND, *kind ? kind : "all_units", NULL);
    api_write_plain(s->out, "},");
    return true;
}

static bool write_prices(api_scribe *s, const price_list *list, bool has_price) {
    const size_t list_price = has_price ? 0 : find_list_price(s, list);
    if (list_price > 0) {
        const api_spot spot = api_spot_of(list->table, list_price, API_KEY_UNIT_COST);
        api_mark(s, spot, "%s/unit_cost", list->path);
        if (!api_write_cell(s, spot, API_KEY_UNIT_COST)) {
            return false;
        }
    }
    size_t tier = 0;
    EACH_PRICE(row, list) {
        const api_spot from = api_spot_of(list->table, row, API_KEY_FROM);
        const api_spot price = api_spot_of(list->table, row, API_KEY_UNIT_COST);
        if (row == list_price) {
            continue;
        }
        api_mark(s, from, "%s/price_breaks", list->path);
        api_mark(s, from, "%s/price_breaks/tiers/%zu", list->path, tier);
        api_mark(s, price, "%s/price_breaks/tiers/%zu/unit_cost", list->path, tier);
        api_write_plain(s->out, tier++ == 0 ? "\"price_breaks\":{\"tiers\":[{" : ",{");
        if (!api_write_cell(s, from, API_KEY_FROM) ||
            !api_write_cell(s, price, API_KEY_UNIT_COST)) {
            return false;
        }
        api_close_with(s->out, '}');
    }
    api_write_plain(s->out, tier > 0 ? "]" : "");
    return tier == 0 || write_kind(s, list);
}

static bool is_bought_from(const api_buying *buying, const char *supplier) {
    size_t row = buying->first_source;
    for (size_t tried = 0; row > 0 && tried < LOT_MAX_SOURCES &&
                           strcmp(supplier_in(buying->sources, row), supplier) != 0;
         tried++) {
        row = buying->sources->next[row];
    }
    return row > 0;
}

/* Prices of a supplier that the item does not have must neither mix with the others nor vanish. */
static bool check_suppliers(const api_scribe *s, const api_buying *buying) {
    const char *only = buying->supplier ? buying->supplier : "";
    for (size_t row = buying->first_price; row > 0; row = buying->prices->next[row]) {
        const char *named = supplier_in(buying->prices, row);
        only = *only ? only : named;
        if (*named &&
            !(buying->first_source ? is_bought_from(buying, named) : strcmp(named, only) == 0)) {
            return api_refuse_cell(s, api_spot_of(buying->prices, row, API_KEY_SUPPLIER),
                                   API_CONFLICTING_FIELDS,
                                   "The item is not bought from there. Add it to the item's "
                                   "sources, or remove this row.");
        }
    }
    return true;
}

static bool write_source(api_scribe *s, const api_buying *buying, size_t row, size_t index) {
    const api_table *table = buying->sources;
    char path[40];
    snprintf(path, sizeof path, "/sources/%zu", index);
    api_mark(s, api_spot_of(table, row, API_KEY_SUPPLIER), "/sources");
    api_mark(s, api_spot_of(table, row, API_KEY_SUPPLIER), "%s", path);
    api_write_plain(s->out, index == 0 ? "\"sources\":[{" : ",{");
    for (const api_column *column = table->columns; column < table->columns + table->width;
         column++) {
        const api_spot spot = {table, row, column};
        if (column->role < API_KEY_COUNT) {
            api_mark(s, spot, "%s/%s", path, api_role_name(column->role));
            if (!api_write_cell(s, spot, (api_key)column->role)) {
                return false;
            }
        }
    }
    const price_list own = {buying->prices, index < LOT_MAX_SOURCES ? buying->first_price : 0,
                            supplier_in(table, row), path};
    const bool written =
        write_prices(s, &own, *api_text_at(api_spot_of(table, row, API_KEY_UNIT_COST)) != '\0');
    api_close_with(s->out, '}');
    return written;
}

bool api_write_buying(api_scribe *s, const api_buying *buying) {
    const price_list shared = {buying->prices, buying->first_price,
                               buying->first_source ? "" : NULL, ""};
    if (!check_suppliers(s, buying) ||
        (buying->first_price > 0 && !write_prices(s, &shared, buying->has_price))) {
        return false;
    }
    /* By name, since the first of equal sources wins, and the order of rows must not count. */
    size_t rows[LOT_MAX_SOURCES + 1];
    size_t index = 0;
    for (size_t row = buying->first_source; row > 0 && index <= LOT_MAX_SOURCES;
         row = buying->sources->next[row]) {
        size_t at = index++;
        for (; at > 0 && strcmp(supplier_in(buying->sources, rows[at - 1]),
                                supplier_in(buying->sources, row)) > 0;
             at--) {
            rows[at] = rows[at - 1];
        }
        rows[at] = row;
    }
    for (size_t i = 0; i < index; i++) {
        if (!write_source(s, buying, rows[i], i)) {
            return false;
        }
    }
    api_write_plain(s->out, index > 0 ? "]," : "");
    return true;
}
