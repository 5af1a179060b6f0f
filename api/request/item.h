/* An item of /plan, from its keys to the planner's plain item. */
#pragma once

#include "api/request/lines.h"
#include "api/text/index.h"

/* What the items of a batch share. Any of the pointers may be NULL. */
typedef struct {
    lot_planning_terms planning;
    const lot_calendar *calendar; /* that of `planning` */
    const int *offset;            /* of utc_offset, in minutes */
    const api_object *defaults;
    lot_dated_events events; /* of the defaults */
    const api_field *labels;
    api_index supplier_ids;
    const api_object *suppliers; /* for each of those */
    bool compares; /* even if it names no rule, as suppliers have baselines of their own */
    bool brief;
} api_batch_terms;

/* Reads and checks the top level of a request, but for its suppliers. Faults that show in the
 * defaults alone fail it. */
bool api_read_batch_terms(const api_reader *reader, const api_object *request,
                          api_batch_terms *terms);

/* Checks the object's arrays against the calendar or the labels, if there are any. */
bool api_check_shared_periods(const api_batch_terms *terms, const api_object *object,
                              api_problem *problem);

/* The object tells where each value stood. It points into itself, so it must not be moved. */
typedef struct {
    lot_catalogue_item plain;
    api_object object;
    const api_batch_terms *terms;
    lot_dated_events events; /* its own */
    bool has_failed;         /* it is kept only because its history counts for the others */
} api_item;

static inline api_item *api_item_of(lot_catalogue_item *plain) { return (api_item *)plain; }

/* The caller sets the terms, and fills the object from JSON or from tables. This checks the item's
 * own keys, gives it the defaults, and reads its history. */
bool api_take_defaults(const api_reader *reader, api_item *item);

/* After that: checks how its keys go together, and fills the plain item. If it fails, that still
 * has the history, and has its other keys if only its demand, open orders or lots are at fault. */
bool api_complete_item(const api_reader *reader, api_item *item);

/* Each is NULL if there is none. */
const api_name *api_supplier_of(const api_item *item, size_t source);
const api_name *api_id_of_open_order(const api_item *item, size_t line);

/* For a result whose status is not LOT_OK. It sets no problem if the work was ended. */
void api_describe_item_fault(const api_item *item, const lot_item_result *result,
                             api_problem *problem);
