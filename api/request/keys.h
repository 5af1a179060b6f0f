/* Every request key, described once. */
#pragma once

#include "api/text/text.h"

typedef enum {
    API_KEY_DEMAND,
    API_KEY_FIXED_COST,
    API_KEY_HOLDING_COST,
    API_KEY_UNIT_COST,
    API_KEY_ID,
    API_KEY_CARRYING_RATE,
    API_KEY_INITIAL_INVENTORY,
    API_KEY_PRICE_BREAKS,
    API_KEY_CUMULATIVE_DEMAND,
    API_KEY_BASE_COST,
    API_KEY_SCALE_EXPONENT,
    API_KEY_OPERATORS,
    API_KEY_ALLOW_COVERED_START,
    API_KEY_METHOD,
    API_KEY_EXPLAIN,
    API_KEY_SCHEDULED_RECEIPTS,
    API_KEY_SAFETY_STOCK,
    API_KEY_LEAD_TIME,
    API_KEY_MIN_ORDER,
    API_KEY_ORDER_MULTIPLE,
    API_KEY_CAPACITY,
    API_KEY_MAX_INVENTORY,
    API_KEY_NAME,
    API_KEY_LOCATION,
    API_KEY_LEAD_TIME_DAYS,
    API_KEY_LEAD_TIME_WORKING_DAYS,
    API_KEY_ANNUAL_CARRYING_RATE,
    API_KEY_MAX_ORDER,
    API_KEY_SUPPLIER,
    API_KEY_SOURCES,
    API_KEY_LOST_SALES,
    API_KEY_EXPIRING_STOCK,
    API_KEY_EXPEDITE_WITHIN,
    API_KEY_DEMAND_CONTINUES,
    API_KEY_HISTORY,
    API_KEY_STOCKOUTS,
    API_KEY_GROUP,
    API_KEY_DEMAND_SD,
    API_KEY_FILL_RATE,
    API_KEY_SHORTAGE_COST,
    API_KEY_LEAD_TIME_SD_DAYS,
    API_KEY_DISCONTINUED,
    API_KEY_EVENTS,
    API_KEY_FACTOR,
    API_KEY_FROM_DAY,
    API_KEY_TO_DAY,
    API_KEY_ITEMS,
    API_KEY_DEFAULTS,
    API_KEY_PERIODS,
    API_KEY_COMPARE,
    API_KEY_BRIEF,
    API_KEY_KIND,
    API_KEY_TIERS,
    API_KEY_FROM,
    API_KEY_CALENDAR,
    API_KEY_START,
    API_KEY_END,
    API_KEY_PERIOD_LENGTH,
    API_KEY_WEEK_START,
    API_KEY_WORKING_DAYS,
    API_KEY_HOLIDAYS,
    API_KEY_UTC_OFFSET,
    API_KEY_REVIEW_DAYS,
    API_KEY_DATE,
    API_KEY_PERIOD,
    API_KEY_QUANTITY,
    API_KEY_SUPPLIERS,
    API_KEY_EFFORT,
    API_KEY_REPLAY,
    API_KEY_DUE_ONLY,
    API_KEY_MIN_VALUE,
    API_KEY_SMALL_ORDER_FEE,
    API_KEY_COUNT,
} api_key;

/* The kinds of object that hold keys. */
typedef enum {
    API_IN_SOLVE = 1 << 0,
    API_IN_BATCH = 1 << 1,
    API_IN_ITEM = 1 << 2,
    API_IN_DEFAULTS = 1 << 3,
    API_IN_BREAKS = 1 << 4,
    API_IN_TIER = 1 << 5,
    API_IN_CALENDAR = 1 << 6,
    API_IN_LINE = 1 << 7,
    API_IN_SOURCE = 1 << 8,
    API_IN_SUPPLIER = 1 << 9,
    API_IN_STOCKOUT = 1 << 10,
    API_IN_EVENT = 1 << 11,
} api_scope;

typedef enum {
    API_SINGLE,
    API_SERIES,     /* one value for every period, or an array with one per period */
    API_PER_PERIOD, /* an array with one value per period */
    API_LIST,       /* any other array */
} api_shape;

typedef enum {
    /* The numbers come first, and of those the ones with a fast path. */
    API_QUANTITY, /* of either sign */
    API_AMOUNT,   /* a quantity of at least 0 */
    API_LIMIT,    /* an amount, or null in an array for none */
    API_COST,
    API_EXPONENT,
    API_WHOLE,
    API_FLAG,
    API_WORD,
    API_DATE,
    API_LABEL,
    API_ID,
    API_TEXT,
    API_NESTED,
    API_UNREAD, /* left for the route to read */
} api_type;

/* Keys that say one thing in different ways. An object has one of them at most, and its own one
 * replaces any that it would inherit. */
typedef enum {
    API_NOT_EXCLUSIVE,
    API_CARRYING,
    API_LEAD_TIME,
    API_SERVICE_AIM,
    API_EXCLUSIVE_COUNT
} api_exclusive_keys;

typedef struct {
    const char *name;
    unsigned scopes;
    api_shape shape;
    api_type type;
    lot_field field;          /* what the solver calls it */
    unsigned required_in;     /* scopes */
    size_t most;              /* the longest API_LIST */
    const char *const *words; /* for API_WORD; ends with NULL */
    size_t member;            /* 1 + where api_bind puts it in lot_catalogue_item; 0 for nowhere */
    bool takes_lines;         /* on /plan it may be a list of {date or period, quantity} */
    bool needs_calendar;
    api_exclusive_keys exclusive;
    api_scope inner; /* for API_NESTED */
} api_key_row;

enum { API_MAX_ITEMS = 100000 };

extern const api_key_row api_keys[API_KEY_COUNT];

/* Whether `text` is `name` in any letter case, with each `_` kept, dropped or written as `-`. */
bool api_spells(const char *text, const char *name);

/* Whether `text` spells one of `names`, which have spaces between them. `names` may be NULL. */
bool api_spells_one_of(const char *text, const char *names);

/* API_KEY_COUNT if there is none. */
api_key api_find_key(const char *text, unsigned scopes);

/* Of the answer. The last is the request that some tables amount to. */
typedef enum { API_JSON, API_CSV, API_XLSX, API_REQUEST } api_format;
