/* The tables of keys and codes, against the OpenAPI document. */
#include <string.h>

#include "api/tables/files/form.h"
#include "server/http/routes.h"
#include "server/process/version.h"
#include "tests/support/suites.h"

static cJSON *document;

static void load(void) { document = cJSON_Parse(server_find_route("/openapi.json")->text); }

static void unload(void) { cJSON_Delete(document); }

static const cJSON *at(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static const cJSON *properties_of(const char *schema) {
    return at(at(at(at(document, "components"), "schemas"), schema), "properties");
}

static const cJSON *resolved(const cJSON *property) {
    const cJSON *link = at(property, "$ref");
    return link ? at(at(at(document, "components"), "schemas"), strrchr(link->valuestring, '/') + 1)
                : property;
}

static bool lists(const cJSON *property, const char *word) {
    const cJSON *words = at(at(property, "items") ? at(property, "items") : property, "enum");
    const cJSON *entry = words ? words->child : NULL;
    while (entry && strcmp(entry->valuestring, word) != 0) {
        entry = entry->next;
    }
    return entry != NULL;
}

static const struct {
    api_scope scope;
    const char *schema;
} objects[] = {
    {API_IN_SOLVE, "SolveRequest"}, {API_IN_BATCH, "PlanRequest"},  {API_IN_ITEM, "Item"},
    {API_IN_DEFAULTS, "Defaults"},  {API_IN_BREAKS, "PriceBreaks"}, {API_IN_TIER, "Tier"},
    {API_IN_CALENDAR, "Calendar"},  {API_IN_LINE, "Line"},          {API_IN_SOURCE, "Source"},
    {API_IN_SUPPLIER, "Supplier"},  {API_IN_STOCKOUT, "Stockout"}};

START_TEST(the_document_has_exactly_the_keys_that_are_accepted) {
    const cJSON *properties = properties_of(objects[_i].schema);
    int count = 0;
    for (const api_key_row *row = api_keys; row < api_keys + API_KEY_COUNT; row++) {
        if (row->scopes & objects[_i].scope) {
            const cJSON *property = resolved(at(properties, row->name));
            EXPECT(property, "%s lacks %s", objects[_i].schema, row->name);
            for (size_t i = 0; row->words && row->words[i]; i++) {
                EXPECT(lists(property, row->words[i]), "%s lacks %s", row->name, row->words[i]);
            }
            EXPECT(!row->most ||
                       cJSON_GetNumberValue(at(property, "maxItems")) == (double)row->most,
                   "%s has another limit", row->name);
            count++;
        }
    }
    ck_assert_int_eq(cJSON_GetArraySize(properties), count);
}

START_TEST(the_form_has_every_table_and_every_default_that_fits_a_field) {
    const cJSON *properties = properties_of("TablesRequest");
    for (api_table_kind kind = 0; kind < API_TABLE_COUNT; kind++) {
        EXPECT(at(properties, api_table_names[kind]), "it lacks %s", api_table_names[kind]);
    }
    for (const api_key_row *row = api_keys; row < api_keys + API_KEY_COUNT; row++) {
        const bool is_field =
            row->scopes & API_IN_CALENDAR ||
            (row->scopes & (API_IN_DEFAULTS | API_IN_BATCH) && api_fits_a_cell(row));
        EXPECT(!is_field || at(properties, row->name), "it lacks %s", row->name);
    }
}

START_TEST(the_document_has_every_code_and_the_version) {
    const cJSON *of_requests = at(properties_of("Problem"), "code");
    const cJSON *of_items = at(at(at(properties_of("FailedItem"), "error"), "properties"), "code");
    for (api_code code = API_NO_PROBLEM + 1; code < API_CODE_COUNT; code++) {
        const char *name = api_code_name(code);
        if (code >= API_UNUSED_COLUMN) {
            EXPECT(lists(at(properties_of("Warning"), "code"), name), "Warning and %s", name);
            continue;
        }
        EXPECT(lists(of_requests, name) == (code != API_TOO_COMPLEX), "Problem and %s", name);
        EXPECT(lists(of_items, name) == (api_code_status(code) == 422), "FailedItem and %s", name);
    }
    ck_assert_str_eq(at(at(document, "info"), "version")->valuestring, LOTSIZE_VERSION);
}

void add_key_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, load, unload);
    tcase_add_loop_test(tests, the_document_has_exactly_the_keys_that_are_accepted, 0,
                        COUNT(objects));
    tcase_add_test(tests, the_form_has_every_table_and_every_default_that_fits_a_field);
    tcase_add_test(tests, the_document_has_every_code_and_the_version);
}
