#include "api/answer/whole.h"

#include <math.h>

#include "api/answer/order_book.h"
#include "api/tables/telling.h"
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

static bool assemble_json(const api_whole *whole, double total, api_answer *answer) {
    api_writer out = api_open_writer(whole->pile->arena, 100);
    api_write_cost(&out, "],\"total_cost\":", total);
    api_write_count(&out, ",\"failed\":", answer->failed);
    const api_calendar *calendar = whole->calendar;
    for (size_t j = 1; calendar && j <= calendar->periods; j++) {
        api_write_date(&out, j == 1 ? ",\"periods\":[" : ",", api_first_day(calendar, j));
    }
    api_write_plain(&out, calendar ? "]" : "");
    if (whole->book) {
        api_write_readings(&out, whole->book);
    }
    api_write_plain(&out, "}\n");
    return enclose(whole->pile, api_text_of("{\"items\":["), api_written(&out), answer);
}

static bool assemble_csv(api_arena *scratch, const api_whole *whole, api_answer *answer) {
    const api_pile *pile = whole->pile;
    api_index names = {.arena = scratch};
    api_order_book orders;
    api_text *parts = api_sort_lines(scratch, pile, &names, &orders)
                          ? api_allocate(pile->arena, 1 + orders.count + pile->count, sizeof *parts)
                          : NULL;
    if (!parts) {
        return false;
    }
    api_writer out = api_open_writer(pile->arena, 200);
    api_write_csv_header(&out, pile->style.dialect);
    parts[0] = api_written(&out);
    for (size_t i = 0; i < orders.count; i++) {
        parts[1 + i] = orders.lines[i]->row;
    }
    memcpy(parts + 1 + orders.count, pile->texts, pile->count * sizeof *parts);
    answer->parts = parts;
    answer->count = 1 + orders.count + pile->count;
    answer->is_csv = true;
    return parts[0].text != NULL;
}

static void tell_count(api_writer *out, const char *before, size_t count, const char *noun) {
    api_write_count(out, before, count);
    api_write_plain(out, noun);
    api_write_plain(out, count == 1 ? "" : "s");
}

static const char *summarise(const api_whole *whole, double total, size_t failed) {
    const api_pile *pile = whole->pile;
    api_writer out = api_open_writer(pile->arena, 1000);
    if (whole->book) {
        api_tell_readings(&out, whole->book);
    }
    tell_count(&out, pile->style.format == API_REQUEST ? "Read " : "Planned ", pile->count - failed,
               " item");
    if (whole->calendar) {
        char text[API_DATE_LENGTH + 1];
        api_write_plain(&out, " from ");
        api_write_plain(&out, api_date_text(whole->calendar->starts[0], text));
        api_write_plain(&out, " to ");
        api_write_plain(&out,
                        api_date_text(whole->calendar->starts[whole->calendar->periods] - 1, text));
    }
    if (pile->style.format != API_REQUEST) {
        tell_count(&out, ": ", pile->orders, " order");
        api_write_cost(&out, ", total cost ", round(total * 100) / 100);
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
    const double total = lot_sum_value(sum);
    if (!(pile->style.format == API_CSV ? assemble_csv(scratch, whole, answer)
          : pile->style.format == API_JSON
              ? assemble_json(whole, total, answer)
              : enclose(pile, whole->head, api_text_of("\n]}\n"), answer))) {
        return false;
    }
    for (size_t i = 0; i < answer->count; i++) {
        answer->length += answer->parts[i].length;
    }
    answer->summary = whole->summarises ? summarise(whole, total, answer->failed) : "";
    return answer->summary && (answer->length > JOINED_UP_TO || join(pile->arena, answer));
}
