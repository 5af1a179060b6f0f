#include "api/tables/head_reader.h"

#include <stdlib.h>

#include "api/tables/cell_values.h"
#include "api/tables/readings.h"

/* A range such as mon-fri stands for its days. False if the text is none. */
static bool write_weekdays(api_writer *out, const char *text) {
    const size_t length = strcspn(text, "-");
    const int first = api_weekday_named(text, length);
    const int last =
        text[length] ? api_weekday_named(text + length + 1, strlen(text + length + 1)) : first;
    for (int i = 0; first && last && i <= (last - first + 7) % 7; i++) {
        api_write_string(out, i ? "," : "",
                         api_keys[API_KEY_WORKING_DAYS].words[(first - 1 + i) % 7]);
    }
    return first && last;
}

static bool write_one(api_writer *out, const api_book *book, api_key key, const char *text,
                      api_problem *problem) {
    if (api_keys[key].type == API_DATE) {
        const api_day day = api_day_in_field(&book->form, key, text, book->offset, problem);
        api_write_date(out, "", day);
        return day > 0;
    }
    const api_column column = {.reading = api_keys[key].type <= API_WHOLE
                                              ? api_settle_field(&book->form, key, text, problem)
                                              : API_SAYS_FIRST};
    /* What is no number goes in as a string, for the request's reader to refuse. */
    if (!((key == API_KEY_WORKING_DAYS || (key == API_KEY_WEEK_START && !strchr(text, '-'))) &&
          write_weekdays(out, text)) &&
        !api_write_value(out, key, text, &column)) {
        api_write_string(out, "", text);
    }
    return column.reading != API_SAYS_NOTHING;
}

static bool write_list(api_writer *out, const api_book *book, api_key key, api_problem *problem) {
    api_write_plain(out, "[");
    for (const char *at = book->form.values[key]; *at; at += *at != '\0') {
        const size_t length = strcspn(at, ",;\r\n");
        const api_text text = api_trim((api_text){at, length});
        char entry[API_EXCERPT_SIZE];
        if (text.length > 0 &&
            !write_one(out, book, key, api_excerpt(text.text, text.length, entry), problem)) {
            return false;
        }
        api_write_plain(out, text.length > 0 ? "," : "");
        at += length;
    }
    api_close_with(out, ']');
    return true;
}

static bool write_fields(api_writer *out, const api_book *book, api_scope scope,
                         api_problem *problem) {
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        const char *value = book->form.values[key];
        if (!value || !(api_keys[key].scopes & scope) || key == API_KEY_START ||
            key == API_KEY_END) {
            continue;
        }
        api_write_string(out, "", api_keys[key].name);
        api_write_plain(out, ":");
        if (!(api_keys[key].shape == API_LIST ? write_list(out, book, key, problem)
                                              : write_one(out, book, key, value, problem))) {
            return false;
        }
        api_write_plain(out, ",");
    }
    return true;
}

static bool write_periods(api_writer *out, const api_book *book, api_problem *problem) {
    const api_horizon *horizon = &book->horizon;
    const api_table *demand = &book->tables[API_DEMAND_TABLE];
    if (horizon->division.start > 0) {
        api_write_date(out, "\"calendar\":{\"start\":", horizon->division.start);
        api_write_date(out, ",\"end\":", horizon->end);
        if (!book->form.values[API_KEY_PERIOD_LENGTH]) {
            api_write_string(out, ",\"period\":",
                             api_keys[API_KEY_PERIOD_LENGTH].words[horizon->division.length]);
        }
        api_write_plain(out, ",");
        const bool written = write_fields(out, book, API_IN_CALENDAR, problem);
        api_close_with(out, '}');
        api_write_plain(out, ",");
        return written;
    }
    size_t count = 0;
    for (const api_column *column = demand->columns; column < demand->columns + demand->width;
         column++) {
        if (column->role == API_KEY_DEMAND) {
            api_write_string(out, count++ ? "," : "\"periods\":[", column->header);
        }
    }
    api_write_plain(out, count > 0 ? "]," : "");
    return true;
}

static bool write_suppliers(api_writer *out, const api_book *book, api_problem *problem) {
    const api_table *table = &book->tables[API_SUPPLIERS_TABLE];
    const api_scribe scribe = {.out = out, .problem = problem};
    api_write_plain(out, "\"suppliers\":[");
    for (size_t row = book->catalogue.first_supplier; row > 0; row = table->next[row]) {
        api_write_plain(out, "{");
        for (const api_column *column = table->columns; column < table->columns + table->width;
             column++) {
            const api_key key =
                column->role == API_KEY_SUPPLIER ? API_KEY_ID : (api_key)column->role;
            if (column->role != API_ROLE_IGNORE &&
                !api_write_cell(&scribe, (api_spot){table, row, column}, key)) {
                return false;
            }
        }
        api_close_with(out, '}');
        api_write_plain(out, ",");
    }
    api_close_with(out, ']');
    api_write_plain(out, ",");
    return true;
}

bool api_write_head(api_writer *out, const api_book *book, api_problem *problem) {
    api_write_plain(out, "{");
    if (!write_periods(out, book, problem) || !write_fields(out, book, API_IN_BATCH, problem) ||
        (book->tables[API_SUPPLIERS_TABLE].encoding && !write_suppliers(out, book, problem))) {
        return false;
    }
    api_write_plain(out, "\"defaults\":{");
    const bool written = write_fields(out, book, API_IN_DEFAULTS, problem);
    api_close_with(out, '}');
    api_write_plain(out, ",\"items\":[");
    return written;
}

static void locate_in_suppliers(const api_book *book, const char *within, api_problem *problem) {
    const api_table *table = &book->tables[API_SUPPLIERS_TABLE];
    char *rest = NULL;
    size_t row = book->catalogue.first_supplier;
    for (size_t index = strtoul(within + (*within == '/'), &rest, 10); index > 0; index--) {
        row = table->next[row];
    }
    const api_key key = api_find_key(rest + (*rest == '/'), API_IN_SUPPLIER);
    api_blame(problem, table, row,
              table->by_role[key == API_KEY_ID || key == API_KEY_COUNT ? API_KEY_SUPPLIER : key]);
}

void api_locate_in_head(const api_book *book, api_problem *problem) {
    static const char suppliers[] = "/suppliers";
    const char *at = problem->has_pointer ? problem->pointer : "";
    problem->has_pointer = false;
    if (strncmp(at, suppliers, strlen(suppliers)) == 0) {
        locate_in_suppliers(book, at + strlen(suppliers), problem);
        return;
    }
    while (*at == '/') {
        char step[API_EXCERPT_SIZE];
        const size_t length = strcspn(++at, "/");
        const api_key key = api_find_key(api_excerpt(at, length, step), ~0U);
        problem->field = key < API_KEY_COUNT && api_keys[key].type != API_NESTED
                             ? api_keys[key].name
                             : problem->field;
        at += length;
    }
}
