/* Parsing with numbers and arrays lifted out, against cJSON on the whole text. */
#include <stdlib.h>
#include <string.h>

#include "api/text/json.h"
#include "tests/support/suites.h"

static char *roll_json(rng *d, char *out, int depth) {
    static const char *const leaves[] = {
        "0",     "-12.5", "1E+3", "7",           "12345678",        "true",
        "false", "null",  "\"\"", "\"],}\\\"\"", "\"é\\u20ac\\\\\""};
    static const char *const spaces[] = {"", "", "", " ", "\r\n\t"};
    out = stpcpy(out, PICK(d, spaces));
    if (depth == 0 || one_in(d, 3)) {
        return stpcpy(stpcpy(out, PICK(d, leaves)), PICK(d, spaces));
    }
    const bool is_array = one_in(d, 2);
    out = stpcpy(out, is_array ? "[" : "{");
    for (int64_t left = roll(d, 0, 6); left > 0; left--) {
        out = roll_json(d, stpcpy(out, is_array ? "" : "\"[k\" :"), depth - 1);
        out = stpcpy(out, left > 1 ? "," : "");
    }
    return stpcpy(out, is_array ? "]" : "}");
}

static bool is_same(lot_arena *arena, api_json ours, const cJSON *plain) {
    const cJSON *child = plain->child;
    const char *at = ours.text.text;
    bool same = true;
    switch (ours.kind) {
    case API_NUMBER:
        return cJSON_IsNumber(plain) && strtod(at, NULL) == plain->valuedouble;
    case API_STRING:
        return cJSON_IsString(plain) && strcmp(at, plain->valuestring) == 0;
    case API_ARRAY:
        same = cJSON_IsArray(plain) && (size_t)cJSON_GetArraySize(plain) == ours.count;
        for (; same && child; child = child->next) {
            api_json element;
            api_problem problem;
            same = api_parse(arena, api_next_element(&at), &element, &problem) &&
                   is_same(arena, element, child);
        }
        return same;
    case API_OBJECT:
        for (; same && child && ours.members; child = child->next) {
            same = strcmp(child->string, ours.members->string) == 0 &&
                   is_same(arena, api_member_value(ours.members), child);
            ours.members = ours.members->next;
        }
        return same && cJSON_IsObject(plain) && !child && !ours.members;
    case API_BOOLEAN:
        return ours.count ? cJSON_IsTrue(plain) : cJSON_IsFalse(plain);
    default:
        return cJSON_IsNull(plain);
    }
}

START_TEST(what_is_accepted_is_read_as_cjson_reads_it) {
    rng d = {1};
    api_account account = {.budget = &(api_budget){.limit = 1 << 26}};
    int refused = 0;
    for (int round = 0; round < 30000; round++) {
        static const char damage[] = "\"\\,:[]{}0-.e x";
        char text[16384];
        const size_t length = (size_t)(roll_json(&d, text, 3) - text);
        const bool damaged = round % 2;
        if (damaged) {
            char *byte = text + roll(&d, 0, (int64_t)length - 1);
            *byte = (char)(*byte & 0x80 ? *byte : damage[roll(&d, 0, sizeof damage - 2)]);
        }
        lot_arena arena;
        api_open_arena(&arena, &account, NULL, 0);
        api_json ours;
        api_problem problem = {.code = API_NO_PROBLEM};
        cJSON *plain = cJSON_ParseWithOpts(text, NULL, true);
        if (api_parse(&arena, (api_text){text, length}, &ours, &problem)) {
            EXPECT(plain && is_same(&arena, ours, plain), "%s is misread", text);
        } else {
            EXPECT(damaged && problem.code != API_NO_PROBLEM, "%s is refused", text);
            refused++;
        }
        cJSON_Delete(plain);
        lot_clear_arena(&arena);
    }
    ck_assert_int_gt(refused, 5000);
}

void add_json_tests(TCase *tests) {
    tcase_add_test(tests, what_is_accepted_is_read_as_cjson_reads_it);
}
