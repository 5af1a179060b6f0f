/* Turns the solver's code, field and period into a message and a pointer. */
#pragma once

#include "api/request/object.h"

/* Sets no problem for LOT_NO_MEMORY and LOT_STOPPED, which are not about the request. */
void api_describe_fault(const api_object *object, lot_status status, const lot_fault *fault,
                        api_problem *problem);
