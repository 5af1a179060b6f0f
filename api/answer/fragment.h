/* An item's part of the answer: written in a thread's own arena, and then kept for the whole. */
#pragma once

#include "api/answer/csv_row.h"
#include "api/request/item.h"

typedef struct {
    api_format format; /* a workbook is CSV in another dialect */
    api_dialect dialect;
    bool by_supplier; /* the whole answer needs the items' lines */
} api_style;

/* An order, or advice on one, that belongs to a supplier. */
typedef struct {
    size_t source; /* of its item; in the results, its account */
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
    bool warns, has_cost;           /* of ordering or of carrying */
    const lot_catalogue_item *item; /* whose lines they are */
    api_supplier_line *lines;
    size_t line_count;
} api_fragment;

api_fragment api_format_result(lot_arena *arena, const api_style *style, const api_item *item,
                               const lot_item_result *result);

api_fragment api_format_failure(lot_arena *arena, const api_style *style, const api_object *item,
                                const api_problem *problem);
