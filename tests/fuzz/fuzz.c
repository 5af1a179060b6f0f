/* Any bytes, to both routes: the answer must be JSON, and each plan must be feasible. */
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "api/api.h"
#include "tests/fuzz/feasible.h"

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static char *join(const api_answer *answer) {
    char *const text = calloc(answer->length + 1, 1);
    REQUIRE(text);
    size_t length = 0;
    for (size_t i = 0; i < answer->count; i++) {
        memcpy(text + length, answer->parts[i].text, answer->parts[i].length);
        length += answer->parts[i].length;
    }
    REQUIRE(strlen(text) == answer->length);
    return text;
}

/* cJSON lets bad UTF-8 through, so the C library judges that. */
static void check_text(const char *text) {
    REQUIRE(mbstowcs(NULL, text, 0) != (size_t)-1);
    for (; text[1]; text++) {
        REQUIRE((unsigned char)*text >= ' ');
    }
}

static void check_answer(const api_request *request, const api_answer *answer) {
    char *text = join(answer);
    check_text(text);
    cJSON *tree = cJSON_ParseWithOpts(text, NULL, true);
    REQUIRE(tree && answer->code != API_INTERNAL_ERROR && answer->code != API_OVERLOADED);
    /* It is NULL for the encodings that cJSON cannot read. */
    cJSON *asked = cJSON_ParseWithOpts(request->body.text, NULL, true);
    if (asked && answer->code == API_NO_PROBLEM) {
        (request->route == API_SOLVE ? check_solution : check_batch)(asked, tree);
    }
    cJSON_Delete(asked);
    cJSON_Delete(tree);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *body = calloc(size + 1, 1);
    REQUIRE(body);
    memcpy(body, data, size);
    for (api_route route = API_SOLVE; route <= API_PLAN; route++) {
        api_account account = {.budget = &(api_budget){.limit = 256 << 20}};
        const api_request request = {.route = route,
                                     .body = {body, size},
                                     .content_type = size % 8 ? NULL : "a/b; charset=windows-1252",
                                     .account = &account};
        api_task task;
        api_open(&task, &request);
        check_answer(&request, api_run(&task));
        api_close(&task);
        REQUIRE(account.held == 0);
    }
    free(body);
    return 0;
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    (void)count;
    (void)arguments;
    REQUIRE(setlocale(LC_CTYPE, "C.UTF-8"));
    api_install_hooks();
    return 0;
}
