/* What both routes make of their fields: the solver's input. */
#pragma once

#include "api/request/object.h"

/* Each gives zeros if the key is absent. */
lot_series api_series(const api_object *object, api_key key);
lot_levels api_levels(const api_object *object, api_key key);
size_t api_choice(const api_object *object, api_key key);

/* NULL if the key is absent. */
const api_name *api_name_of(const api_object *object, api_key key);

/* Makes the plain item of the object's keys, but for its periods, sources and stockouts. The item
 * points into the object's fields. If memory runs out, it marks the arena. */
void api_bind(lot_arena *arena, const api_object *object, lot_catalogue_item *item);

/* `demand` or `cumulative_demand`, whichever the object has. */
const api_field *api_demand(const api_object *object);

/* The first array in the object, price tiers included, that is per period and has another length
 * than `periods`; NULL if there is none. */
const api_field *api_find_other_length(const api_object *object, size_t periods);

/* `source` names the key that sets the number of periods. */
bool api_check_lengths(const api_object *object, size_t periods, const char *source,
                       api_problem *problem);

bool api_check_not_both(const api_object *object, api_key first, api_key second,
                        api_problem *problem);

bool api_check_exclusive(const api_object *object, api_problem *problem);
bool api_check_has_price(const api_object *object, api_problem *problem);

/* Sets the problem, and returns false. */
bool api_refuse_without_calendar(const api_field *field, api_problem *problem);

/* Gives the object each key of `from` for which it has neither a value nor a key that excludes it.
 */
void api_inherit(api_object *object, const api_object *from);

/* The costs point into `object` and `tiers`, which has room for LOT_MAX_TIERS if there are price
 * breaks. */
lot_costs api_costs(const api_object *object, lot_tier *tiers);

/* Checks how the keys of one problem or item go together. */
bool api_check_terms(const api_object *object, api_problem *problem);
