#include "api/text/json.h"

#include <string.h>

#include "api/memory/hooks.h"
#include "api/text/syntax.h"

/* A lifted value leaves behind a string of one byte that is never valid UTF-8, so no client can
 * send it. */
#define STAND_IN "\"\xFF\""

typedef struct lifted {
    api_text span;
    size_t count;
    struct lifted *next;
} lifted;

typedef struct {
    lot_arena *arena;
    lifted *first, **last;
    size_t outline_length;
} lifter;

static void lift(void *user, api_text span, size_t count) {
    lifter *l = user;
    lifted *value = l->arena->failed ? NULL : lot_new(l->arena, 1, sizeof *value);
    if (value) {
        *value = (lifted){span, count, NULL};
        *l->last = value;
        l->last = &value->next;
        l->outline_length += strlen(STAND_IN) - span.length;
    }
}

static void write_outline(api_text json, const lifted *value, char *out) {
    const char *at = json.text;
    for (; value; value = value->next) {
        const size_t length = (size_t)(value->span.text - at);
        memcpy(out, at, length);
        memcpy(out + length, STAND_IN, sizeof STAND_IN);
        out += length + strlen(STAND_IN);
        at = value->span.text + value->span.length;
    }
    memcpy(out, at, (size_t)(json.text + json.length - at));
}

/* Points each stand-in at its lifted value; both come in the order of the text. */
static lifted *put_back(cJSON *node, lifted *value) {
    for (; node && value; node = node->next) {
        if (node->type == cJSON_String && node->valuestring[0] == STAND_IN[1]) {
            node->type = cJSON_Raw;
            node->valuestring = (char *)value;
            value = value->next;
        } else {
            value = put_back(node->child, value);
        }
    }
    return value;
}

bool api_parse(lot_arena *arena, api_text json, api_json *value, api_problem *problem) {
    lifter l = {.arena = arena, .outline_length = json.length};
    l.last = &l.first;
    if (!api_check_syntax(json, lift, &l, problem) || arena->failed) {
        return false;
    }
    char *outline = lot_new(arena, l.outline_length + 1, 1);
    if (!outline) {
        return false;
    }
    write_outline(json, l.first, outline);
    api_hooked_arena = arena;
    cJSON *root = cJSON_ParseWithLength(outline, l.outline_length);
    api_hooked_arena = NULL;
    if (!root) {
        return false;
    }
    put_back(root, l.first);
    *value = api_member_value(root);
    return true;
}

api_json api_member_value(const cJSON *member) {
    switch (member->type) {
    case cJSON_Raw: {
        const lifted *value = (const void *)member->valuestring;
        return (api_json){.kind = value->span.text[0] == '[' ? API_ARRAY : API_NUMBER,
                          .text = value->span,
                          .count = value->count};
    }
    case cJSON_String:
        return (api_json){.kind = API_STRING,
                          .text = {member->valuestring, strlen(member->valuestring)}};
    case cJSON_Object:
        return (api_json){.kind = API_OBJECT, .members = member->child};
    case cJSON_NULL:
        return (api_json){.kind = API_NULL};
    default:
        return (api_json){.kind = API_BOOLEAN, .count = member->type == cJSON_True};
    }
}

api_text api_next_element(const char **at) {
    const char *start = api_skip_space(*at + 1);
    const char *end = api_skip_value(start);
    *at = api_skip_space(end);
    return (api_text){start, (size_t)(end - start)};
}
