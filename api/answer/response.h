/* Puts the answer to a batch together, around its items' parts. */
#pragma once

#include "api/answer/replay.h"
#include "api/answer/results.h"
#include "api/text/warnings.h"

typedef struct {
    api_code code;
    const api_text *parts; /* the body is these in a row */
    size_t count, length;
    api_format format;
    size_t failed;       /* items */
    const char *summary; /* lines for people, if they were asked for */
} api_answer;

typedef struct {
    const api_results *results;
    const api_batch_terms *terms;
    lot_catalogue_item *const *items; /* those that the grouping has */
    api_text head;                    /* of the request, where that is the answer */
    api_text tables, table_summary;   /* how they were read, in JSON and for people; may be empty */
    api_warnings *warnings;
    const lot_replay *replay;
    bool looks_beyond; /* some item's demand continues, so there is no lower bound */
    bool lacks_stock;  /* a history is planned, and no item has a stock */
    bool summarises, is_strict;
} api_response;

/* The answer lies in the results' arena. Returns false as readers do. */
bool api_assemble(lot_arena *scratch, const api_response *response, api_answer *answer,
                  api_problem *problem);
