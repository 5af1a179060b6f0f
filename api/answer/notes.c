#include "api/answer/notes.h"

#include <math.h>

/* A note's own figure or name, if it has one, stands between the two texts. */
static const struct {
    const char *name, *before, *after;
} notes[LOT_NOTE_CODES] = {
    [LOT_NO_CARRYING_COST] =
        {"no_carrying_cost", "",
         "No carrying cost is set, so stock is free and the plan buys early. "
         "Set holding_cost or a carrying rate; send 0 if stock really is free."},
    [LOT_OVERDUE] = {"overdue", "", " lay before the start, and counted in period 1."},
    [LOT_AFTER_END] = {"after_end", "", " lay after the last period, and did not count."},
    [LOT_UNLISTED_SUPPLIER] =
        {"unlisted_supplier", "The supplier \"",
         "\" is not among the suppliers, so it has no shared cost or minimum. "
         "Add it, or check the spelling."},
    [LOT_RAISED_FOR_MINIMUM] =
        {"raised_for_minimum", "In all, ",
         " more is bought than the item would buy alone, as its supplier has "
         "a minimum value."},
    [LOT_STOPPED_SELLING] = {"stopped_selling", "",
                             "It has not sold for so long that its forecast is 0. If it was only "
                             "out of stock, send those days as stockouts."},
    [LOT_NO_HISTORY] = {"no_history", "",
                        "It has never sold, so its forecast is 0. Send what you expect as demand, "
                        "or set a safety_stock."},
    [LOT_ONE_OFF_SALE] = {"one_off_sale", "One period's sales of ",
                          " were taken for a one-off, and counted as usual ones. If such an order "
                          "will come again, send it as demand."},
    [LOT_ASSUMED_STOCKOUT] =
        {"assumed_stockout", "It had no sale from ",
         ", so it is taken to have been out of stock. If it no longer sells, "
         "set discontinued; if you know its days without stock, send stockouts."},
    [LOT_FEW_SALES] =
        {"few_sales",
         "It has too few sales to show a rate, so no more is held than its smallest sale of ",
         ", or one minimum order or pack. If you expect more, send it as demand."},
    [LOT_LARGE_ORDER] = {"large_order", "A minimum, a pack or a price break makes an order of ",
                         " last over a year. Ask for a smaller one, or buy it only to order."},
    [LOT_UNKNOWN_EVENT] = {"unknown_event", "The event ",
                           " has no earlier one of its name for this item or its group, so it "
                           "changes nothing. Give it a factor, or send earlier events."}};

const char *api_action_name(const lot_advice *advice) {
    static const char *const names[] = {
        [LOT_EXPEDITE] = "expedite", [LOT_POSTPONE] = "postpone", [LOT_CANCEL] = "cancel"};
    return names[advice->action];
}

const char *api_note_name(const lot_note *note) { return notes[note->code].name; }

static void write_lines(api_writer *out, lot_line_total lines, const char *noun) {
    if (lines.count > 0) {
        api_write_count_of(out, out->end > out->start ? " and " : "", lines.count, noun);
        api_write_cost(out, " with a total of ", lines.total);
    }
}

static void write_oldest_line(api_writer *out, const api_item *item, const lot_note *note) {
    char date[API_DATE_LENGTH + 1];
    const bool is_open_order = note->oldest.is_open_order;
    const api_name **ids =
        item->object.fields[is_open_order ? API_KEY_SCHEDULED_RECEIPTS : API_KEY_DEMAND]->line_ids;
    api_write_plain(out,
                    is_open_order ? " The oldest is open order " : " The oldest is demand line ");
    if (ids && ids[note->oldest.index]) {
        api_write_plain(out, API_SHORT(ids[note->oldest.index]->plain));
    } else {
        api_write_count(out, "", note->oldest.index + 1);
    }
    api_write_plain(out, ", of ");
    api_write_plain(out, api_date_text(note->days.first, date));
    api_write_plain(out, ".");
}

const char *api_word_note(lot_arena *arena, const api_item *item, const lot_note *note) {
    char date[API_DATE_LENGTH + 1];
    api_writer out = api_open_writer(arena, 200);
    api_write_plain(&out, notes[note->code].before);
    write_lines(&out, note->demand, " demand line");
    write_lines(&out, note->open_orders, " open order");
    if (note->supplier) {
        api_write_plain(&out, API_SHORT(note->supplier));
    } else if (note->quantity > 0) {
        api_write_quantity(&out, "", note->quantity);
    } else if (note->sales > 0) {
        api_write_cost(&out, "", round(note->sales * 100) / 100);
    } else if (note->days.last > 0) {
        if (note->event) {
            api_write_plain(&out, API_SHORT(note->event));
            api_write_plain(&out, *note->event ? " from " : "from ");
        }
        api_write_plain(&out, api_date_text(note->days.first, date));
        api_write_plain(&out, " to ");
        api_write_plain(&out, api_date_text(note->days.last, date));
    }
    api_write_plain(&out, notes[note->code].after);
    if (note->code == LOT_OVERDUE && note->days.first > 0) {
        write_oldest_line(&out, item, note);
    }
    return arena->failed ? "" : api_written(&out).text;
}
