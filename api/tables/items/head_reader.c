#include "api/tables/items/head_reader.h"

#include <stdio.h>
#include <stdlib.h>

#include "api/tables/items/event_reader.h"
#include "api/tables/layout/locale.h"

static api_origin origin_of_field(api_key key) {
    return (api_origin){.column = api_keys[key].type == API_NESTED ? "" : api_keys[key].name};
}

/* A range such as mon-fri stands for its days. False if the text is none. */
static bool add_weekdays(const api_filler *f, api_field *field, const char *text) {
    const size_t length = field->is_array ? strcspn(text, "-") : strlen(text);
    const int first = api_weekday_named(text, length);
    const int last =
        text[length] ? api_weekday_named(text + length + 1, strlen(text + length + 1)) : first;
    for (int i = 0; first && last && i <= (last - first + 7) % 7; i++) {
        api_set_value(f, field, field->count++, field->row->words[(first - 1 + i) % 7], NULL);
    }
    return first && last;
}

static bool add_value(const api_filler *f, const api_table_set *set, api_field *field,
                      const char *text) {
    const api_key key = (api_key)(field->row - api_keys);
    if (field->row->type == API_DATE) {
        return api_set_day(f, field, field->count++,
                           api_day_in_field(&set->form, key, text, set->offset, f->problem));
    }
    const api_column column = {.reading = field->row->type <= API_WHOLE
                                              ? api_settle_field(&set->form, key, text, f->problem)
                                              : API_SAYS_FIRST};
    return ((key == API_KEY_WORKING_DAYS || key == API_KEY_WEEK_START) &&
            add_weekdays(f, field, text)) ||
           (column.reading != API_SAYS_NOTHING &&
            api_set_value(f, field, field->count++, text, &column));
}

static bool fill_field(const api_filler *f, const api_table_set *set, api_object *object,
                       api_key key) {
    const char *at = set->form.values[key];
    const bool is_list = api_keys[key].shape == API_LIST;
    /* Each entry takes a character and a comma at least, and a range of days no fewer than it has.
     */
    api_filler roomy = *f;
    roomy.reader.problem = &(api_problem){.code = API_LIMIT_EXCEEDED};
    api_field *field = api_open_field(&roomy, object, key, origin_of_field(key),
                                      is_list ? strlen(at) : 1, is_list);
    if (!field) {
        return false;
    }
    field->count = 0;
    for (; is_list && *at; at += *at != '\0') {
        const size_t length = strcspn(at, ",;\r\n");
        const api_text text = api_trim((api_text){at, length});
        char entry[API_EXCERPT_SIZE];
        if (text.length > 0 &&
            !add_value(f, set, field, api_excerpt(text.text, text.length, entry))) {
            return false;
        }
        at += length;
    }
    if (is_list && !f->reader.problem->code) {
        api_check_count(&f->reader, field);
    }
    return is_list || add_value(f, set, field, at);
}

static bool fill_fields(const api_filler *f, const api_table_set *set, api_object *object,
                        api_scope scope) {
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        if (set->form.values[key] && api_keys[key].scopes & scope && !object->fields[key] &&
            !fill_field(f, set, object, key)) {
            return false;
        }
    }
    return true;
}

static api_field *open_single(const api_filler *f, api_object *object, api_key key) {
    return api_open_field(f, object, key, origin_of_field(key), 1, false);
}

static api_object *open_object(const api_filler *f, api_object *request, api_key key) {
    api_field *field = open_single(f, request, key);
    return field ? api_open_element(field, 0, field->place.origin) : NULL;
}

static bool fill_calendar(const api_filler *f, const api_table_set *set, api_object *request) {
    const api_horizon *horizon = &set->horizon;
    api_object *calendar = open_object(f, request, API_KEY_CALENDAR);
    api_field *start = calendar ? open_single(f, calendar, API_KEY_START) : NULL;
    api_field *end = start ? open_single(f, calendar, API_KEY_END) : NULL;
    api_field *length = end && !set->form.values[API_KEY_PERIOD_LENGTH]
                            ? open_single(f, calendar, API_KEY_PERIOD_LENGTH)
                            : NULL;
    return end && api_set_day(f, start, 0, horizon->division.start) &&
           api_set_day(f, end, 0, horizon->end) &&
           (!length ||
            api_set_value(f, length, 0, length->row->words[horizon->division.length], NULL)) &&
           fill_fields(f, set, calendar, API_IN_CALENDAR);
}

/* A gap in a series is labelled as the period before it, with the numbers counted on. */
static bool fill_labels(const api_filler *f, const api_table *demand, size_t periods,
                        api_object *request) {
    api_field *labels = api_open_field(f, request, API_KEY_PERIODS,
                                       origin_of_field(API_KEY_PERIODS), periods, true);
    const char **headers = labels ? lot_new_zeros(f->reader.arena, periods, sizeof *headers) : NULL;
    for (const api_column *column = demand->columns; headers && column < api_end_of_columns(demand);
         column++) {
        if (column->period > 0) {
            headers[column->period - 1] = column->header;
        }
    }
    bool is_set = headers != NULL;
    for (size_t j = 0, last = 0; is_set && j < periods; j++) {
        char label[2 * API_EXCERPT_SIZE];
        last = headers[j] ? j : last;
        const char *before = API_SHORT(headers[last] ? headers[last] : "");
        const size_t length = strcspn(before, "0123456789");
        snprintf(label, sizeof label, "%.*s%s%lu", (int)length, before, before[length] ? "" : "+",
                 strtoul(before + length, NULL, 10) + (j - last));
        is_set = api_set_value(f, labels, j, headers[j] ? headers[j] : label, NULL);
    }
    return is_set;
}

static bool fill_suppliers(const api_filler *f, const api_table *table, api_object *request) {
    const api_rows rows = api_rows_of(table, 0);
    api_field *list = api_open_field(
        f, request, API_KEY_SUPPLIERS,
        api_origin_of(api_cell_of(table, api_first_row(rows), API_KEY_SUPPLIER)), rows.count, true);
    for (size_t i = 0; list && i < rows.count; i++) {
        api_object *supplier = api_open_element(
            list, i, api_origin_of(api_cell_of(table, rows.rows[i].row, API_KEY_SUPPLIER)));
        for (const api_column *column = table->columns; column < api_end_of_columns(table);
             column++) {
            const api_key key =
                column->role == API_KEY_SUPPLIER ? API_KEY_ID : (api_key)column->role;
            if (column->role < API_KEY_COUNT &&
                !api_fill_key(f, supplier, key, (api_cell_ref){table, rows.rows[i].row, column})) {
                return false;
            }
        }
    }
    return list != NULL;
}

bool api_fill_head(const api_filler *f, const api_table_set *set, api_object *request) {
    const api_table *demand = &set->tables[API_DEMAND_TABLE];
    const api_table *suppliers = &set->tables[API_SUPPLIERS_TABLE];
    *request = (api_object){.place.origin.column = ""};
    if (!(set->horizon.division.start > 0
              ? fill_calendar(f, set, request)
              : demand->period_count == 0 ||
                    fill_labels(f, demand, set->horizon.periods, request)) ||
        !fill_fields(f, set, request, API_IN_BATCH) ||
        (suppliers->encoding && !fill_suppliers(f, suppliers, request))) {
        return false;
    }
    api_object *defaults = open_object(f, request, API_KEY_DEFAULTS);
    return defaults && fill_fields(f, set, defaults, API_IN_DEFAULTS) &&
           api_fill_shared_events(f, set, defaults);
}
