#include "api/request/suggestion.h"

#include <ctype.h>
#include <string.h>

#include "api/request/vocabulary.h"

enum { LONGEST_COMPARED = 40 };

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

/* The fewest letters to add, drop, change or swap with the next. */
static size_t edit_distance(const char *text, const char *name) {
    const size_t rows = strnlen(text, LONGEST_COMPARED);
    const size_t columns = strlen(name);
    size_t edits[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            const int letter = tolower((unsigned char)text[i - 1]);
            const bool swapped = i > 1 && j > 1 && letter == name[j - 2] &&
                                 tolower((unsigned char)text[i - 2]) == name[j - 1];
            const size_t changed =
                swapped ? edits[i - 2][j - 2] + 1 : edits[i - 1][j - 1] + (letter != name[j - 1]);
            edits[i][j] = smaller(changed, 1 + smaller(edits[i - 1][j], edits[i][j - 1]));
        }
    }
    return edits[rows][columns];
}

const char *api_nearest_key(const char *text, unsigned scope) {
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (const api_key_row *row = api_keys; row < api_keys + API_KEY_COUNT; row++) {
        if (row->scopes & scope && api_is_other_name(text, (api_key)(row - api_keys))) {
            return row->name;
        }
        const size_t distance = row->scopes & scope ? edit_distance(text, row->name) : SIZE_MAX;
        if (distance < least && distance <= (strlen(row->name) < 10 ? 1 : 2)) {
            least = distance;
            nearest = row->name;
        }
    }
    return nearest;
}

static const char *home_of(unsigned scopes, api_scope asked_in) {
    if (scopes & API_IN_ITEM && asked_in & (API_IN_BATCH | API_IN_DEFAULTS)) {
        return scopes & API_IN_DEFAULTS ? "in an item or in \"defaults\""
                                        : "in each of the \"items\"";
    }
    if (scopes & (API_IN_SOLVE | API_IN_ITEM) && asked_in & (API_IN_BREAKS | API_IN_TIER)) {
        return scopes & API_IN_TIER ? "in a tier, or beside \"price_breaks\""
                                    : "outside \"price_breaks\"";
    }
    static const char *const homes[] = {"to POST /solve",
                                        "at the top of a request to POST /plan",
                                        "to the items of POST /plan",
                                        "in \"defaults\"",
                                        "in \"price_breaks\"",
                                        "in a tier of \"price_breaks\"",
                                        "in \"calendar\"",
                                        "in a dated line",
                                        "in one of the \"sources\"",
                                        "in one of the \"suppliers\"",
                                        "in one of the \"stockouts\"",
                                        "in one of the \"events\""};
    return scopes & API_IN_ITEM && asked_in > API_IN_TIER ? "in an item"
                                                          : homes[__builtin_ctz(scopes)];
}

void api_describe_unknown_key(api_problem *problem, const api_place *place, api_scope scope) {
    const char *sent = API_SHORT(place->key);
    const api_key elsewhere = api_find_key(place->key, ~0U);
    if (elsewhere < API_KEY_COUNT) {
        api_describe(problem, API_UNKNOWN_FIELD, place, "\"%s\" is not a key here. It belongs %s.",
                     sent, home_of(api_keys[elsewhere].scopes, scope));
    } else if (!api_nearest_key(place->key, scope)) {
        api_describe(problem, API_UNKNOWN_FIELD, place,
                     "\"%s\" is not a known key; remove it. GET /openapi.json lists the keys.",
                     sent);
    } else {
        api_describe(problem, API_UNKNOWN_FIELD, place,
                     "\"%s\" is not a known key. Did you mean \"%s\"? If not, remove it.", sent,
                     api_nearest_key(place->key, scope));
    }
}
