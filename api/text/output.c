#include "api/text/output.h"

#include <limits.h>

#include "api/memory/hooks.h"
#include "api/text/format.h"

static cJSON *attach(cJSON *parent, const char *key, cJSON *node) {
    api_hooked_arena = NULL;
    if (parent && node) {
        cJSON_AddItemToObjectCS(parent, key, node);
    }
    return node;
}

cJSON *api_add_object(api_arena *arena, cJSON *parent, const char *key) {
    api_hooked_arena = arena;
    return attach(parent, key, cJSON_CreateObject());
}

/* `valuedouble` is free in these nodes, and holds the most that they can print to. */
static cJSON *add_text(api_arena *arena, cJSON *parent, const char *key, const char *text, int type,
                       size_t most) {
    api_hooked_arena = arena;
    cJSON *node = attach(parent, key, cJSON_CreateStringReference(text));
    if (node) {
        node->type = (node->type & ~cJSON_String) | type;
        node->valuedouble = (double)most;
    }
    return node;
}

static size_t most_when_quoted(const char *text) { return 6 * strlen(text) + 2; }

void api_add_string(api_arena *arena, cJSON *parent, const char *key, const char *text) {
    add_text(arena, parent, key, text, cJSON_String, most_when_quoted(text));
}

void api_add_raw(api_arena *arena, cJSON *parent, const char *key, api_text json) {
    add_text(arena, parent, key, json.text, cJSON_Raw, json.length);
}

static void add_written(api_arena *arena, cJSON *parent, const char *key, const char *start,
                        char *end) {
    *end = '\0';
    api_add_raw(arena, parent, key, (api_text){start, (size_t)(end - start)});
}

/* Ends an array that was written as `[` and then elements, each with a comma after it. */
static void add_list(api_arena *arena, cJSON *parent, const char *key, const char *start,
                     char *end) {
    end -= end[-1] == ',';
    *end = ']';
    add_written(arena, parent, key, start, end + 1);
}

void api_add_cost(api_arena *arena, cJSON *parent, const char *key, double cost) {
    char *text = api_allocate(arena, 1, API_NUMBER_SIZE);
    if (text) {
        add_written(arena, parent, key, text, api_format_cost(text, cost));
    }
}

void api_add_breakdown(api_arena *arena, cJSON *parent, lot_cost cost) {
    cJSON *parts = api_add_object(arena, parent, "cost_breakdown");
    api_add_cost(arena, parts, "fixed", cost.fixed);
    api_add_cost(arena, parts, "purchase", cost.purchase);
    api_add_cost(arena, parts, "carrying", cost.carrying);
}

static char *open_list(api_arena *arena, size_t count, size_t width) {
    char *text = api_allocate(arena, count * width + API_NUMBER_SIZE, 1);
    if (text) {
        *text = '[';
    }
    return text;
}

/* The budget is charged for the room, not for the text, so long lists are measured first. */
static size_t widest_quantity(const lot_quantity *values, size_t count) {
    if (count < 1000) {
        return API_NUMBER_SIZE;
    }
    uint64_t bits = 0;
    bool whole = true;
    for (size_t i = 0; i < count; i++) {
        bits |= (uint64_t)(values[i] < 0 ? -values[i] : values[i]);
        whole &= values[i] % LOT_UNIT == 0;
    }
    char text[API_NUMBER_SIZE];
    return (size_t)(api_format_count(text, bits / LOT_UNIT) - text) + (whole ? 2 : 9);
}

void api_add_quantities(api_arena *arena, cJSON *parent, const char *key,
                        const lot_quantity *values, size_t count) {
    char *const text = open_list(arena, count, widest_quantity(values, count));
    if (text) {
        char *end = text + 1;
        for (size_t i = 0; i < count; i++) {
            end = api_format_quantity(end, values[i]);
            *end++ = ',';
        }
        add_list(arena, parent, key, text, end);
    }
}

void api_add_periods(api_arena *arena, cJSON *parent, const char *key, const uint32_t *periods,
                     size_t count) {
    char *const text = open_list(arena, count, sizeof "1000000");
    if (text) {
        char *end = text + 1;
        for (size_t i = 0; i < count; i++) {
            end = api_format_count(end, periods[i]);
            *end++ = ',';
        }
        add_list(arena, parent, key, text, end);
    }
}

void api_add_costs(api_arena *arena, cJSON *parent, const char *key, const double *costs,
                   size_t count) {
    char *const text = open_list(arena, count, API_NUMBER_SIZE);
    if (text) {
        char *end = text + 1;
        for (size_t i = 0; i < count; i++) {
            end = api_format_cost(end, costs[i]);
            *end++ = ',';
        }
        add_list(arena, parent, key, text, end);
    }
}

/* The keys are the API's own, and need no escapes. */
static size_t most_printed(const cJSON *node) {
    size_t most = (size_t)node->valuedouble + 2;
    for (const cJSON *child = node->child; child; child = child->next) {
        most += strlen(child->string) + 4 + most_printed(child);
    }
    return most;
}

/* Returns the length, or 0 if there is no room. */
static size_t print_into(cJSON *tree, char *out, size_t room) {
    return room <= INT_MAX && cJSON_PrintPreallocated(tree, out, (int)room, false) ? strlen(out)
                                                                                   : 0;
}

api_text api_print(const api_arena *arena, cJSON *tree, char suffix, api_arena *destination) {
    if (arena->failed) {
        return (api_text){0};
    }
    /* cJSON asks for five bytes more than it will use. */
    const size_t room = most_printed(tree) + 8;
    char *text = api_allocate(destination, room, 1);
    size_t length = text ? print_into(tree, text, room) : 0;
    if (length == 0) {
        return (api_text){0};
    }
    if (suffix) {
        text[length++] = suffix;
        text[length] = '\0';
    }
    return (api_text){text, length};
}

api_text api_quote(api_arena *arena, const char *text) {
    return api_print(arena, add_text(arena, NULL, NULL, text, cJSON_String, most_when_quoted(text)),
                     '\0', arena);
}
