#include "api/request/suggestion.h"

#include <ctype.h>
#include <string.h>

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

/* What ERPs and textbooks call some keys. Spelling would not lead there. */
static const struct {
    const char *name;
    api_key key;
} other_names[] = {
    {"setup_cost", API_KEY_FIXED_COST},
    {"order_cost", API_KEY_FIXED_COST},
    {"ordering_cost", API_KEY_FIXED_COST},
    {"carrying_cost", API_KEY_HOLDING_COST},
    {"price", API_KEY_UNIT_COST},
    {"unit_price", API_KEY_UNIT_COST},
    {"on_hand", API_KEY_INITIAL_INVENTORY},
    {"stock", API_KEY_INITIAL_INVENTORY},
    {"moq", API_KEY_MIN_ORDER},
    {"pack_size", API_KEY_ORDER_MULTIPLE},
    {"sku", API_KEY_ID},
    {"forecast", API_KEY_DEMAND},
};

/* NULL unless the text is another name for a key, or a slip of the keyboard away from one. */
static const char *nearest_name(const char *text, api_scope scope) {
    for (size_t i = 0; i < sizeof other_names / sizeof *other_names; i++) {
        if (api_keys[other_names[i].key].scopes & scope && api_spells(text, other_names[i].name)) {
            return api_keys[other_names[i].key].name;
        }
    }
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (const api_key_row *row = api_keys; row < api_keys + API_KEY_COUNT; row++) {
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
    return scopes & API_IN_SOLVE    ? "to POST /solve"
           : scopes & API_IN_ITEM   ? "to the items of POST /plan"
           : scopes & API_IN_BATCH  ? "at the top of a request to POST /plan"
           : scopes & API_IN_BREAKS ? "in \"price_breaks\""
                                    : "in a tier of \"price_breaks\"";
}

void api_describe_unknown_key(api_problem *problem, const api_place *place, api_scope scope) {
    char sent[API_EXCERPT_SIZE];
    api_excerpt(place->key, strlen(place->key), sent);
    const api_key elsewhere = api_find_key(place->key, ~0U);
    if (elsewhere < API_KEY_COUNT) {
        api_describe(problem, API_UNKNOWN_FIELD, place, "\"%s\" is not a key here. It belongs %s.",
                     sent, home_of(api_keys[elsewhere].scopes, scope));
    } else if (!nearest_name(place->key, scope)) {
        api_describe(problem, API_UNKNOWN_FIELD, place,
                     "\"%s\" is not a known key; remove it. GET /openapi.json lists the keys.",
                     sent);
    } else {
        api_describe(problem, API_UNKNOWN_FIELD, place,
                     "\"%s\" is not a known key. Did you mean \"%s\"? If not, remove it.", sent,
                     nearest_name(place->key, scope));
    }
}
