#include "api/request/keys.h"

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

#define ITEM(name) .member = 1 + offsetof(lot_item, name)

const api_key_row api_keys[API_KEY_COUNT] = {
    KEY(DEMAND, "demand", OWN, PER_PERIOD, QUANTITY, .field = LOT_FIELD_DEMAND,
        .required_in = API_IN_ITEM, .is_flow = true, ITEM(demand)),
    KEY(FIXED_COST, "fixed_cost", BOTH, SERIES, COST, .field = LOT_FIELD_FIXED_COST),
    KEY(HOLDING_COST, "holding_cost", BOTH, SERIES, COST, .field = LOT_FIELD_HOLDING_COST,
        .is_per_unit = true),
    KEY(UNIT_COST, "unit_cost", BOTH | API_IN_TIER, SERIES, COST, .field = LOT_FIELD_UNIT_COST,
        .is_per_unit = true, .required_in = API_IN_TIER),
    KEY(ID, "id", OWN, SINGLE, ID, ),
    KEY(CARRYING_RATE, "carrying_rate", BOTH, SERIES, COST, .field = LOT_FIELD_CARRYING_RATE),
    KEY(INITIAL_INVENTORY, "initial_inventory", BOTH, SINGLE, QUANTITY,
        .field = LOT_FIELD_INITIAL_INVENTORY, .is_flow = true, ITEM(initial_inventory)),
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
        .field = LOT_FIELD_SCHEDULED_RECEIPTS, .is_flow = true, ITEM(scheduled_receipts)),
    KEY(SAFETY_STOCK, "safety_stock", RULES, SERIES, AMOUNT, .field = LOT_FIELD_SAFETY_STOCK,
        ITEM(safety_stock)),
    KEY(LEAD_TIME, "lead_time", RULES, SINGLE, WHOLE, ITEM(lead_time)),
    KEY(MIN_ORDER, "min_order", RULES, SINGLE, AMOUNT, .field = LOT_FIELD_MIN_ORDER,
        ITEM(min_order)),
    KEY(ORDER_MULTIPLE, "order_multiple", RULES, SINGLE, AMOUNT, .field = LOT_FIELD_ORDER_MULTIPLE,
        ITEM(order_multiple)),
    KEY(CAPACITY, "capacity", RULES, SERIES, LIMIT, .field = LOT_FIELD_CAPACITY, ITEM(capacity)),
    KEY(MAX_INVENTORY, "max_inventory", RULES, SERIES, LIMIT, .field = LOT_FIELD_MAX_INVENTORY,
        ITEM(max_inventory)),
    KEY(NAME, "name", API_IN_ITEM, SINGLE, TEXT, ),
    KEY(ITEMS, "items", API_IN_BATCH, LIST, UNREAD, .required_in = API_IN_BATCH,
        .most = API_MAX_ITEMS),
    KEY(DEFAULTS, "defaults", API_IN_BATCH, SINGLE, NESTED, .inner = API_IN_DEFAULTS),
    KEY(PERIODS, "periods", API_IN_BATCH, PER_PERIOD, LABEL, ),
    KEY(COMPARE, "compare", API_IN_BATCH, LIST, WORD, .most = 100, .words = rules),
    KEY(BRIEF, "brief", API_IN_BATCH, SINGLE, FLAG, ),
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
