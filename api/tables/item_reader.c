#include "api/tables/item_reader.h"

#include <stdio.h>

#include "api/tables/source_reader.h"
#include "api/tables/head_reader.h"

/* Writes {"date":…,"quantity":… and leaves the line open. */
static bool open_line(api_scribe *s, const char *list, size_t index, api_spot when, api_day day,
                      size_t period, api_spot quantity) {
    char number[API_CELL_NUMBER_SIZE];
    if (day == 0 && period == 0) {
        return api_refuse_cell(
            s, when, API_WRONG_TYPE,
            when.column->role == API_KEY_PERIOD
                ? "It must be a whole number from 1 on."
                : "It must be a date that exists, written as the others in its column are.");
    }
    if (!api_number_at(s, quantity, number)) {
        return false;
    }
    if (day > 0) {
        api_write_date(s->out, "{\"date\":", day);
    } else {
        api_write_count(s->out, "{\"period\":", period);
    }
    api_write_plain(s->out, ",\"quantity\":");
    api_write_plain(s->out, number);
    if (s->sought) {
        api_mark(s, quantity, "/%s/%zu", list, index);
        api_mark(s, when, "/%s/%zu/%s", list, index, day > 0 ? "date" : "period");
    }
    return true;
}

/* Of long demand, of receipts, or of the stock that expires. */
static bool write_lines(api_scribe *s, const api_table *table, size_t row, api_key key) {
    const bool expires = table->kind == API_STOCK_TABLE;
    const api_role role = expires ? API_ROLE_EXPIRES : table->days ? API_KEY_DATE : API_KEY_PERIOD;
    const char *list = api_keys[key].name;
    api_write_string(s->out, "", list);
    api_write_plain(s->out, ":[");
    api_mark(s, api_spot_of(table, row, API_KEY_QUANTITY), "/%s", list);
    for (size_t index = 0; row > 0; row = table->next[row]) {
        const api_spot when = api_spot_of(table, row, role);
        const api_spot quantity = api_spot_of(table, row, API_KEY_QUANTITY);
        const api_day day = table->days ? table->days[row] : 0;
        if (expires && (!*api_text_at(when) || !*api_text_at(quantity))) {
            continue;
        }
        /* A large number among dates is a spreadsheet's count of days, not a period. */
        const size_t period = role == API_KEY_DATE ? 0 : api_period_in(api_text_at(when));
        if (!open_line(s, list, index++, when, day,
                       expires && period > LOT_MAX_ITEM_PERIODS ? 0 : period, quantity)) {
            return false;
        }
        const char *id = api_text_at(api_spot_of(table, row, API_KEY_ID));
        if (*id) {
            api_write_string(s->out, ",\"id\":", id);
        }
        api_write_plain(s->out, "},");
    }
    api_close_with(s->out, ']');
    api_write_plain(s->out, ",");
    return true;
}

static bool write_wide_demand(api_scribe *s, const api_book *book, size_t row) {
    const api_table *table = &book->tables[API_DEMAND_TABLE];
    size_t index = 0;
    api_write_plain(s->out, "\"demand\":[");
    for (const api_column *column = table->columns; column < table->columns + table->width;
         column++) {
        const api_spot spot = {table, row, column};
        char number[API_CELL_NUMBER_SIZE] = "}";
        if (column->role != API_KEY_DEMAND) {
            continue;
        }
        if (!(book->horizon.is_aligned
                  ? api_number_at(s, spot, number)
                  : open_line(s, "demand", index, spot, column->day, index + 1, spot))) {
            return false;
        }
        api_write_plain(s->out, number);
        api_write_plain(s->out, ",");
        api_mark(s, spot, "/demand/%zu", index++);
    }
    api_close_with(s->out, ']');
    api_write_plain(s->out, ",");
    return true;
}

/* Without a calendar, nothing else in the body would say how many periods there are. */
static bool write_demand_by_period(api_scribe *s, const api_book *book, size_t row) {
    const api_table *table = &book->tables[API_DEMAND_TABLE];
    api_cell_sum *sums = api_allocate_zeros(s->out->arena, book->horizon.periods, sizeof *sums);
    for (; sums && row > 0; row = table->next[row]) {
        const api_spot when = api_spot_of(table, row, API_KEY_PERIOD);
        const api_spot quantity = api_spot_of(table, row, API_KEY_QUANTITY);
        const size_t period = api_period_in(api_text_at(when));
        if (period == 0
                ? !api_refuse_cell(s, when, API_WRONG_TYPE, "It must be a whole number from 1 on.")
                : !api_add_cell(s, quantity, &sums[period - 1])) {
            return false;
        }
        api_mark(s, quantity, "/demand/%zu", period - 1);
    }
    for (size_t j = 0; sums && j < book->horizon.periods; j++) {
        api_write_sum(s->out, j ? "," : "\"demand\":[", sums[j]);
    }
    api_write_plain(s->out, "],");
    api_release(s->out->arena, sums);
    return true;
}

static bool write_summed_demand(api_scribe *s, const api_book *book, size_t item) {
    const api_table *table = &book->tables[API_DEMAND_TABLE];
    const size_t n = book->horizon.periods;
    const lot_quantity *totals = book->sums.totals + item * n;
    const size_t rest = book->sums.rest[item];
    if (rest == 0) {
        api_write_quantities(s->out, "\"demand\":", totals, n);
        api_write_plain(s->out, ",");
        return true;
    }
    if (!write_lines(s, table, rest, API_KEY_DEMAND)) {
        return false;
    }
    for (size_t j = 1; j <= n; j++) {
        if (totals[j - 1] > 0 && !s->out->arena->failed) {
            s->out->end -= strlen("],");
            api_write_count(s->out, ",{\"period\":", j);
            api_write_quantity(s->out, ",\"quantity\":", totals[j - 1]);
            api_write_plain(s->out, "}],");
        }
    }
    return true;
}

static bool write_demand(api_scribe *s, const api_book *book, size_t item) {
    const api_table *table = &book->tables[API_DEMAND_TABLE];
    const size_t row = book->catalogue.items[item].first[API_DEMAND_TABLE];
    return book->sums.totals                    ? write_summed_demand(s, book, item)
           : table->period_count > 0 && row > 0 ? write_wide_demand(s, book, row)
           : book->horizon.division.start > 0   ? write_lines(s, table, row, API_KEY_DEMAND)
                                                : write_demand_by_period(s, book, row);
}

static bool write_stock(api_scribe *s, const api_table *table, size_t first) {
    api_cell_sum sum = {0};
    bool is_set = false;
    bool expires = false;
    for (size_t row = first; row > 0; row = table->next[row]) {
        const api_spot quantity = api_spot_of(table, row, API_KEY_QUANTITY);
        is_set |= *api_text_at(quantity) != '\0';
        expires |= *api_text_at(api_spot_of(table, row, API_ROLE_EXPIRES)) != '\0';
        if (*api_text_at(quantity) && !api_add_cell(s, quantity, &sum)) {
            return false;
        }
    }
    if (is_set) {
        api_mark(s, api_spot_of(table, first, API_KEY_QUANTITY), "/initial_inventory");
        api_write_sum(s->out, "\"initial_inventory\":", sum);
        api_write_plain(s->out, ",");
    }
    return !expires || write_lines(s, table, first, API_KEY_EXPIRING_STOCK);
}

/* The cell that gives an item's key, in the items table or else in a wide demand table. */
static api_spot spot_of_key(const api_book *book, const uint32_t *first, api_key key,
                            api_table_kind kind) {
    const api_table *table = &book->tables[kind];
    const bool has_keys = first[kind] > 0 && (kind == API_ITEMS_TABLE || table->period_count > 0);
    return (api_spot){table, first[kind], has_keys ? table->by_role[key] : NULL};
}

static api_spot own_key(const api_book *book, const uint32_t *first, api_key key) {
    const api_spot spot = spot_of_key(book, first, key, API_ITEMS_TABLE);
    return *api_text_at(spot) ? spot : spot_of_key(book, first, key, API_DEMAND_TABLE);
}

static bool write_keys(api_scribe *s, const api_book *book, const uint32_t *first) {
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        if (!(api_keys[key].scopes & API_IN_DEFAULTS) || !api_fits_a_cell(&api_keys[key])) {
            continue;
        }
        const api_spot spot = own_key(book, first, key);
        const api_spot other = spot_of_key(book, first, key, API_DEMAND_TABLE);
        if (*api_text_at(other) && strcmp(api_text_at(other), api_text_at(spot)) != 0) {
            return api_refuse_cell(s, other, API_CONFLICTING_FIELDS,
                                   "The items table says something else. Keep it in one of them.");
        }
        if (*api_text_at(spot)) {
            api_mark(s, spot, "/%s", api_keys[key].name);
            if (!api_write_cell(s, spot, key)) {
                return false;
            }
        }
    }
    return true;
}

static bool check_one_row(api_scribe *s, const api_table *table, size_t row) {
    if (row == 0 || table->next[row] == 0) {
        return true;
    }
    char cure[100];
    snprintf(cure, sizeof cure,
             "So is that of row %zu, but this table has one row for each item. Merge them.",
             row + 1);
    return api_refuse_cell(s, api_spot_of(table, table->next[row], API_ROLE_ITEM),
                           API_DUPLICATE_FIELD, cure);
}

static bool write_members(api_scribe *s, const api_book *book, size_t item) {
    const uint32_t *first = book->catalogue.items[item].first;
    const api_table *tables = book->tables;
    const api_spot supplier = own_key(book, first, API_KEY_SUPPLIER);
    const api_buying buying = {
        .prices = &tables[API_PRICES_TABLE],
        .first_price = first[API_PRICES_TABLE],
        .sources = &tables[API_SOURCES_TABLE],
        .first_source = first[API_SOURCES_TABLE],
        .supplier =
            *api_text_at(supplier) ? api_text_at(supplier) : book->form.values[API_KEY_SUPPLIER],
        .has_price = *api_text_at(own_key(book, first, API_KEY_UNIT_COST)) != '\0'};
    return check_one_row(s, &tables[API_ITEMS_TABLE], first[API_ITEMS_TABLE]) &&
           (tables[API_DEMAND_TABLE].period_count == 0 ||
            check_one_row(s, &tables[API_DEMAND_TABLE], first[API_DEMAND_TABLE])) &&
           write_keys(s, book, first) &&
           write_stock(s, &tables[API_STOCK_TABLE], first[API_STOCK_TABLE]) &&
           api_write_buying(s, &buying) && write_demand(s, book, item) &&
           (!first[API_RECEIPTS_TABLE] ||
            write_lines(s, &tables[API_RECEIPTS_TABLE], first[API_RECEIPTS_TABLE],
                        API_KEY_SCHEDULED_RECEIPTS));
}

static bool write_item(api_scribe *s, const api_book *book, size_t index) {
    const uint32_t *first = book->catalogue.items[index].first;
    api_table_kind home = first[API_ITEMS_TABLE] ? API_ITEMS_TABLE : API_DEMAND_TABLE;
    while (!first[home]) {
        home++;
    }
    api_mark(s, api_spot_of(&book->tables[home], first[home], API_ROLE_ITEM), "%s", "");
    api_write_string(s->out, "{\"id\":", book->catalogue.ids.names[index]);
    api_write_plain(s->out, ",");
    api_write_cell(s, own_key(book, first, API_KEY_NAME), API_KEY_NAME);
    const ptrdiff_t named = s->out->end - s->out->start;
    const bool written = write_members(s, book, index);
    if (!written) {
        s->out->end = s->out->start + named;
        api_write_string(s->out, "\"demand\":", s->problem->detail);
    }
    api_close_with(s->out, '}');
    return written;
}

bool api_write_item_body(api_writer *out, const api_book *book, size_t index,
                         api_problem *problem) {
    return write_item(&(api_scribe){.out = out, .problem = problem}, book, index);
}

void api_locate_in_item(api_arena *arena, const api_book *book, size_t index,
                        api_problem *problem) {
    static const char items[] = "/items/";
    if (problem->table) {
        return;
    }
    const char *within = "";
    if (strncmp(problem->pointer, items, strlen(items)) == 0) {
        within = problem->pointer + strlen(items) + strcspn(problem->pointer + strlen(items), "/");
    } else {
        api_locate_in_head(book, problem);
    }
    api_writer out = api_open_writer(arena, 4096);
    write_item(&(api_scribe){.out = &out, .problem = problem, .sought = within}, book, index);
}
