/* Reports where the input is at fault. */
#pragma once

#include "solver/lotsize.h"

static inline lot_status lot_refuse(lot_fault *out, lot_status status, lot_fault fault) {
    if (out) {
        *out = fault;
    }
    return status;
}

static inline lot_status lot_refuse_at(lot_fault *out, lot_status status, lot_field field,
                                       size_t period) {
    return lot_refuse(out, status, (lot_fault){.field = field, .period = period});
}
