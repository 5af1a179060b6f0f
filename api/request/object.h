/* A JSON object once it is read: a field for each key that it has. */
#ifndef API_OBJECT_H
#define API_OBJECT_H

#include "api/request/keys.h"
#include "api/text/json.h"

typedef struct api_object api_object;

/* Each has a NUL after it. */
typedef struct {
    api_text json;     /* as it is echoed */
    const char *plain; /* without quotes and escapes */
} api_name;

/* A single value is held like an array of one. */
typedef struct {
    const api_key_row *row;
    api_place place;
    api_json json;
    bool is_array;
    size_t count;
    union {
        void *values;
        lot_quantity *quantities; /* API_QUANTITY, API_AMOUNT, API_LIMIT */
        double *numbers;          /* API_COST, API_EXPONENT */
        size_t *choices;          /* API_WHOLE, API_FLAG, and the index of an API_WORD */
        api_name *names;          /* API_LABEL, API_ID, API_TEXT */
        api_object *objects;      /* API_NESTED */
    };
    int64_t *rests; /* what rounding took from each quantity; NULL if nothing */
} api_field;

struct api_object {
    api_place place;
    const api_field *fields[API_KEY_COUNT]; /* NULL where a key is absent or null */
};

/* Functions that take a reader return false after setting its problem. If they have set none,
 * memory ran out. */
typedef struct {
    api_arena *arena;
    api_problem *problem;
    size_t most_periods;
} api_reader;

static inline api_place api_element_place(const api_field *field, size_t index) {
    return field->is_array ? (api_place){&field->place, NULL, index} : field->place;
}

#endif
