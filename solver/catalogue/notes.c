#include "solver/catalogue/notes.h"

#include <math.h>
#include <string.h>

#include "solver/catalogue/history.h"

typedef struct {
    lot_note list[LOT_NOTE_CODES];
    size_t count;
} note_list;

static void add(note_list *notes, lot_note note) { notes->list[notes->count++] = note; }

static bool pays_to_gather(const lot_prepared_item *item) {
    bool pays = false;
    for (size_t source = 0; source < item->source_count; source++) {
        const lot_costs *costs = &item->source_rules[source].costs;
        pays |= lot_has_terms(item->sources[source].terms->listed) || costs->tier_count > 0 ||
                costs->fixed_cost.every > 0;
        for (size_t j = 0; costs->fixed_cost.each && j < item->rules.periods; j++) {
            pays |= costs->fixed_cost.each[j] > 0;
        }
    }
    return pays;
}

static void note_lines(note_list *notes, lot_note_code code, lot_note note, double factor) {
    note.code = code;
    note.demand.total = round(note.demand.total / factor) / LOT_UNIT;
    note.open_orders.total = round(note.open_orders.total / factor) / LOT_UNIT;
    if (note.demand.count + note.open_orders.count > 0) {
        add(notes, note);
    }
}

static void note_suppliers(note_list *notes, const lot_prepared_item *item, lot_quantity raised) {
    const char *unlisted = NULL;
    bool has_minimum = false;
    for (size_t source = 0; source < item->source_count; source++) {
        const lot_buying_terms *terms = item->sources[source].terms;
        unlisted = unlisted || terms->listed ? unlisted : terms->supplier;
        has_minimum |= terms->listed && terms->listed->terms.min_value > 0;
    }
    if (unlisted) {
        add(notes, (lot_note){.code = LOT_UNLISTED_SUPPLIER, .supplier = unlisted});
    }
    if (has_minimum && raised > 0) {
        add(notes, (lot_note){.code = LOT_RAISED_FOR_MINIMUM, .quantity = raised});
    }
}

static void note_history(note_list *notes, const lot_sales_forecast *found) {
    const lot_item_forecast *forecast = &found->by_bucket;
    if (forecast->has_stopped || forecast->sale_size == 0) {
        add(notes,
            (lot_note){.code = forecast->has_stopped ? LOT_STOPPED_SELLING : LOT_NO_HISTORY});
    } else if (found->smallest_of_few > 0) {
        add(notes, (lot_note){.code = LOT_FEW_SALES, .sales = found->smallest_of_few});
    }
    if (forecast->one_off > 0) {
        add(notes, (lot_note){.code = LOT_ONE_OFF_SALE, .sales = forecast->one_off});
    }
    if (found->assumed_stockout.first && !forecast->has_stopped) {
        add(notes, (lot_note){.code = LOT_ASSUMED_STOCKOUT, .days = found->assumed_stockout});
    }
    if (found->unknown_event && forecast->sale_size > 0 && !forecast->has_stopped) {
        add(notes, (lot_note){.code = LOT_UNKNOWN_EVENT,
                              .days = found->unknown_event->days,
                              .event = found->unknown_event->name});
    }
}

/* The largest size that a rule of the source forces on the order, in the item's own unit. */
static lot_quantity forced_size(const lot_prepared_item *item, const lot_item_result *result,
                                const lot_order *order) {
    const lot_buying_terms *terms = item->sources[order->source].terms;
    const lot_source *rules = &item->source_rules[order->source];
    const lot_quantity pack = lot_max(lot_levels_of(terms->order_multiple).every, 1);
    lot_quantity size = lot_max(lot_divide_up(rules->min_order, pack), 1) * pack;
    for (size_t i = 0; i < rules->costs.tier_count; i++) {
        const lot_quantity from = rules->costs.tiers[i].from;
        size = lot_as_stated(item->scaling, from) <= order->quantity ? lot_max(size, from) : size;
    }
    return terms->listed && terms->listed->terms.min_value > 0 && result->best.raised > 0
               ? order->quantity
               : lot_as_stated(item->scaling, size);
}

static void note_large_order(note_list *notes, const lot_prepared_item *item,
                             const lot_item_result *result) {
    const lot_calendar *calendar = item->calendar;
    const size_t n = item->rules.periods;
    double total = 0;
    for (size_t j = 0; j < n; j++) {
        total += (double)result->forecast->demand[j];
    }
    const double a_year = total * LOT_DAYS_A_YEAR / (calendar->starts[n] - calendar->starts[0]);
    for (size_t i = 0; a_year > 0 && i < result->order_count; i++) {
        const lot_quantity forced = forced_size(item, result, &result->orders[i]);
        if ((double)forced > a_year && forced > LOT_UNIT) {
            add(notes, (lot_note){.code = LOT_LARGE_ORDER, .quantity = result->orders[i].quantity});
            return;
        }
    }
}

void lot_add_notes(const lot_planning_terms *terms, const lot_prepared_item *item, lot_arena *arena,
                   lot_item_result *result) {
    const lot_catalogue_item *stated = &item->stated;
    note_list notes;
    notes.count = 0;
    const bool carries = stated->holding_cost.values || stated->carrying_rate.values ||
                         stated->annual_carrying_rate.values;
    if (!carries && pays_to_gather(item)) {
        add(&notes, (lot_note){.code = LOT_NO_CARRYING_COST});
    }
    result->has_cost = carries || notes.count > 0 || stated->periods == 1;
    note_lines(&notes, LOT_OVERDUE, item->overdue, item->scaling.factor);
    note_lines(&notes, LOT_AFTER_END, item->after_end, item->scaling.factor);
    if (terms->suppliers) {
        note_suppliers(&notes, item, lot_as_stated(item->scaling, result->best.raised));
    }
    if (stated->history.values && stated->discontinued != LOT_YES) {
        note_history(&notes, stated->forecast);
    }
    if (result->forecast && item->calendar) {
        note_large_order(&notes, item, result);
    }
    result->notes = lot_new(arena, notes.count, sizeof *result->notes);
    if (result->notes) {
        memcpy(result->notes, notes.list, notes.count * sizeof *result->notes);
        result->note_count = notes.count;
    }
}
