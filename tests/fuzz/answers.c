#include "tests/fuzz/answers.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/feasible.h"

static char *join(const api_answer *answer) {
    char *const text = calloc(answer->length + 1, 1);
    REQUIRE(text);
    size_t length = 0;
    for (size_t i = 0; i < answer->count; i++) {
        memcpy(text + length, answer->parts[i].text, answer->parts[i].length);
        length += answer->parts[i].length;
    }
    REQUIRE(strlen(text) == answer->length || answer->format == API_XLSX);
    text[answer->format == API_XLSX ? 0 : answer->length] = '\0';
    return text;
}

/* The caller frees the text. */
static char *answer_of(api_request request, bool *succeeded) {
    api_account account = {.budget = &(api_budget){.limit = 256 << 20}};
    request.account = &account;
    api_task task;
    api_open(&task, &request);
    const api_answer *answer = api_run(&task);
    REQUIRE(answer->code != API_INTERNAL_ERROR && answer->code != API_OVERLOADED);
    *succeeded = answer->code == API_NO_PROBLEM;
    char *text = join(answer);
    api_close(&task);
    REQUIRE(account.held == 0);
    /* cJSON lets bad UTF-8 through, so the C library judges that. */
    REQUIRE(mbstowcs(NULL, text, 0) != (size_t)-1);
    return text;
}

/* NULL if the request is refused. */
static cJSON *tree_of(api_request request) {
    bool succeeded = false;
    char *text = answer_of(request, &succeeded);
    for (const char *at = text; at[1]; at++) {
        REQUIRE((unsigned char)*at >= ' ');
    }
    cJSON *tree = cJSON_ParseWithOpts(text, NULL, true);
    REQUIRE(tree);
    free(text);
    if (!succeeded) {
        cJSON_Delete(tree);
    }
    return succeeded ? tree : NULL;
}

cJSON *try_body(api_route route, api_text body, const char *content_type) {
    cJSON *answer =
        tree_of((api_request){.route = route, .body = body, .content_type = content_type});
    /* It is NULL for the encodings that cJSON cannot read. */
    cJSON *asked = cJSON_ParseWithOpts(body.text, NULL, true);
    if (asked && answer) {
        (route == API_SOLVE ? check_solution : check_batch)(asked, answer);
    }
    cJSON_Delete(asked);
    return answer;
}

static double number_in(const cJSON *answer, const char *key) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(answer, key));
}

/* No cell may start a formula, and each row has as many as the header. */
static void check_csv(const char *text) {
    const char separator = text[strlen("\xEF\xBB\xBF"
                                       "action")];
    size_t separators = 0;
    size_t in_header = 0;
    bool quoted = false;
    for (const char *at = text; *at; at++) {
        quoted ^= *at == '"';
        if (!quoted && *at == separator) {
            separators++;
            REQUIRE(!strchr("=+-@", at[1 + (at[1] == '"')]));
        }
        in_header = in_header || *at != '\n' ? in_header : separators;
        REQUIRE(quoted || *at != '\n' || (in_header >= 11 && separators % in_header == 0));
    }
}

bool try_tables(api_text body, const api_part *parts, size_t count) {
    api_request request = {.route = API_TABLES,
                           .parts = parts,
                           .part_count = count,
                           .body = body,
                           .content_type = "multipart/form-data; boundary=b",
                           .format = API_REQUEST};
    bool succeeded = false;
    bool has_plan = false;
    char *text = answer_of(request, &succeeded);
    if (succeeded && !memmem(body.text, body.length, "format", strlen("format"))) {
        cJSON *direct = try_body(API_PLAN, api_text_of(text), NULL);
        request.format = API_JSON;
        cJSON *answer = tree_of(request);
        /* In a body, the lines of an item that fails do not show which dates are usual. */
        const bool may_differ = number_in(direct, "failed") > 0 && strstr(text, "\"history\"") &&
                                cJSON_GetObjectItem(direct, "warnings");
        REQUIRE(!answer || !direct || may_differ ||
                (number_in(answer, "total_cost") == number_in(direct, "total_cost") &&
                 number_in(answer, "failed") == number_in(direct, "failed")));
        has_plan = number_in(answer, "total_cost") > 0;
        cJSON_Delete(direct);
        cJSON_Delete(answer);
        free(text);
        request.format = API_CSV;
        text = answer_of(request, &succeeded);
        if (succeeded) {
            check_csv(text);
        }
    }
    free(text);
    return has_plan;
}

void prepare_checks(void) {
    REQUIRE(setlocale(LC_CTYPE, "C.UTF-8"));
    api_install_hooks();
}
