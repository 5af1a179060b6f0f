/* The typed request, which JSON and tables both fill: an object has a field for each of its keys,
 * and a field knows where its values came from. */
#pragma once

#include <string.h>

#include "api/request/keys.h"
#include "api/text/date.h"
#include "api/text/json.h"
#include "solver/catalogue/catalogue.h"

typedef struct api_object api_object;

/* Each has a NUL after it. */
typedef struct {
    api_text json;     /* as it is echoed */
    const char *plain; /* without quotes and escapes */
} api_name;

/* A single value is held like an array of one. */
typedef struct api_field {
    const api_key_row *row;
    api_place place;
    api_origin *origins;  /* of each element, if they came from different cells */
    api_text text;        /* of a JSON array whose elements are read later */
    const char **written; /* each value as JSON text, only if the request is to be printed */
    const struct api_field *before; /* in the order in which the object got them */
    bool is_array;
    bool has_lines; /* it has no values until api_read_lines gives it one for each line */
    size_t count;
    union {
        void *values;
        lot_quantity *quantities; /* API_QUANTITY, API_AMOUNT, API_LIMIT */
        double *numbers;          /* API_COST, API_EXPONENT */
        size_t *choices;          /* API_WHOLE, API_FLAG, and the index of an API_WORD */
        api_moment *moments;      /* API_DATE */
        api_name *names;          /* API_LABEL, API_ID, API_TEXT */
        api_object *objects;      /* API_NESTED */
    };
    lot_line *lines;
    const api_name **line_ids; /* NULL if no line has one */
    int64_t *rests;            /* what rounding took from each quantity; NULL if nothing */
} api_field;

struct api_object {
    api_place place;
    const api_field *fields[API_KEY_COUNT]; /* NULL where a key is absent or null */
    const api_field *last;
};

/* Functions that take a reader return false after setting its problem. If they have set none,
 * memory ran out. */
typedef struct {
    lot_arena *arena;
    api_problem *problem;
    size_t most_periods;
    lot_arena *scratch; /* may be NULL */
} api_reader;

/* An item's events are copied as soon as it is read, and take far less room then. */
static inline api_reader api_reader_for(const api_reader *reader, api_key key) {
    api_reader own = *reader;
    own.arena = key == API_KEY_EVENTS && reader->scratch ? reader->scratch : reader->arena;
    return own;
}

static inline api_place api_element_place(const api_field *field, size_t index) {
    return field->is_array
               ? (api_place){&field->place, NULL, index,
                             field->origins ? field->origins[index] : field->place.origin}
               : field->place;
}
