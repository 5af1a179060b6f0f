/* A run of bytes, and what all code that reads or writes text needs. */
#pragma once

#include <string.h>

#include "api/memory/budget.h"
#include "api/text/problem.h"
#include "solver/lotsize.h"

typedef struct {
    const char *text;
    size_t length;
} api_text;

static inline api_text api_text_of(const char *text) { return (api_text){text, strlen(text)}; }

/* With a NUL after it. NULL if memory ran out. */
static inline char *api_copy_text(lot_arena *arena, api_text text) {
    char *copy = lot_new(arena, text.length + 1, 1);
    if (copy) {
        memcpy(copy, text.text, text.length);
        copy[text.length] = '\0';
    }
    return copy;
}
