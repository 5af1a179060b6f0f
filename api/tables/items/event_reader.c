#include "api/tables/items/event_reader.h"

#include "api/request/bind.h"
#include "api/tables/layout/locale.h"

/* The rows without an item are numbered after the ids. */
enum { FOR_SOME, FOR_ALL };

static const char *event_cell(const api_table_set *set, size_t row, api_role role) {
    return api_text_at(api_cell_of(&set->tables[API_EVENTS_TABLE], row, role));
}

static void list_groups(const api_table_set *set, api_index *groups) {
    if (set->form.values[API_KEY_GROUP]) {
        api_number_of(groups, set->form.values[API_KEY_GROUP]);
    }
    for (const api_table *table = set->tables; table < set->tables + API_EVENTS_TABLE; table++) {
        const api_column *column = table->by_role[API_KEY_GROUP];
        for (size_t row = 0; column && row < table->grid.row_count; row++) {
            api_number_of(groups,
                          api_is_data(table, row) ? api_table_cell(table, row, column) : "");
        }
    }
}

static bool is_lacking(const api_index *names, const char *name) {
    return *name && api_look_up(names, name) == API_NOT_INDEXED;
}

/* The name that no other table has, or NULL. */
static const char *first_unknown(const api_catalogue *catalogue, const api_index *groups,
                                 const char *id, const char *group, const char *location) {
    return is_lacking(&catalogue->ids, id)                                   ? id
           : is_lacking(groups, group)                                       ? group
           : catalogue->pairs && is_lacking(&catalogue->locations, location) ? location
                                                                             : NULL;
}

bool api_match_events(const api_import *import, api_table_set *set) {
    api_table *table = &set->tables[API_EVENTS_TABLE];
    const api_catalogue *catalogue = &set->catalogue;
    if (table->encoding && !set->tables[API_HISTORY_TABLE].encoding) {
        api_describe(import->reader.problem, API_MISSING_FIELD, NULL,
                     "The table events needs the table history. Add that, or leave it out.");
        return api_locate_in_table(import->reader.problem, table, API_NO_ROW, NULL);
    }
    api_index groups = {.arena = import->reader.arena};
    if (table->by_role[API_KEY_GROUP]) {
        list_groups(set, &groups);
    }
    api_examples strays = {0};
    for (size_t row = 0; row < table->grid.row_count; row++) {
        if (!api_is_data(table, row)) {
            continue;
        }
        const char *id = event_cell(set, row, API_ROLE_ITEM);
        const char *group = event_cell(set, row, API_KEY_GROUP);
        const char *location = event_cell(set, row, API_KEY_LOCATION);
        const char *stray = first_unknown(catalogue, &groups, id, group, location);
        if (stray) {
            api_add_example(&strays, row, stray);
            table->rows--;
            table->skipped++;
        }
        table->item_of[row] =
            (uint32_t)(stray ? API_NO_ITEM
                       : *id ? api_look_up(&catalogue->ids, id)
                             : catalogue->ids.count + (*group || *location ? FOR_SOME : FOR_ALL));
    }
    if (strays.count > 0) {
        api_warn(import, API_SKIPPED_ROWS, table, strays.row, NULL,
                 "Events for an item, group or location that no other table has were left out: "
                 "%zu, such as %s. Check their spelling, or remove them.",
                 strays.count, strays.list);
    }
    return api_keep_going(import, table->rows);
}

/* One without an end lasts a day. */
static bool fill_event(const api_filler *f, const api_table_set *set, size_t row, api_field *list,
                       size_t index) {
    const api_table *table = &set->tables[API_EVENTS_TABLE];
    const api_cell_ref from = api_cell_of(table, row, API_KEY_FROM_DAY);
    api_object *event = api_open_element(list, index, api_origin_of(from));
    for (api_key key = API_KEY_FROM_DAY; key <= API_KEY_TO_DAY; key++) {
        const api_cell_ref cell = *event_cell(set, row, key) ? api_cell_of(table, row, key) : from;
        const lot_day day =
            cell.column ? api_day_in(api_text_at(cell), cell.column->reading, set->offset) : 0;
        if (!day) {
            return api_refuse_cell(
                f, cell, API_WRONG_TYPE,
                "It must be a date that exists, written as the others in its column are.");
        }
        api_field *field = api_open_field(f, event, key, api_origin_of(cell), 1, false);
        if (!field || !api_set_day(f, field, 0, day)) {
            return false;
        }
    }
    return api_fill_key(f, event, API_KEY_NAME, api_cell_of(table, row, API_KEY_NAME)) &&
           api_fill_key(f, event, API_KEY_FACTOR, api_cell_of(table, row, API_KEY_FACTOR));
}

/* An item without a location is the sum of all, so the events of each hold for it. */
static bool holds_for(const api_table_set *set, size_t row, const api_object *object) {
    const api_name *own_group = api_name_of(object, API_KEY_GROUP);
    const api_name *own_location = api_name_of(object, API_KEY_LOCATION);
    const char *item_group = own_group ? own_group->plain : set->form.values[API_KEY_GROUP];
    const char *group = event_cell(set, row, API_KEY_GROUP);
    const char *location = event_cell(set, row, API_KEY_LOCATION);
    return (!*group || (item_group && strcmp(group, item_group) == 0)) &&
           (!*location || !own_location || strcmp(location, own_location->plain) == 0);
}

static bool fill_events(const api_filler *f, const api_table_set *set, const api_rows *lists,
                        size_t list_count, api_object *object) {
    size_t count = 0;
    for (const api_rows *rows = lists; rows < lists + list_count; rows++) {
        for (size_t i = 0; i < rows->count; i++) {
            count += holds_for(set, rows->rows[i].row, object);
        }
    }
    api_filler own = *f;
    own.reader = api_reader_for(&f->reader, API_KEY_EVENTS);
    const api_table *table = &set->tables[API_EVENTS_TABLE];
    api_field *list =
        count > 0
            ? api_open_field(&own, object, API_KEY_EVENTS,
                             api_origin_of(api_cell_of(table, table->header_row, API_KEY_FROM_DAY)),
                             count, true)
            : NULL;
    size_t index = 0;
    for (const api_rows *rows = lists; list && rows < lists + list_count; rows++) {
        for (size_t i = 0; i < rows->count; i++) {
            if (holds_for(set, rows->rows[i].row, object) &&
                !fill_event(&own, set, rows->rows[i].row, list, index++)) {
                return false;
            }
        }
    }
    return list || count == 0;
}

bool api_fill_shared_events(const api_filler *f, const api_table_set *set, api_object *defaults) {
    const api_rows rows =
        api_rows_of(&set->tables[API_EVENTS_TABLE], set->catalogue.ids.count + FOR_ALL);
    return fill_events(f, set, &rows, 1, defaults);
}

bool api_fill_own_events(const api_filler *f, const api_table_set *set, size_t index,
                         api_object *item) {
    const api_table *table = &set->tables[API_EVENTS_TABLE];
    const api_catalogue *catalogue = &set->catalogue;
    const api_rows lists[] = {
        api_rows_of(table, catalogue->pairs ? catalogue->pairs[index].id : index),
        api_rows_of(table, catalogue->ids.count + FOR_SOME)};
    return fill_events(f, set, lists, 2, item);
}
