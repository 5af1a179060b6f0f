#include "api/keys.h"

#include <string.h>

enum {
    RULES = API_IN_ITEM | API_IN_DEFAULTS,
    BOTH = API_IN_SOLVE | RULES,
    OWN = API_IN_SOLVE | API_IN_ITEM,
};

/* Each list is in the order of the enum that it stands for. */
static const char *const operators[] = {"+", "*", "^", NULL};
static const char *const methods[] = {"auto", "scan", NULL};
static const char *const kinds[] = {"incremental", "all_units", NULL};
static const char *const rules[] = {"lot_for_lot", "silver_meal", "least_unit_cost",
                                    "part_period", "groff",       NULL};

#define KEY(id, text, where, its_shape, its_type, ...)                                             \
    [API_KEY_##id] = {.name = text,                                                                \
                      .scopes = where,                                                             \
                      .shape = API_##its_shape,                                                    \
                      .type = API_##its_type,                                                      \
                      __VA_ARGS__}

const api_key_row api_keys[API_KEY_COUNT] = {
    KEY(DEMAND, "demand", OWN, PER_PERIOD, QUANTITY, .field = LOT_FIELD_DEMAND,
        .required_in = API_IN_ITEM),
    KEY(FIXED_COST, "fixed_cost", BOTH, SERIES, COST, .field = LOT_FIELD_FIXED_COST),
    KEY(HOLDING_COST, "holding_cost", BOTH, SERIES, COST, .field = LOT_FIELD_HOLDING_COST),
    KEY(UNIT_COST, "unit_cost", BOTH | API_IN_TIER, SERIES, COST, .field = LOT_FIELD_UNIT_COST,
        .required_in = API_IN_TIER),
    KEY(ID, "id", OWN, SINGLE, ID, ),
    KEY(CARRYING_RATE, "carrying_rate", BOTH, SERIES, COST, .field = LOT_FIELD_CARRYING_RATE),
    KEY(INITIAL_INVENTORY, "initial_inventory", BOTH, SINGLE, QUANTITY,
        .field = LOT_FIELD_INITIAL_INVENTORY),
    KEY(PRICE_BREAKS, "price_breaks", BOTH, SINGLE, NESTED, .inner = API_IN_BREAKS),
    KEY(CUMULATIVE_DEMAND, "cumulative_demand", API_IN_SOLVE, PER_PERIOD, QUANTITY,
        .field = LOT_FIELD_DEMAND),
    KEY(BASE_COST, "base_cost", API_IN_SOLVE, SERIES, COST, .field = LOT_FIELD_BASE_COST),
    KEY(SCALE_EXPONENT, "scale_exponent", API_IN_SOLVE, SERIES, EXPONENT,
        .field = LOT_FIELD_SCALE_EXPONENT),
    KEY(OPERATORS, "operators", API_IN_SOLVE, LIST, WORD, .field = LOT_FIELD_OPERATORS,
        .most = LOT_MAX_SCAN_PERIODS - 1, .words = operators),
    KEY(ALLOW_COVERED_START, "allow_covered_start", API_IN_SOLVE, SINGLE, FLAG,
        .field = LOT_FIELD_ALLOW_COVERED_START),
    KEY(METHOD, "method", API_IN_SOLVE, SINGLE, WORD, .words = methods),
    KEY(EXPLAIN, "explain", API_IN_SOLVE, SINGLE, FLAG, ),
    KEY(SCHEDULED_RECEIPTS, "scheduled_receipts", RULES, PER_PERIOD, AMOUNT,
        .field = LOT_FIELD_SCHEDULED_RECEIPTS),
    KEY(SAFETY_STOCK, "safety_stock", RULES, SERIES, AMOUNT, .field = LOT_FIELD_SAFETY_STOCK),
    KEY(LEAD_TIME, "lead_time", RULES, SINGLE, WHOLE, ),
    KEY(MIN_ORDER, "min_order", RULES, SINGLE, AMOUNT, .field = LOT_FIELD_MIN_ORDER),
    KEY(ORDER_MULTIPLE, "order_multiple", RULES, SINGLE, AMOUNT, .field = LOT_FIELD_ORDER_MULTIPLE),
    KEY(CAPACITY, "capacity", RULES, SERIES, LIMIT, .field = LOT_FIELD_CAPACITY),
    KEY(MAX_INVENTORY, "max_inventory", RULES, SERIES, LIMIT, .field = LOT_FIELD_MAX_INVENTORY),
    KEY(ITEMS, "items", API_IN_BATCH, LIST, UNREAD, .required_in = API_IN_BATCH,
        .most = API_MAX_ITEMS),
    KEY(DEFAULTS, "defaults", API_IN_BATCH, SINGLE, NESTED, .inner = API_IN_DEFAULTS),
    KEY(PERIODS, "periods", API_IN_BATCH, PER_PERIOD, LABEL, ),
    KEY(COMPARE, "compare", API_IN_BATCH, LIST, WORD, .most = 100, .words = rules),
    KEY(KIND, "kind", API_IN_BREAKS, SINGLE, WORD, .required_in = API_IN_BREAKS, .words = kinds),
    KEY(TIERS, "tiers", API_IN_BREAKS, LIST, NESTED, .required_in = API_IN_BREAKS,
        .most = LOT_MAX_TIERS, .inner = API_IN_TIER),
    KEY(FROM, "from", API_IN_TIER, SINGLE, AMOUNT, .required_in = API_IN_TIER),
};

static char lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }

bool api_spells(const char *text, const char *name) {
    for (; *name; name++) {
        if (*name == '_') {
            text += *text == '_' || *text == '-';
        } else if (lower(*text++) != *name) {
            return false;
        }
    }
    return *text == '\0';
}

api_key api_find_key(const char *text, unsigned scopes) {
    api_key key = 0;
    while (key < API_KEY_COUNT &&
           !(api_keys[key].scopes & scopes && api_spells(text, api_keys[key].name))) {
        key++;
    }
    return key;
}

enum { LONGEST_COMPARED = 40 };

/* The fewest letters to add, drop or change. */
static size_t edit_distance(const char *text, const char *name) {
    const size_t length = strlen(name);
    size_t row[LONGEST_COMPARED + 1] = {0};
    for (size_t j = 0; j <= length; j++) {
        row[j] = j;
    }
    for (size_t i = 0; text[i] && i < LONGEST_COMPARED; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t changed = diagonal + (lower(text[i]) != name[j - 1]);
            const size_t stepped = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = changed < stepped ? changed : stepped;
        }
    }
    return row[length];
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

static const char *nearest_name(const char *text, api_scope scope) {
    for (size_t i = 0; i < sizeof other_names / sizeof *other_names; i++) {
        if (api_keys[other_names[i].key].scopes & scope && api_spells(text, other_names[i].name)) {
            return api_keys[other_names[i].key].name;
        }
    }
    const char *nearest = "";
    size_t least = SIZE_MAX;
    for (const api_key_row *row = api_keys; row < api_keys + API_KEY_COUNT; row++) {
        const size_t distance = row->scopes & scope ? edit_distance(text, row->name) : SIZE_MAX;
        if (distance < least) {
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
    } else {
        api_describe(problem, API_UNKNOWN_FIELD, place,
                     "\"%s\" is not a known key. Did you mean \"%s\"? If not, remove it.", sent,
                     nearest_name(place->key, scope));
    }
}
