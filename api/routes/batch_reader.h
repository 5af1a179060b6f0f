/* What a batch asks for, whether it came as JSON or as tables. Tables are written as the JSON that
 * they amount to, an item at a time, so there is one reader of requests. */
#ifndef API_ROUTES_INTAKE_H
#define API_ROUTES_INTAKE_H

#include "api/request/suppliers.h"
#include "api/routes/worker.h"

typedef struct {
    api_object request;
    api_batch_terms terms;
    api_suppliers suppliers;
    api_book *book; /* NULL without tables */
    api_text head;  /* of the body that the tables amount to */
    api_pile pile;  /* without tables, an item's text is its request until it is its answer */
} api_intake;

/* Returns false as readers do. */
bool api_take_in(api_task *task, api_intake *intake);

/* One item as it is read. It points into itself, so it must not be moved. */
typedef struct {
    size_t index;
    api_json json;
    api_outcome outcome;
} api_entry;

/* Reads the item, and gives its outcome room. Returns false as readers do. */
bool api_read_entry(api_arena *arena, const api_intake *intake, size_t index, api_entry *entry,
                    api_problem *problem);

/* For an entry that failed, when it was read or later. Without a problem, the draft has no text. */
api_draft api_draft_failed_entry(api_arena *arena, const api_intake *intake, const api_entry *entry,
                                 api_problem *problem);

/* The item as format=request shows it. */
api_draft api_draft_request(api_arena *arena, const api_intake *intake, size_t index);

#endif
