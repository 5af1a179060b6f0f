/* Fills the typed request of a batch, from JSON or from tables. All that follows sees only that. */
#pragma once

#include "api/request/suppliers.h"
#include "api/routes/worker.h"
#include "api/tables/items/table_set.h"

typedef struct {
    api_object request;
    api_batch_terms terms;
    api_style style;
    api_warnings warnings;
    size_t item_count;
    /* Where the items wait until a thread reads them: one of the two is NULL. */
    api_table_set *set;
    api_text *item_texts;
} api_batch_request;

/* Reads all but the items. Returns false as readers do. */
bool api_read_batch(api_task *task, api_batch_request *batch);

/* Reads an item, which keeps nothing in `scratch`. Returns false as readers do; the
 * item's object then still has its id and its name, if those could be read. */
bool api_read_item(const api_reader *reader, lot_arena *scratch, const api_batch_request *batch,
                   size_t index, api_item *item);

/* The item as format=request shows it. If a cell makes no value, it is one that /plan fails too. */
api_fragment api_print_item(lot_arena *arena, const api_batch_request *batch, size_t index);

/* Sets what the answer says of the request itself. False if memory ran out. */
bool api_describe_request(api_task *task, const api_batch_request *batch, api_response *response);
