/* An item's history, by the periods of a calendar that are counted back from its start. */
#pragma once

#include "solver/catalogue/item.h"

/* Whether some day of the period that lies `back` is known. */
bool lot_is_period_known(const lot_calendar *calendar, const lot_catalogue_item *item, size_t back);

/* The sales of the `count` periods from that one on; NaN where they are not known. Returns whether
 * it has sold before them. */
bool lot_list_period_sales(const lot_calendar *calendar, const lot_catalogue_item *item,
                           size_t back, size_t count, double *sales);
