#include "api/answer/fragment.h"

#include <math.h>

#include "api/answer/item_csv.h"
#include "api/answer/item_json.h"

/* What was written since `from` is the line's row. */
static void add_line(api_fragment *fragment, api_supplier_line line, const api_writer *out,
                     ptrdiff_t from) {
    line.row.length = (size_t)(out->end - out->start - from);
    fragment->lines[fragment->line_count++] = line;
}

/* An item has a supplier for all its orders or for none. */
static void take_orders(api_writer *out, const api_style *style, const api_item *item,
                        const lot_item_result *result, api_fragment *fragment) {
    for (const lot_order *order = result->orders; order < result->orders + result->order_count;
         order++) {
        const ptrdiff_t from = out->end - out->start;
        if (style->format == API_CSV) {
            api_write_order_row(out, style->dialect, item, result, order);
        }
        if (fragment->lines) {
            add_line(fragment,
                     (api_supplier_line){.source = order->source,
                                         .period = order->period,
                                         .date = order->date,
                                         .release = order->release,
                                         .value = order->value},
                     out, from);
        }
    }
    /* An open order does not say who has it, so its supplier is known only where there is one. */
    const api_name *supplier = item->plain.source_count <= 1 ? api_supplier_of(item, 0) : NULL;
    for (size_t i = 0; style->format == API_CSV && i < result->advice_count; i++) {
        const ptrdiff_t from = out->end - out->start;
        api_write_advice_row(out, style->dialect, item, &result->advice[i], supplier);
        if (supplier && fragment->lines) {
            add_line(fragment, (api_supplier_line){.period = result->advice[i].period}, out, from);
        }
    }
}

api_fragment api_format_result(lot_arena *arena, const api_style *style, const api_item *item,
                               const lot_item_result *result) {
    api_fragment fragment = {.item = &item->plain,
                             .cost = result->best.cost.total,
                             .orders = result->order_count,
                             .warns = result->warns,
                             .has_cost = result->has_cost};
    api_writer out = api_open_writer(arena, 8192);
    if (style->by_supplier && api_supplier_of(item, 0)) {
        fragment.lines =
            lot_new(arena, result->order_count + result->advice_count, sizeof *fragment.lines);
    }
    take_orders(&out, style, item, result, &fragment);
    if (style->format == API_CSV) {
        api_write_warning_rows(&out, style->dialect, item, result);
    } else {
        api_write_item(&out, item, result);
    }
    fragment.text = arena->failed ? (api_text){0} : api_written(&out);
    return fragment;
}

api_fragment api_format_failure(lot_arena *arena, const api_style *style, const api_object *item,
                                const api_problem *problem) {
    api_writer out = api_open_writer(arena, 1024);
    if (style->format == API_CSV) {
        api_write_error_row(&out, style->dialect, item, problem);
    } else {
        api_write_failed_item(&out, item, problem);
    }
    return (api_fragment){.text = api_written(&out), .cost = NAN};
}
