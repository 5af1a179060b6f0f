/* An item's rows as its part of a /plan body. */
#ifndef API_TABLES_ITEM_BODY_H
#define API_TABLES_ITEM_BODY_H

#include "api/tables/book.h"

/* If a cell is at fault this sets the problem, and writes an item that /plan fails too. */
bool api_write_item_body(api_writer *out, const api_book *book, size_t index, api_problem *problem);

/* Gives a problem of the item its table, row and column in place of its pointer. */
void api_locate_in_item(api_arena *arena, const api_book *book, size_t index, api_problem *problem);

#endif
