#include "api/answer/response.h"

#include <math.h>

#include "api/answer/supplier_json.h"
#include "solver/core/sum.h"

enum { JOINED_UP_TO = 32 * 1024 };

/* Each item's text ends in a comma, and the last one loses it. */
static bool enclose(const api_pile *pile, api_text opening, api_text closing, api_answer *answer) {
    api_text *parts = pile->texts - 1;
    parts[0] = opening;
    parts[pile->count].length -= pile->count > 0;
    parts[pile->count + 1] = closing;
    answer->parts = parts;
    answer->count = pile->count + 2;
    return closing.text != NULL;
}

static bool assemble_json(api_arena *scratch, const api_whole *whole, double total,
                          api_answer *answer) {
    api_writer out = api_open_writer(whole->pile->arena, 100);
    api_write_cost(&out, "],\"total_cost\":", total);
    api_write_count(&out, ",\"failed\":", answer->failed);
    if (whole->suppliers) {
        api_order_book orders;
        if (!api_sort_lines(scratch, whole->pile, &whole->suppliers->ids, &orders)) {
            return false;
        }
        if (!whole->suppliers->looks_beyond) {
            api_write_cost(&out, ",\"lower_bound\":", fmax(total - whole->suppliers->gap, 0));
        }
        api_write_suppliers(&out, whole->terms, whole->suppliers, &orders);
    }
    const api_calendar *calendar = whole->terms->calendar;
    for (size_t j = 1; calendar && j <= calendar->periods; j++) {
        api_write_date(&out, j == 1 ? ",\"periods\":[" : ",", api_first_day(calendar, j));
    }
    api_write_plain(&out, calendar ? "]" : "");
    api_write(&out, whole->tables);
    api_write_plain(&out, "}\n");
    return enclose(whole->pile, api_text_of("{\"items\":["), api_written(&out), answer);
}

/* Empty unless the delivery is below its minimum. */
static api_text note_on_delivery(const api_whole *whole, size_t number, size_t period) {
    const api_supplier_outcome *supplier =
        whole->suppliers ? &whole->suppliers->suppliers[number] : NULL;
    if (!supplier || !supplier->deliveries || !supplier->deliveries[period - 1].below_minimum) {
        return api_text_of("");
    }
    api_writer detail = api_open_writer(whole->pile->arena, 60);
    api_write_cost(&detail, "below_minimum: This delivery is worth less than ",
                   supplier->terms->min_value);
    if (supplier->terms->accepts_less) {
        api_write_cost(&detail, ", and pays a fee of ", supplier->terms->small_order_fee);
    }
    api_write_plain(&detail, supplier->terms->accepts_less
                                 ? "."
                                 : ", and the items' limits seem to allow no more.");
    api_writer out = api_open_writer(whole->pile->arena, 0);
    api_write_csv_row(&out, whole->pile->style.dialect,
                      &(api_csv_row){.action = "note",
                                     .supplier = supplier->id->plain,
                                     .date = api_arrival_day(whole->terms->calendar, period),
                                     .period = period,
                                     .detail = api_written(&detail).text});
    return api_written(&out);
}

static bool assemble_csv(api_arena *scratch, const api_whole *whole, api_answer *answer) {
    const api_pile *pile = whole->pile;
    api_index *names = whole->suppliers ? &whole->suppliers->ids : &(api_index){.arena = scratch};
    api_order_book orders;
    api_text *parts =
        api_sort_lines(scratch, pile, names, &orders)
            ? api_allocate(pile->arena, 1 + (whole->suppliers ? 2 : 1) * orders.count + pile->count,
                           sizeof *parts)
            : NULL;
    if (!parts) {
        return false;
    }
    api_writer out = api_open_writer(pile->arena, 200);
    api_write_csv_header(&out, pile->style.dialect);
    parts[answer->count++] = api_written(&out);
    for (size_t s = 0, at = 0; s < names->count; s++) {
        while (at < orders.ends[s]) {
            const api_text note = note_on_delivery(whole, s, orders.lines[at]->period);
            for (const size_t end = api_end_of_delivery(&orders, s, at); at < end; at++) {
                parts[answer->count++] = orders.lines[at]->row;
            }
            if (note.length > 0) {
                parts[answer->count++] = note;
            }
        }
    }
    memcpy(parts + answer->count, pile->texts, pile->count * sizeof *parts);
    answer->count += pile->count;
    answer->parts = parts;
    answer->is_csv = true;
    return !pile->arena->failed;
}

static void tell_count(api_writer *out, const char *before, size_t count, const char *noun) {
    api_write_count(out, before, count);
    api_write_plain(out, noun);
    api_write_plain(out, count == 1 ? "" : "s");
}

static const char *summarise(const api_whole *whole, double total, size_t failed) {
    const api_pile *pile = whole->pile;
    api_writer out = api_open_writer(pile->arena, 1000);
    api_write(&out, whole->table_summary);
    tell_count(&out, pile->style.format == API_REQUEST ? "Read " : "Planned ", pile->count - failed,
               " item");
    if (whole->terms->calendar) {
        char text[API_DATE_LENGTH + 1];
        api_write_plain(&out, " from ");
        api_write_plain(&out, api_date_text(whole->terms->calendar->starts[0], text));
        api_write_plain(&out, " to ");
        api_write_plain(
            &out, api_date_text(whole->terms->calendar->starts[whole->terms->calendar->periods] - 1,
                                text));
    }
    if (pile->style.format != API_REQUEST) {
        tell_count(&out, ": ", pile->orders, " order");
        api_write_cost(&out, ", total cost ", round(total * 100) / 100);
    }
    /* Where demand continues, the gap is that of a longer plan than the one whose cost is shown. */
    if (whole->suppliers && whole->suppliers->gap > 0 && !whole->suppliers->looks_beyond) {
        api_write_cost(&out, ", at most ", ceil(whole->suppliers->gap * 100) / 100);
        api_write_plain(&out, " above the least possible");
    }
    api_write_plain(&out, ".");
    if (pile->warnings > 0) {
        tell_count(&out, " Warnings for ", pile->warnings, " item");
        api_write_plain(&out, ".");
    }
    if (failed > 0) {
        tell_count(&out, " ", failed, " item");
        api_write_plain(&out, " failed; the answer says why.");
    }
    api_write_plain(&out, "\n");
    return api_written(&out).text;
}

/* A small answer leaves in one write if it is in one piece. */
static bool join(api_arena *arena, api_answer *answer) {
    api_text *joined = api_allocate(arena, sizeof *joined + answer->length, 1);
    if (!joined) {
        return false;
    }
    char *text = (char *)(joined + 1);
    *joined = (api_text){text, answer->length};
    for (size_t i = 0; i < answer->count; i++) {
        memcpy(text, answer->parts[i].text, answer->parts[i].length);
        text += answer->parts[i].length;
    }
    answer->parts = joined;
    answer->count = 1;
    return true;
}

bool api_assemble(api_arena *scratch, const api_whole *whole, api_answer *answer) {
    const api_pile *pile = whole->pile;
    *answer = (api_answer){0};
    lot_sum sum = {0};
    for (size_t i = 0; i < pile->count; i++) {
        answer->failed += isnan(pile->costs[i]) != 0;
        lot_sum_add(&sum, isnan(pile->costs[i]) ? 0 : pile->costs[i]);
    }
    lot_sum_add(&sum, whole->suppliers ? whole->suppliers->cost : 0);
    const double total = lot_sum_value(sum);
    if (!(pile->style.format == API_CSV ? assemble_csv(scratch, whole, answer)
          : pile->style.format == API_JSON
              ? assemble_json(scratch, whole, total, answer)
              : enclose(pile, whole->head, api_text_of("\n]}\n"), answer))) {
        return false;
    }
    for (size_t i = 0; i < answer->count; i++) {
        answer->length += answer->parts[i].length;
    }
    answer->summary = whole->summarises ? summarise(whole, total, answer->failed) : "";
    return answer->summary && (answer->length > JOINED_UP_TO || join(pile->arena, answer));
}
