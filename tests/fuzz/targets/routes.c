/* Any bytes, as the body of every route, and as a ZIP archive if they begin like one. */
#include "tests/fuzz/answers.h"
#include "tests/fuzz/feasible.h"
#include "tests/fuzz/targets/target.h"
#include "tests/fuzz/workbook.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    prepare_checks();
    char *text = calloc(size + 1, 1);
    REQUIRE(text);
    const api_text body = {memcpy(text, data, size), size};
    for (api_route route = API_SOLVE; route <= API_PLAN; route++) {
        cJSON_Delete(try_body(route, body, size % 8 ? NULL : "a/b; charset=windows-1252"));
    }
    try_tables(body, NULL, 0);
    if (api_is_workbook(body)) {
        try_workbook(body);
    }
    free(text);
    return 0;
}
