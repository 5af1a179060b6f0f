/* The named parts of a request for tables, from a form or from a command line. */
#pragma once

#include "api/request/object.h"
#include "api/request/vocabulary.h"
#include "api/tables/values/number_cell.h"

typedef struct {
    const char *name;
    api_text value;      /* with a NUL after it */
    const char *charset; /* may be NULL */
} api_part;

enum { API_MAX_PARTS = 500 };

extern const char *const api_table_names[API_TABLE_COUNT];

/* API_TABLE_COUNT if it names none. */
api_table_kind api_table_named(const char *name);

/* Whether a part of this name is a table or a workbook. */
bool api_is_file_part(const char *name);

/* Whether it is one of the form's own fields that are true or false. */
bool api_is_switch(const char *name);

static inline bool api_is_workbook(api_text file) {
    return file.length >= 4 && memcmp(file.text, "PK\x03\x04", 4) == 0;
}

/* One field of a kind that may be repeated: `column` as [table.]role=header, `where` as
 * [table.]header[!]=values, or `sheet` as [table=]name. */
typedef struct {
    api_table_kind table; /* API_TABLE_COUNT for any */
    const char *name, *value;
    bool is_negated, is_used;
} api_rule;

typedef struct {
    api_rule *list;
    size_t count;
} api_rules;

static inline bool api_rule_covers(const api_rule *rule, api_table_kind kind) {
    return rule->table == kind || rule->table == API_TABLE_COUNT;
}

/* The two questions that a file may leave open. */
typedef enum { API_DECIMAL_MARK, API_DATE_ORDER } api_question;

typedef struct {
    const char *field;
    const char *answers[2];
} api_question_row;

extern const api_question_row api_questions[2];

typedef struct {
    const api_part *files[API_TABLE_COUNT], *workbook; /* NULL for those not sent */
    const char *values[API_KEY_COUNT];                 /* trimmed; NULL if absent or empty */
    api_evidence answers[2]; /* for each api_question; API_SAYS_NOTHING if not given */
    api_rules columns, filters, sheets;
    const char *encoding; /* may be NULL */
    bool by_location, is_strict;
    api_format format;
} api_form;

/* The caller sets the format that holds if no part names one. */
bool api_read_form(const api_reader *reader, const api_part *parts, size_t count, api_form *form);

/* Whether a key holds one number, word or name, so that a cell or a field can give it. */
static inline bool api_fits_a_cell(const api_key_row *row) {
    return row->shape <= API_SERIES && row->type < API_NESTED;
}
