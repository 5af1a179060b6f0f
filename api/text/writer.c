#include "api/text/writer.h"

#include <stdio.h>

api_writer api_open_writer(lot_arena *arena, size_t room) {
    api_writer out = {.arena = arena};
    api_grow(&out, room);
    return out;
}

bool api_grow(api_writer *out, size_t more) {
    const size_t length = (size_t)(out->end - out->start);
    const size_t room = length + length / 2 + more + 64;
    char *text = out->arena->failed ? NULL : lot_new(out->arena, room, 1);
    if (!text) {
        return false;
    }
    if (out->start) {
        memcpy(text, out->start, length);
        lot_free_early(out->arena, out->start);
    }
    *out = (api_writer){out->arena, text, text + length, text + room};
    return true;
}

void api_write_count_of(api_writer *out, const char *before, size_t count, const char *noun) {
    api_write_count(out, before, count);
    api_write_plain(out, noun);
    api_write_plain(out, count == 1 ? "" : "s");
}

void api_write_date(api_writer *out, const char *before, lot_day day) {
    if (day > 0) {
        char text[API_DATE_LENGTH + 2] = "\"";
        api_date_text(day, text + 1);
        text[API_DATE_LENGTH + 1] = '"';
        api_write_plain(out, before);
        api_write(out, (api_text){text, sizeof text});
    }
}

void api_write_cost(api_writer *out, const char *before, double cost) {
    api_write_plain(out, before);
    if (api_reserve(out, API_NUMBER_SIZE)) {
        out->end = api_format_cost(out->end, cost);
    }
}

void api_write_costs(api_writer *out, lot_cost cost, bool with_breakdown) {
    api_write_cost(out, ",\"cost\":", cost.total);
    if (with_breakdown) {
        api_write_cost(out, ",\"cost_breakdown\":{\"fixed\":", cost.fixed);
        api_write_cost(out, ",\"purchase\":", cost.purchase);
        api_write_cost(out, ",\"carrying\":", cost.carrying);
        api_write_plain(out, "}");
    }
}

/* The budget is charged for the room, not for the text, so long lists are measured first. */
size_t api_room_for_quantities(const lot_quantity *values, size_t count) {
    if (count < 1000) {
        return (count + 1) * API_NUMBER_SIZE;
    }
    uint64_t bits = 0;
    bool whole = true;
    for (size_t i = 0; i < count; i++) {
        bits |= (uint64_t)(values[i] < 0 ? -values[i] : values[i]);
        whole &= values[i] % LOT_UNIT == 0;
    }
    char text[API_NUMBER_SIZE];
    return count * ((size_t)(api_format_count(text, bits / LOT_UNIT) - text) + (whole ? 2 : 9)) +
           API_NUMBER_SIZE;
}

void api_write_quantities(api_writer *out, const char *before, const lot_quantity *values,
                          size_t count) {
    api_write_plain(out, before);
    if (api_reserve(out, api_room_for_quantities(values, count))) {
        char *end = API_PUT(out->end, "[");
        for (size_t i = 0; i < count; i++) {
            end = api_format_quantity(end, values[i]);
            *end++ = ',';
        }
        out->end = end;
        api_close_with(out, ']');
    }
}

void api_write_string(api_writer *out, const char *before, const char *text) {
    static const char special[] = "\"\\\b\f\n\r\t";
    api_write_plain(out, before);
    api_write_plain(out, "\"");
    for (; *text && api_reserve(out, sizeof "\\u0000"); text++) {
        if ((unsigned char)*text >= ' ' && *text != '"' && *text != '\\') {
            *out->end++ = *text;
            continue;
        }
        const char *found = strchr(special, *text);
        out->end += found ? sprintf(out->end, "\\%c", "\"\\bfnrt"[found - special])
                          : sprintf(out->end, "\\u%04x", *text);
    }
    api_write_plain(out, "\"");
}

void api_write_on_one_line(api_writer *out, const char *text) {
    for (; *text; text++) {
        api_write(out, (api_text){*text == '\n' || *text == '\r' ? " " : text, 1});
    }
}

api_text api_quote(lot_arena *arena, const char *text) {
    size_t room = sizeof "\"\\u0000\"";
    for (const char *at = text; *at; at++) {
        room += (unsigned char)*at < ' ' || *at == '"' || *at == '\\' ? strlen("\\u0000") : 1;
    }
    char *start = lot_new(arena, room, 1);
    api_writer out = {arena, start, start, start ? start + room : NULL};
    api_write_string(&out, "", text);
    return api_written(&out);
}

void api_close_with(api_writer *out, char bracket) {
    out->end -= out->end > out->start && out->end[-1] == ',';
    api_write(out, (api_text){&bracket, 1});
}

api_text api_written(api_writer *out) {
    if (out->arena->failed) {
        return (api_text){0};
    }
    *out->end = '\0';
    return (api_text){out->start, (size_t)(out->end - out->start)};
}

void api_write_problem_members(api_writer *out, const api_problem *problem) {
    api_write_string(out, "\"code\":", api_code_name(problem->code));
    api_write_string(out, ",\"detail\":", problem->detail);
    if (problem->has_pointer) {
        api_write_string(out, ",\"pointer\":", problem->pointer);
    }
    if (problem->table) {
        api_write_string(out, ",\"table\":", problem->table);
    }
    if (problem->row > 0) {
        api_write_count(out, ",\"row\":", problem->row);
    }
    if (problem->column[0]) {
        api_write_string(out, ",\"column\":", problem->column);
    }
    if (problem->field) {
        api_write_string(out, ",\"field\":", problem->field);
    }
    for (const char *choice = problem->choices; *choice; choice += strlen(choice) + 1) {
        api_write_string(out, choice == problem->choices ? ",\"choices\":[" : ",", choice);
    }
    api_write_plain(out, problem->choices[0] ? "]" : "");
}

size_t api_write_problem(const api_problem *problem, char text[static API_PROBLEM_TEXT_SIZE]) {
    lot_arena none = {0};
    text[0] = '{';
    api_writer out = {&none, text, text + 1, text + API_PROBLEM_TEXT_SIZE};
    api_write_string(&out, "\"title\":", api_code_title(problem->code));
    api_write_count(&out, ",\"status\":", api_code_status(problem->code));
    api_write_plain(&out, ",");
    api_write_problem_members(&out, problem);
    api_write_plain(&out, "}\n");
    return api_written(&out).length;
}
