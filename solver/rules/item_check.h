/* Checks the sizes and the quantities of an item, or says which of them is at fault. */
#pragma once

#include "solver/lotsize.h"

lot_status lot_check_item(const lot_item *item, lot_fault *fault);
