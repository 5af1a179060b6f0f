/* Checks the sizes and the quantities of an item, or says which of them is at fault. */
#ifndef SOLVER_RULES_ITEM_CHECK_H
#define SOLVER_RULES_ITEM_CHECK_H

#include "solver/lotsize.h"

lot_status lot_check_item(const lot_item *item, lot_fault *fault);

#endif
