#include "api/answer/fragment.h"

#include <math.h>

#include "api/answer/item_csv.h"
#include "api/answer/item_json.h"

/* What was written since `from` is the line's row. */
static void add_line(api_draft *draft, api_supplier_line line, const api_writer *out,
                     ptrdiff_t from) {
    line.row.length = (size_t)(out->end - out->start - from);
    draft->lines[draft->line_count++] = line;
}

/* Takes either what has a supplier, or what has none. */
static void take_orders(api_writer *out, const api_style *style, const api_outcome *outcome,
                        bool supplied, api_draft *draft) {
    const api_item *item = outcome->item;
    for (const api_order *order = outcome->orders; order < outcome->orders + outcome->order_count;
         order++) {
        const ptrdiff_t from = out->end - out->start;
        if (style->format == API_CSV && supplied == (order->way->supplier != NULL)) {
            api_write_order_row(out, style->dialect, outcome, order);
        }
        if (supplied && order->way->supplier) {
            add_line(draft,
                     (api_supplier_line){order->way->supplier,
                                         order->period,
                                         order->date,
                                         order->release,
                                         order->value,
                                         {0}},
                     out, from);
        }
    }
    /* An open order does not say who has it, so its supplier is known only where there is one. */
    const api_name *supplier = item->way_count == 1 ? item->ways->supplier : NULL;
    for (size_t i = 0;
         style->format == API_CSV && supplied == (supplier != NULL) && i < outcome->advice_count;
         i++) {
        const ptrdiff_t from = out->end - out->start;
        api_write_advice_row(out, style->dialect, outcome, &outcome->advice[i], supplier);
        if (supplied) {
            add_line(draft,
                     (api_supplier_line){.supplier = supplier, .period = outcome->advice[i].period},
                     out, from);
        }
    }
}

api_draft api_draft_outcome(api_arena *arena, const api_style *style, const api_outcome *outcome) {
    api_draft draft = {
        .cost = outcome->best.cost.total, .orders = outcome->order_count, .warns = outcome->warns};
    api_writer out = api_open_writer(arena, 8192);
    if (style->by_supplier) {
        draft.lines =
            api_allocate(arena, outcome->order_count + outcome->advice_count, sizeof *draft.lines);
    }
    if (draft.lines) {
        take_orders(&out, style, outcome, true, &draft);
    }
    if (style->format == API_CSV) {
        take_orders(&out, style, outcome, false, &draft);
        api_write_warning_rows(&out, style->dialect, outcome);
    } else {
        api_write_item(&out, outcome);
    }
    draft.text = api_written(&out);
    return draft;
}

api_draft api_draft_failure(api_arena *arena, const api_style *style, const api_name *id,
                            const api_name *name, const api_problem *problem) {
    api_writer out = api_open_writer(arena, 1024);
    if (style->format == API_CSV) {
        api_write_error_row(&out, style->dialect, id, name, problem);
    } else {
        api_write_failed_item(&out, id, name, problem);
    }
    return (api_draft){.text = api_written(&out), .cost = NAN};
}

/* The lines' suppliers, each once. Returns their number. */
static size_t list_suppliers(const api_draft *draft,
                             const api_name *names[static LOT_MAX_SOURCES]) {
    size_t count = 0;
    for (size_t i = 0; i < draft->line_count; i++) {
        size_t known = 0;
        while (known < count && names[known] != draft->lines[i].supplier) {
            known++;
        }
        names[known] = draft->lines[i].supplier;
        count += known == count;
    }
    return count;
}

size_t api_draft_size(const api_draft *draft) {
    const api_name *names[LOT_MAX_SOURCES];
    size_t size = draft->line_count * sizeof *draft->lines + draft->text.length;
    for (size_t i = list_suppliers(draft, names); i-- > 0;) {
        size += sizeof(api_name) + api_name_size(names[i]);
    }
    return size;
}

void api_move_draft(api_draft *draft, void *room) {
    const api_name *names[LOT_MAX_SOURCES];
    const size_t name_count = list_suppliers(draft, names);
    api_supplier_line *lines = room;
    api_name *copies = (api_name *)(lines + draft->line_count);
    char *text = (char *)(copies + name_count);
    for (size_t i = 0; i < name_count; i++) {
        copies[i] = api_copy_name(names[i], &text);
    }
    draft->text.text = memcpy(text, draft->text.text, draft->text.length);
    for (size_t i = 0; i < draft->line_count; i++) {
        lines[i] = draft->lines[i];
        for (size_t k = 0; k < name_count; k++) {
            lines[i].supplier =
                names[k] == draft->lines[i].supplier ? &copies[k] : lines[i].supplier;
        }
        lines[i].row.text = draft->text.text;
        draft->text.text += lines[i].row.length;
        draft->text.length -= lines[i].row.length;
    }
    draft->lines = lines;
}
