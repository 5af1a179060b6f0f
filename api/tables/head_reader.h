/* The part of a /plan body that comes before the items, from the form and the suppliers. */
#ifndef API_TABLES_HEAD_BODY_H
#define API_TABLES_HEAD_BODY_H

#include "api/tables/book.h"

/* Ends with "items":[ and leaves that open. */
bool api_write_head(api_writer *out, const api_book *book, api_problem *problem);

/* Gives a problem its field, or its table, row and column, in place of its pointer. */
void api_locate_in_head(const api_book *book, api_problem *problem);

#endif
