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

/* Takes either what has a supplier, or what has none. */
static void take_orders(api_writer *out, const api_style *style, const api_item_result *result,
                        bool supplied, api_fragment *fragment) {
    const api_item *item = result->item;
    for (const api_order *order = result->orders; order < result->orders + result->order_count;
         order++) {
        const ptrdiff_t from = out->end - out->start;
        if (style->format == API_CSV && supplied == (order->source->supplier != NULL)) {
            api_write_order_row(out, style->dialect, result, order);
        }
        if (supplied && order->source->supplier) {
            add_line(fragment,
                     (api_supplier_line){order->source->account,
                                         order->period,
                                         order->date,
                                         order->release,
                                         order->value,
                                         {0}},
                     out, from);
        }
    }
    /* An open order does not say who has it, so its supplier is known only where there is one. */
    const api_name *supplier = item->source_count == 1 ? item->sources->supplier : NULL;
    for (size_t i = 0;
         style->format == API_CSV && supplied == (supplier != NULL) && i < result->advice_count;
         i++) {
        const ptrdiff_t from = out->end - out->start;
        api_write_advice_row(out, style->dialect, result, &result->advice[i], supplier);
        if (supplied) {
            add_line(fragment,
                     (api_supplier_line){.supplier = item->sources->account,
                                         .period = result->advice[i].period},
                     out, from);
        }
    }
}

api_fragment api_format_result(lot_arena *arena, const api_style *style,
                               const api_item_result *result) {
    api_fragment fragment = {.cost = result->best.cost.total,
                             .orders = result->order_count,
                             .warns = result->warns,
                             .has_cost = result->has_cost};
    api_writer out = api_open_writer(arena, 8192);
    if (style->by_supplier) {
        fragment.lines =
            lot_new(arena, result->order_count + result->advice_count, sizeof *fragment.lines);
    }
    if (fragment.lines) {
        take_orders(&out, style, result, true, &fragment);
    }
    if (style->format == API_CSV) {
        take_orders(&out, style, result, false, &fragment);
        api_write_warning_rows(&out, style->dialect, result);
    } else {
        api_write_item(&out, result);
    }
    fragment.text = api_written(&out);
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

/* The lines' suppliers, each once. Returns their number. */
static size_t list_suppliers(const api_fragment *fragment,
                             const api_name *names[static LOT_MAX_SOURCES]) {
    size_t count = 0;
    for (size_t i = 0; i < fragment->line_count; i++) {
        size_t known = 0;
        while (known < count && names[known] != fragment->lines[i].supplier) {
            known++;
        }
        names[known] = fragment->lines[i].supplier;
        count += known == count;
    }
    return count;
}

size_t api_fragment_size(const api_fragment *fragment) {
    const api_name *names[LOT_MAX_SOURCES];
    size_t size = fragment->line_count * sizeof *fragment->lines + fragment->text.length;
    for (size_t i = list_suppliers(fragment, names); i-- > 0;) {
        size += sizeof(api_name) + api_name_size(names[i]);
    }
    return size;
}

void api_move_fragment(api_fragment *fragment, void *room) {
    const api_name *names[LOT_MAX_SOURCES];
    const size_t name_count = list_suppliers(fragment, names);
    api_supplier_line *lines = room;
    api_name *copies = (api_name *)(lines + fragment->line_count);
    char *text = (char *)(copies + name_count);
    for (size_t i = 0; i < name_count; i++) {
        copies[i] = api_copy_name(names[i], &text);
    }
    fragment->text.text = memcpy(text, fragment->text.text, fragment->text.length);
    for (size_t i = 0; i < fragment->line_count; i++) {
        lines[i] = fragment->lines[i];
        for (size_t k = 0; k < name_count; k++) {
            lines[i].supplier =
                names[k] == fragment->lines[i].supplier ? &copies[k] : lines[i].supplier;
        }
        lines[i].row.text = fragment->text.text;
        fragment->text.text += lines[i].row.length;
        fragment->text.length -= lines[i].row.length;
    }
    fragment->lines = lines;
}
