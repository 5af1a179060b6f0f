/* An item's part of the answer: written in a thread's own arena, and then kept for the whole. */
#pragma once

#include "api/answer/csv_row.h"
#include "solver/catalogue/item_result.h"

typedef struct {
    api_format format; /* a workbook is CSV in another dialect */
    api_dialect dialect;
    bool by_supplier; /* the whole answer needs the items' lines */
} api_style;

/* An order, or advice on one, that belongs to a supplier. */
typedef struct {
    const api_name *supplier; /* its account */
    size_t period;
    lot_day date;
    lot_release_time release; /* zeros for advice */
    double value;             /* NaN without a price */
    api_text row;             /* in the CSV answer */
} api_supplier_line;

typedef struct {
    api_text text; /* NULL if memory ran out. In CSV it begins with the rows of the lines */
    double cost;   /* NaN if the item is an error */
    size_t orders;
    bool warns, has_cost; /* of ordering or of carrying */
    api_supplier_line *lines;
    size_t line_count;
} api_fragment;

api_fragment api_format_result(lot_arena *arena, const api_style *style,
                               const api_item_result *result);

api_fragment api_format_failure(lot_arena *arena, const api_style *style, const api_object *item,
                                const api_problem *problem);

size_t api_fragment_size(const api_fragment *fragment);

/* Moves the fragment into `room`, which has its size. The text then leaves out the rows of the
 * lines. */
void api_move_fragment(api_fragment *fragment, void *room);
