#include "api/answer/response.h"

#include <math.h>

#include "api/answer/supplier_json.h"
#include "api/answer/workbook.h"
#include "solver/core/quantity.h"

enum { JOINED_UP_TO = 32 * 1024 };

/* Each item's text ends in a comma, and the last one loses it. */
static bool enclose(const api_results *results, api_text opening, api_text closing,
                    api_answer *answer) {
    api_text *parts = results->texts - 1;
    parts[0] = opening;
    parts[results->count].length -= results->count > 0;
    parts[results->count + 1] = closing;
    answer->parts = parts;
    answer->count = results->count + 2;
    return closing.text != NULL;
}

static api_text open_json(const api_response *response) {
    const api_warnings *warnings = response->warnings;
    api_writer out = api_open_writer(response->results->arena, 0);
    for (size_t i = 0; i < warnings->count; i++) {
        api_write_plain(&out, i ? "},{" : "{\"warnings\":[{");
        api_write_problem_members(&out, warnings->list[i]);
    }
    api_write_plain(&out, warnings->count > 0 ? "}],\"items\":[" : "{\"items\":[");
    return api_written(&out);
}

static bool assemble_json(lot_arena *scratch, const api_response *response, double total,
                          api_answer *answer) {
    const lot_grouping *grouping = response->results->grouping;
    api_writer out = api_open_writer(response->results->arena, 100);
    api_write_cost(&out, "],\"total_cost\":", total);
    api_write_count(&out, ",\"failed\":", answer->failed);
    if (grouping) {
        api_supplier_lines orders;
        if (!api_sort_lines(scratch, response->results, &orders)) {
            return false;
        }
        if (!response->looks_beyond) {
            api_write_cost(&out, ",\"lower_bound\":", fmax(total - grouping->gap, 0));
        }
        api_write_suppliers(&out, response->terms, response->items, grouping, &orders);
    }
    const lot_calendar *calendar = response->terms->calendar;
    for (size_t j = 1; calendar && j <= calendar->periods; j++) {
        api_write_date(&out, j == 1 ? ",\"periods\":[" : ",", lot_first_day(calendar, j));
    }
    api_write_plain(&out, calendar ? "]" : "");
    if (calendar && lot_civil_of(calendar->next_run).year <= LOT_LAST_YEAR) {
        api_write_date(&out, ",\"next_run\":", calendar->next_run);
    }
    if (response->replay->periods > 0) {
        api_write_replay(&out, response->replay);
    }
    api_write(&out, response->tables);
    api_write_plain(&out, "}\n");
    const api_text opening = open_json(response);
    return opening.text && enclose(response->results, opening, api_written(&out), answer);
}

/* Empty unless the delivery is below its minimum. */
static api_text note_on_delivery(const api_response *response, size_t number, size_t period) {
    const lot_grouping *grouping = response->results->grouping;
    const lot_account *supplier = grouping ? &grouping->accounts[number] : NULL;
    if (!supplier || !supplier->deliveries || !supplier->deliveries[period - 1].below_minimum) {
        return api_text_of("");
    }
    api_writer detail = api_open_writer(response->results->arena, 60);
    api_write_cost(&detail, "below_minimum: This delivery is worth less than ",
                   supplier->terms->min_value);
    if (supplier->terms->accepts_less) {
        api_write_cost(&detail, ", and pays a fee of ", supplier->terms->small_order_fee);
    }
    api_write_plain(&detail, supplier->terms->accepts_less
                                 ? "."
                                 : ", and the items' limits seem to allow no more.");
    api_writer out = api_open_writer(response->results->arena, 0);
    api_write_row(&out, response->results->style.dialect,
                  &(api_csv_row){.action = "note",
                                 .supplier = supplier->supplier,
                                 .location = supplier->location,
                                 .date = lot_arrival_day(response->terms->calendar, period),
                                 .period = period,
                                 .detail = api_written(&detail).text});
    return api_written(&out);
}

static bool assemble_csv(lot_arena *scratch, const api_response *response, api_answer *answer) {
    const api_results *results = response->results;
    api_supplier_lines orders;
    api_text *parts = api_sort_lines(scratch, results, &orders)
                          ? lot_new(results->arena,
                                    1 + (results->grouping ? 2 : 1) * orders.count + results->count,
                                    sizeof *parts)
                          : NULL;
    if (!parts) {
        return false;
    }
    api_writer out = api_open_writer(results->arena, 200);
    (results->style.dialect.is_workbook ? api_write_sheet_header
                                        : api_write_csv_header)(&out, results->style.dialect);
    for (size_t i = 0; i < response->warnings->count; i++) {
        char line[API_PROBLEM_LINE_SIZE];
        api_write_row(
            &out, results->style.dialect,
            &(api_csv_row){.action = "warning",
                           .detail = api_problem_line(response->warnings->list[i], line)});
    }
    parts[answer->count++] = api_written(&out);
    for (size_t s = 0, at = 0; s < orders.supplier_count; s++) {
        while (at < orders.ends[s]) {
            const api_text note = note_on_delivery(response, s, orders.lines[at]->period);
            for (const size_t end = api_end_of_delivery(&orders, s, at); at < end; at++) {
                parts[answer->count++] = orders.lines[at]->row;
            }
            if (note.length > 0) {
                parts[answer->count++] = note;
            }
        }
    }
    memcpy(parts + answer->count, results->texts, results->count * sizeof *parts);
    answer->count += results->count;
    answer->parts = parts;
    answer->format = API_CSV;
    return !results->arena->failed;
}

static bool pack_workbook(lot_arena *arena, api_answer *answer, api_problem *problem) {
    if (api_count_sheet_rows(answer->parts, answer->count) > API_MAX_SHEET_ROWS) {
        api_describe(problem, API_LIMIT_EXCEEDED, NULL,
                     "The answer has more than the %d rows of a sheet. Choose the format csv, or "
                     "an earlier end.",
                     API_MAX_SHEET_ROWS);
        problem->field = "format";
        return false;
    }
    api_text *packed = lot_new(arena, 1, sizeof *packed);
    if (packed) {
        *packed = api_pack_workbook(arena, answer->parts, answer->count);
    }
    *answer =
        (api_answer){.parts = packed, .count = 1, .format = API_XLSX, .failed = answer->failed};
    return packed && packed->text;
}

static void warn_of_empty_plans(const api_response *response, size_t failed) {
    const api_results *results = response->results;
    if (failed > 0 && failed == results->count) {
        api_describe(api_new_warning(response->warnings), API_DOUBTFUL_VALUE, NULL,
                     "Every item failed, so nothing is planned. Each item's error says why.");
    } else if (results->orders > 0 && !results->has_cost) {
        api_problem *warning = api_new_warning(response->warnings);
        api_describe(warning, API_DOUBTFUL_VALUE, NULL,
                     "No cost of ordering or of carrying is set, so every plan costs the same, and "
                     "this one is no better than any other. Set fixed_cost, and holding_cost or "
                     "annual_carrying_rate.");
        warning->field = "fixed_cost";
    }
}

static const char *summarise(const api_response *response, double total, size_t failed) {
    const api_results *results = response->results;
    api_writer out = api_open_writer(results->arena, 1000);
    api_write(&out, response->table_summary);
    api_write_count_of(&out, results->style.format == API_REQUEST ? "Read " : "Planned ",
                       results->count - failed, " item");
    if (response->terms->calendar) {
        char text[API_DATE_LENGTH + 1];
        api_write_plain(&out, " from ");
        api_write_plain(&out, api_date_text(response->terms->calendar->starts[0], text));
        api_write_plain(&out, " to ");
        api_write_plain(
            &out,
            api_date_text(response->terms->calendar->starts[response->terms->calendar->periods] - 1,
                          text));
    }
    if (results->style.format != API_REQUEST) {
        api_write_count_of(&out, ": ", results->orders,
                           response->terms->planning.due_only ? " due order" : " order");
        api_write_cost(&out, ", total cost ", round(total * 100) / 100);
    }
    /* Where demand continues, the gap is that of a longer plan than the one whose cost is shown. */
    if (results->grouping && results->grouping->gap > 0 && !response->looks_beyond) {
        api_write_cost(&out, ", at most ", ceil(results->grouping->gap * 100) / 100);
        api_write_plain(&out, " above the least possible");
    }
    api_write_plain(&out, ".");
    if (results->warnings > 0) {
        api_write_count_of(&out, " Warnings for ", results->warnings, " item");
        api_write_plain(&out, ".");
    }
    if (failed > 0) {
        api_write_count_of(&out, " ", failed, " item");
        api_write_plain(&out, " failed; the answer says why.");
    }
    if (response->lacks_stock && failed < results->count) {
        api_write_plain(&out, "\nNo stock is given, so every item is planned as if it had none. "
                              "Add the table stock, or initial_inventory.");
    }
    api_write_plain(&out, "\n");
    if (response->replay->periods > 0) {
        api_summarise_replay(&out, response->replay);
    }
    for (size_t i = 0; i < response->warnings->count; i++) {
        char line[API_PROBLEM_LINE_SIZE];
        api_write_plain(&out, "Warning: ");
        api_write_on_one_line(&out, api_problem_line(response->warnings->list[i], line));
        api_write_plain(&out, "\n");
    }
    return api_written(&out).text;
}

/* A small answer leaves in one write if it is in one piece. */
static bool join(lot_arena *arena, api_answer *answer) {
    api_text *joined = lot_new(arena, sizeof *joined + answer->length, 1);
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

bool api_assemble(lot_arena *scratch, const api_response *response, api_answer *answer,
                  api_problem *problem) {
    const api_results *results = response->results;
    *answer = (api_answer){0};
    lot_sum sum = {0};
    for (size_t i = 0; i < results->count; i++) {
        answer->failed += isnan(results->costs[i]) != 0;
        lot_sum_add(&sum, isnan(results->costs[i]) ? 0 : results->costs[i]);
    }
    lot_sum_add(&sum, results->grouping ? results->grouping->cost : 0);
    const double total = lot_sum_value(sum);
    warn_of_empty_plans(response, answer->failed);
    if (scratch->failed ||
        (response->is_strict && !api_check_no_warning(response->warnings, problem))) {
        return false;
    }
    if (!(results->style.format == API_CSV ? assemble_csv(scratch, response, answer)
          : results->style.format == API_JSON
              ? assemble_json(scratch, response, total, answer)
              : enclose(results, response->head, api_text_of("\n]}\n"), answer))) {
        return false;
    }
    if (results->style.dialect.is_workbook && !pack_workbook(results->arena, answer, problem)) {
        return false;
    }
    for (size_t i = 0; i < answer->count; i++) {
        answer->length += answer->parts[i].length;
    }
    answer->summary = response->summarises ? summarise(response, total, answer->failed) : "";
    return answer->summary && (answer->length > JOINED_UP_TO || join(results->arena, answer));
}
