#include "api/answer/item_csv.h"

#include <math.h>

#include "api/answer/forecast.h"
#include "api/answer/notes.h"
#include "api/answer/workbook.h"
#include "api/request/bind.h"

static const char *plain(const api_name *name) { return name ? name->plain : NULL; }

static api_csv_row row_of(const api_item *item, const char *action, size_t period) {
    return (api_csv_row){.action = action,
                         .item = plain(api_name_of(&item->object, API_KEY_ID)),
                         .name = plain(api_name_of(&item->object, API_KEY_NAME)),
                         .location = plain(api_name_of(&item->object, API_KEY_LOCATION)),
                         .period = period,
                         .date = period ? lot_first_day(item->terms->calendar, period) : 0};
}

/* By its date if there is one, or else by its label or its number. */
static void write_period(api_writer *detail, const char *before, const api_batch_terms *terms,
                         size_t period, lot_day day) {
    char text[API_DATE_LENGTH + 1];
    api_write_plain(detail, before);
    if (day > 0 || terms->labels) {
        api_write_plain(detail, day > 0 ? api_date_text(day, text)
                                        : terms->labels->names[period - 1].plain);
    } else {
        api_write_count(detail, "period ", period);
    }
}

void api_write_order_row(api_writer *out, api_dialect dialect, const api_item *item,
                         const lot_item_result *result, const lot_order *order) {
    const api_batch_terms *terms = item->terms;
    api_csv_row row = row_of(item, "order", order->period);
    row.supplier = plain(api_supplier_of(item, order->source));
    row.date = order->date;
    row.release_date = order->release.date;
    row.release_period = order->release.period;
    row.quantity = order->quantity;
    row.packs = order->packs;
    row.value = isnan(order->value) ? NULL : &order->value;
    const bool is_explained = result->forecast && order == result->orders;
    api_writer detail =
        terms->labels || is_explained ? api_open_writer(out->arena, 200) : (api_writer){0};
    if (terms->labels) {
        write_period(&detail, "Release in ", terms, order->release.period, 0);
        write_period(&detail, " for ", terms, order->period, 0);
        api_write_plain(&detail, is_explained ? ". " : "");
    }
    if (is_explained) {
        api_explain_order(&detail, terms->calendar, result->forecast);
    }
    row.detail = detail.arena ? api_written(&detail).text : NULL;
    api_write_row(out, dialect, &row);
}

void api_write_advice_row(api_writer *out, api_dialect dialect, const api_item *item,
                          const lot_advice *advice, const api_name *supplier) {
    const api_batch_terms *terms = item->terms;
    const api_name *id = api_id_of_open_order(item, advice->line);
    api_writer detail = api_open_writer(out->arena, 0);
    api_write_plain(&detail, id ? "Open order " : "The open order");
    api_write_plain(&detail, id ? id->plain : "");
    if (advice->to_period > 0) {
        write_period(&detail, " is needed by ", terms, advice->to_period, advice->to_date);
    } else {
        api_write_plain(&detail, " is not needed");
    }
    api_csv_row row = row_of(item, api_action_name(advice), advice->period);
    row.supplier = plain(supplier);
    row.date = advice->date;
    row.quantity = advice->quantity;
    row.detail = api_written(&detail).text;
    api_write_row(out, dialect, &row);
}

/* A level that lasts is one row, with its largest amount. */
static void write_runs(api_writer *out, api_dialect dialect, const api_item *item,
                       const char *action, const lot_quantity *amounts, const char *words) {
    const api_batch_terms *terms = item->terms;
    const size_t n = item->plain.periods;
    for (size_t j = 1; j <= n; j++) {
        if (amounts[j - 1] == 0) {
            continue;
        }
        api_csv_row row = row_of(item, action, j);
        for (; j <= n && amounts[j - 1] > 0; j++) {
            row.quantity = amounts[j - 1] > row.quantity ? amounts[j - 1] : row.quantity;
        }
        api_writer detail = api_open_writer(out->arena, 0);
        write_period(&detail, words, terms, j - 1,
                     terms->calendar ? terms->calendar->starts[j - 1] - 1 : 0);
        row.detail = api_written(&detail).text;
        api_write_row(out, dialect, &row);
    }
}

static void write_losses(api_writer *out, api_dialect dialect, const api_item *item,
                         const char *action, const lot_quantity *amounts, const char *detail) {
    for (size_t j = 1; j <= item->plain.periods; j++) {
        if (amounts[j - 1] > 0) {
            api_csv_row row = row_of(item, action, j);
            row.quantity = amounts[j - 1];
            row.detail = detail;
            api_write_row(out, dialect, &row);
        }
    }
}

/* A forecast is not so exact that each period should have a row. */
static void write_expected_loss(api_writer *out, api_dialect dialect, const api_item *item,
                                const lot_item_result *result) {
    size_t first = 0;
    lot_quantity total = 0;
    for (size_t j = item->plain.periods; j > 0; j--) {
        first = result->best.lost[j - 1] > 0 ? j : first;
        total += result->best.lost[j - 1];
    }
    api_csv_row row = row_of(item, "lost", first);
    row.quantity = total > LOT_UNIT ? (total + LOT_UNIT / 2) / LOT_UNIT * LOT_UNIT : total;
    row.detail = "The stock should run out before an order can come, and lose about this much";
    api_write_row(out, dialect, &row);
}

void api_write_warning_rows(api_writer *out, api_dialect dialect, const api_item *item,
                            const lot_item_result *result) {
    const lot_item_plan *best = &result->best;
    write_runs(out, dialect, item, "shortfall", best->shortfall,
               "Short by up to this much through ");
    write_runs(out, dialect, item, "excess", best->excess,
               "Above the maximum stock by up to this much through ");
    if (result->warns_of_loss && result->forecast) {
        write_expected_loss(out, dialect, item, result);
    } else if (result->warns_of_loss) {
        write_losses(out, dialect, item, "lost", best->lost,
                     "No order can serve this demand in time");
    }
    write_losses(out, dialect, item, "expired", best->expired, "This stock expires unused");
    for (const lot_note *note = result->notes; note < result->notes + result->note_count; note++) {
        api_writer detail = api_open_writer(out->arena, 200);
        api_write_plain(&detail, api_note_name(note));
        api_write_plain(&detail, ": ");
        api_write_plain(&detail, api_word_note(out->arena, item, note));
        api_csv_row row = row_of(item, "note", 0);
        row.quantity = note->quantity;
        row.detail = api_written(&detail).text;
        api_write_row(out, dialect, &row);
    }
}

void api_write_error_row(api_writer *out, api_dialect dialect, const api_object *item,
                         const api_problem *problem) {
    char detail[API_PROBLEM_LINE_SIZE];
    api_write_row(out, dialect,
                  &(api_csv_row){.action = "error",
                                 .item = plain(api_name_of(item, API_KEY_ID)),
                                 .name = plain(api_name_of(item, API_KEY_NAME)),
                                 .location = plain(api_name_of(item, API_KEY_LOCATION)),
                                 .detail = api_problem_line(problem, detail)});
}
