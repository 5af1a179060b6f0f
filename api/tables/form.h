/* The named parts of a request for tables, from a form or from a command line. */
#pragma once

#include "api/request/object.h"
#include "api/tables/number_cell.h"

typedef struct {
    const char *name;
    api_text value; /* with a NUL after it */
} api_part;

enum { API_MAX_PARTS = 500 };

typedef enum {
    API_DEMAND_TABLE,
    API_ITEMS_TABLE,
    API_STOCK_TABLE,
    API_RECEIPTS_TABLE,
    API_PRICES_TABLE,
    API_SOURCES_TABLE,
    API_SUPPLIERS_TABLE,
    API_TABLE_COUNT,
} api_table_kind;

extern const char *const api_table_names[API_TABLE_COUNT];

/* API_TABLE_COUNT if it names none. */
api_table_kind api_table_named(const char *name);

/* One `column` field: [table.]role=header. */
typedef struct {
    api_table_kind table; /* API_TABLE_COUNT for any */
    const char *role, *header;
    bool is_used;
} api_column_rule;

/* The two questions that a file may leave open. */
typedef enum { API_DECIMAL_MARK, API_DATE_ORDER } api_question;

typedef struct {
    const char *field;
    const char *answers[2];
} api_question_row;

extern const api_question_row api_questions[2];

typedef struct {
    api_text files[API_TABLE_COUNT];   /* the text is NULL for those not sent */
    const char *values[API_KEY_COUNT]; /* trimmed; NULL if absent or empty */
    api_evidence answers[2];           /* for each api_question; API_SAYS_NOTHING if not given */
    api_column_rule *rules;
    size_t rule_count;
    api_format format;
} api_form;

/* The caller sets the format that holds if no part names one. */
bool api_read_form(const api_reader *reader, const api_part *parts, size_t count, api_form *form);

/* Whether a key holds one number, word or name, so that a cell or a field can give it. */
static inline bool api_fits_a_cell(const api_key_row *row) {
    return row->shape <= API_SERIES && row->type < API_NESTED;
}
