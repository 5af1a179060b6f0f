/* An item's rows of prices and of sources as its part of a /plan body. */
#ifndef API_TABLES_BUYING_BODY_H
#define API_TABLES_BUYING_BODY_H

#include "api/tables/cell_values.h"

typedef struct {
    const api_table *prices, *sources;
    size_t first_price, first_source; /* rows; 0 for none */
    const char *supplier;             /* the item's own; may be NULL */
    bool has_price;
} api_buying;

/* Writes price_breaks and sources, each with a comma after it. */
bool api_write_buying(api_scribe *s, const api_buying *buying);

#endif
