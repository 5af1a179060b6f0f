#include "api/request/keys.h"

#include <string.h>

#include "solver/catalogue/catalogue.h"

enum {
    RULES = API_IN_ITEM | API_IN_DEFAULTS,
    BOTH = API_IN_SOLVE | RULES,
    OWN = API_IN_SOLVE | API_IN_ITEM,
    BUYING = RULES | API_IN_SOURCE,
    PRICING = BOTH | API_IN_SOURCE,
    DAYS = API_IN_STOCKOUT | API_IN_EVENT,
};

/* Each list is in the order of the enum that it stands for. */
static const char *const operators[] = {"+", "*", "^", NULL};
static const char *const methods[] = {"auto", "scan", NULL};
static const char *const kinds[] = {"incremental", "all_units", NULL};
static const char *const lengths[] = {"day", "week", "month", NULL};
static const char *const weekdays[] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun", NULL};
static const char *const rules[] = {"lot_for_lot", "silver_meal", "least_unit_cost",
                                    "part_period", "groff",       NULL};

#define KEY(id, text, where, its_shape, its_type, ...)                                             \
    [API_KEY_##id] = {.name = text,                                                                \
                      .scopes = where,                                                             \
                      .shape = API_##its_shape,                                                    \
                      .type = API_##its_type,                                                      \
                      __VA_ARGS__}

/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define ITEM(name) .member = (1 + offsetof(lot_catalogue_item, name))

const api_key_row api_keys[API_KEY_COUNT] = {
    KEY(DEMAND, "demand", OWN, PER_PERIOD, QUANTITY, .field = LOT_FIELD_DEMAND, .takes_lines = true,
        ITEM(demand)),
    KEY(FIXED_COST, "fixed_cost", PRICING | API_IN_SUPPLIER, SERIES, COST,
        .field = LOT_FIELD_FIXED_COST, ITEM(terms.fixed_cost)),
    KEY(HOLDING_COST, "holding_cost", BOTH, SERIES, COST, .field = LOT_FIELD_HOLDING_COST,
        .exclusive = API_CARRYING, ITEM(holding_cost)),
    KEY(UNIT_COST, "unit_cost", PRICING | API_IN_TIER, SERIES, COST, .field = LOT_FIELD_UNIT_COST,
        .required_in = API_IN_TIER, ITEM(terms.unit_cost)),
    KEY(ID, "id", OWN | API_IN_LINE | API_IN_SUPPLIER, SINGLE, ID, .required_in = API_IN_SUPPLIER,
        ITEM(id)),
    KEY(CARRYING_RATE, "carrying_rate", BOTH, SERIES, COST, .field = LOT_FIELD_CARRYING_RATE,
        .exclusive = API_CARRYING, ITEM(carrying_rate)),
    KEY(INITIAL_INVENTORY, "initial_inventory", BOTH, SINGLE, QUANTITY,
        .field = LOT_FIELD_INITIAL_INVENTORY, ITEM(initial_inventory)),
    KEY(PRICE_BREAKS, "price_breaks", PRICING, SINGLE, NESTED, .inner = API_IN_BREAKS),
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
        .field = LOT_FIELD_SCHEDULED_RECEIPTS, .takes_lines = true, ITEM(open_orders)),
    KEY(SAFETY_STOCK, "safety_stock", RULES, SERIES, AMOUNT, .field = LOT_FIELD_SAFETY_STOCK,
        ITEM(safety_stock)),
    KEY(LEAD_TIME, "lead_time", BUYING, SINGLE, WHOLE, .exclusive = API_LEAD_TIME,
        ITEM(terms.lead_time)),
    KEY(MIN_ORDER, "min_order", BUYING, SINGLE, AMOUNT, .field = LOT_FIELD_MIN_ORDER,
        ITEM(terms.min_order)),
    KEY(ORDER_MULTIPLE, "order_multiple", BUYING, SINGLE, AMOUNT, .field = LOT_FIELD_ORDER_MULTIPLE,
        ITEM(terms.order_multiple)),
    KEY(CAPACITY, "capacity", BUYING, SERIES, LIMIT, .field = LOT_FIELD_CAPACITY,
        ITEM(terms.capacity)),
    KEY(MAX_INVENTORY, "max_inventory", RULES, SERIES, LIMIT, .field = LOT_FIELD_MAX_INVENTORY,
        ITEM(max_inventory)),
    KEY(NAME, "name", API_IN_ITEM | API_IN_EVENT, SINGLE, TEXT, ),
    KEY(LOCATION, "location", RULES, SINGLE, ID, ITEM(location)),
    KEY(LEAD_TIME_DAYS, "lead_time_days", BUYING, SINGLE, WHOLE, .exclusive = API_LEAD_TIME,
        .needs_calendar = true, ITEM(terms.lead_time)),
    KEY(LEAD_TIME_WORKING_DAYS, "lead_time_working_days", BUYING, SINGLE, WHOLE,
        .exclusive = API_LEAD_TIME, .needs_calendar = true, ITEM(terms.lead_time)),
    KEY(ANNUAL_CARRYING_RATE, "annual_carrying_rate", RULES, SERIES, COST,
        .field = LOT_FIELD_CARRYING_RATE, .exclusive = API_CARRYING, .needs_calendar = true,
        ITEM(annual_carrying_rate)),
    KEY(MAX_ORDER, "max_order", BUYING, SINGLE, AMOUNT, .field = LOT_FIELD_MAX_ORDER,
        ITEM(terms.max_order)),
    KEY(SUPPLIER, "supplier", BUYING, SINGLE, ID, .required_in = API_IN_SOURCE,
        ITEM(terms.supplier)),
    KEY(SOURCES, "sources", RULES, LIST, NESTED, .field = LOT_FIELD_SOURCES,
        .most = LOT_MAX_SOURCES, .inner = API_IN_SOURCE),
    KEY(LOST_SALES, "lost_sales", RULES, SINGLE, FLAG, ITEM(lost_sales)),
    KEY(EXPIRING_STOCK, "expiring_stock", RULES, LIST, AMOUNT, .field = LOT_FIELD_EXPIRING_STOCK,
        .takes_lines = true, ITEM(expiring_stock)),
    KEY(EXPEDITE_WITHIN, "expedite_within", RULES, SINGLE, WHOLE, ITEM(expedite_within)),
    KEY(DEMAND_CONTINUES, "demand_continues", RULES, SINGLE, FLAG, ITEM(demand_continues)),
    KEY(HISTORY, "history", API_IN_ITEM, LIST, QUANTITY, .takes_lines = true,
        .needs_calendar = true, .most = LOT_MAX_ITEM_PERIODS, ITEM(history)),
    KEY(STOCKOUTS, "stockouts", RULES, LIST, NESTED, .needs_calendar = true,
        .most = LOT_MAX_ITEM_PERIODS, .inner = API_IN_STOCKOUT),
    KEY(GROUP, "group", RULES, SINGLE, ID, ITEM(group)),
    KEY(DEMAND_SD, "demand_sd", RULES, SERIES, COST, .field = LOT_FIELD_DEMAND_SD, ITEM(demand_sd)),
    KEY(FILL_RATE, "fill_rate", RULES, SINGLE, COST, .field = LOT_FIELD_FILL_RATE,
        .exclusive = API_SERVICE_AIM, ITEM(fill_rate)),
    KEY(SHORTAGE_COST, "shortage_cost", RULES, SINGLE, COST, .field = LOT_FIELD_SHORTAGE_COST,
        .exclusive = API_SERVICE_AIM, ITEM(shortage_cost)),
    KEY(LEAD_TIME_SD_DAYS, "lead_time_sd_days", BUYING, SINGLE, COST, .needs_calendar = true,
        ITEM(terms.lead_time_sd_days)),
    KEY(DISCONTINUED, "discontinued", RULES, SINGLE, FLAG, ITEM(discontinued)),
    KEY(EVENTS, "events", RULES, LIST, NESTED, .needs_calendar = true, .most = LOT_MAX_ITEM_PERIODS,
        .inner = API_IN_EVENT),
    KEY(FACTOR, "factor", API_IN_EVENT, SINGLE, COST, ),
    KEY(FROM_DAY, "from", DAYS, SINGLE, DATE, .required_in = DAYS),
    KEY(TO_DAY, "to", DAYS, SINGLE, DATE, .required_in = DAYS),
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
    KEY(CALENDAR, "calendar", API_IN_BATCH, SINGLE, NESTED, .inner = API_IN_CALENDAR),
    KEY(START, "start", API_IN_CALENDAR, SINGLE, DATE, .required_in = API_IN_CALENDAR),
    KEY(END, "end", API_IN_CALENDAR, SINGLE, DATE, .required_in = API_IN_CALENDAR),
    KEY(PERIOD_LENGTH, "period", API_IN_CALENDAR, SINGLE, WORD, .words = lengths),
    KEY(WEEK_START, "week_start", API_IN_CALENDAR, SINGLE, WORD, .words = weekdays),
    KEY(WORKING_DAYS, "working_days", API_IN_CALENDAR, LIST, WORD, .most = 100, .words = weekdays),
    KEY(HOLIDAYS, "holidays", API_IN_CALENDAR, LIST, DATE, .most = 100000),
    KEY(UTC_OFFSET, "utc_offset", API_IN_CALENDAR, SINGLE, TEXT, ),
    KEY(REVIEW_DAYS, "review_days", API_IN_CALENDAR, SINGLE, WHOLE, ),
    KEY(DATE, "date", API_IN_LINE, SINGLE, DATE, ),
    KEY(PERIOD, "period", API_IN_LINE, SINGLE, WHOLE, ),
    KEY(QUANTITY, "quantity", API_IN_LINE, SINGLE, QUANTITY, .required_in = API_IN_LINE),
    KEY(SUPPLIERS, "suppliers", API_IN_BATCH, LIST, UNREAD, .most = API_MAX_ITEMS),
    KEY(EFFORT, "effort", API_IN_BATCH, SINGLE, COST, ),
    KEY(REPLAY, "replay", API_IN_BATCH, SINGLE, WHOLE, ),
    KEY(DUE_ONLY, "due_only", API_IN_BATCH, SINGLE, FLAG, ),
    KEY(MIN_VALUE, "min_value", API_IN_SUPPLIER, SINGLE, COST, ),
    KEY(SMALL_ORDER_FEE, "small_order_fee", API_IN_SUPPLIER, SINGLE, COST, ),
};

static char lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }

bool api_spells(const char *text, const char *name) {
    for (; *name > ' '; name++) {
        if (*name == '_') {
            text += *text == '_' || *text == '-';
        } else if (lower(*text++) != *name) {
            return false;
        }
    }
    return *text == '\0';
}

bool api_spells_one_of(const char *text, const char *names) {
    while (names && !api_spells(text, names)) {
        names = strchr(names, ' ');
        names = names ? names + 1 : NULL;
    }
    return names != NULL;
}

api_key api_find_key(const char *text, unsigned scopes) {
    api_key key = 0;
    while (key < API_KEY_COUNT &&
           !(api_keys[key].scopes & scopes && api_spells(text, api_keys[key].name))) {
        key++;
    }
    return key;
}
