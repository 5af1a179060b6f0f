/* What ERPs and textbooks call things, in headers and in cells. */
#pragma once

#include "api/request/keys.h"

typedef enum {
    API_DEMAND_TABLE,
    API_ITEMS_TABLE,
    API_HISTORY_TABLE,
    API_STOCKOUTS_TABLE,
    API_STOCK_TABLE,
    API_RECEIPTS_TABLE,
    API_PRICES_TABLE,
    API_SOURCES_TABLE,
    API_SUPPLIERS_TABLE,
    API_EVENTS_TABLE, /* last, as only those before it make items or give them keys */
    API_TABLE_COUNT,
} api_table_kind;

/* What a column holds: a key, or one of these. API_KEY_DEMAND is a period of a wide table. */
typedef unsigned api_role;
enum {
    API_ROLE_ITEM = API_KEY_COUNT,
    API_ROLE_EXPIRES,
    API_ROLE_DELIVERED,
    API_ROLE_PRICE_UNIT,
    API_ROLE_YEAR,
    API_ROLE_IGNORE,
    API_ROLE_COUNT
};

/* Of several columns for one role, the highest wins. A name with a round rank is common enough to
 * hold whatever the cells are, and two such columns are a question. The others need cells that fit,
 * and a tie is only a warning. */
typedef enum {
    API_NO_MATCH = 0,
    API_GUESS = 1,
    API_VAGUE = 2,
    API_PLAUSIBLE = 3,
    API_WEAK = 10,
    API_FAIR = 11,
    API_GOOD = 12,
    API_STRONG = 20,
    API_PREFERRED = 21,
    API_EXACT = 30,
    API_GIVEN = 40,
} api_rank;

static inline bool api_is_common(api_rank rank) { return rank >= API_WEAK && rank % API_WEAK == 0; }

/* What a word says besides a role. */
typedef enum {
    API_NO_HINT,
    API_HARMLESS,
    API_MONEY,
    API_STATUS,
    API_EXCLUDING_FLAG, /* where it is set, the row should not count */
    API_UNIT,
    API_CURRENCY,
    API_REORDER_LEVEL,
    API_PAST_DUE,
    API_ON_ORDER,
    API_NOT_FREE, /* stock that is reserved or blocked */
    API_NET,      /* a quantity that is open, or stock that is free */
    API_ORDER_DATE,
    API_CLOSING_DATE,
    API_PRICE, /* which may be the selling price */
    API_BARCODE,
    API_IN_WEEKS,
    API_IN_MONTHS,
    API_SUMMARY,
    /* The rest are found in cells, or within headers. */
    API_TOTAL_WORD,
    API_OPEN_WORD,
    API_CLOSED_WORD,
    API_VOID_WORD,
    API_YES_WORD,
    API_NO_WORD,
    API_PIECE_WORD,
    API_MEASURE_WORD,
    API_PACK_WORD,
    API_DAY_WORD,
    API_WEEK_WORD,
    API_MONTH_WORD,
    API_QUARTER_WORD,
} api_hint;

typedef struct {
    api_role role;
    api_rank rank;
    api_hint hint;
    unsigned tables; /* a bit for each kind */
    /* With spaces between, as api_fold_word leaves a text. A _ is for the eye, and a * stands for
     * any letters. */
    const char *names;
} api_term;

/* It ends with a term without names. */
extern const api_term api_vocabulary[];

/* `word` is from api_fold_word. Only names with a * count, or only those without. */
bool api_is_named(const api_term *term, const char *word, bool by_pattern);

/* Whether the text is one of the words with that hint. */
bool api_is_word(api_text text, api_hint hint);

bool api_is_other_name(const char *text, api_key key);
