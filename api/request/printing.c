#include "api/request/printing.h"

static void print_element(api_writer *out, const api_field *field, size_t index) {
    const lot_line *line = field->has_lines ? &field->lines[index] : NULL;
    if (field->row->type >= API_NESTED) {
        api_write_plain(out, "{");
        api_print_members(out, &field->objects[index]);
        api_close_with(out, '}');
        return;
    }
    if (line && line->date) {
        api_write_date(out, "{\"date\":", line->date);
    } else if (line) {
        api_write_count(out, "{\"period\":", line->period);
    }
    api_write_plain(out, line ? ",\"quantity\":" : "");
    api_write_plain(out, field->written[index]);
    if (field->line_ids && field->line_ids[index]) {
        api_write_string(out, ",\"id\":", field->line_ids[index]->plain);
    }
    api_write_plain(out, line ? "}" : "");
}

static void print_from(api_writer *out, const api_field *field) {
    if (!field) {
        return;
    }
    print_from(out, field->before);
    api_write_string(out, "", field->row->name);
    api_write_plain(out, field->is_array ? ":[" : ":");
    for (size_t i = 0; i < field->count; i++) {
        print_element(out, field, i);
        api_write_plain(out, ",");
    }
    if (field->is_array) {
        api_close_with(out, ']');
        api_write_plain(out, ",");
    }
}

void api_print_members(api_writer *out, const api_object *object) { print_from(out, object->last); }
