#include "api/routes/batch_reader.h"

#include <math.h>

#include "api/request/printing.h"
#include "api/tables/files/multipart.h"
#include "api/tables/import.h"
#include "api/tables/import_report.h"
#include "api/tables/items/head_reader.h"
#include "api/tables/items/item_reader.h"

static char decimal_mark_of(const api_table_set *set, const api_table *first) {
    const api_evidence given = set->form.answers[API_DECIMAL_MARK];
    for (const api_table *table = first; table < set->tables + API_TABLE_COUNT; table++) {
        if (table->decimal_mark &&
            (table == first || (!given && table->grid.separator == first->grid.separator))) {
            return table->decimal_mark;
        }
    }
    /* Spreadsheets save with semicolons where the comma is the decimal mark. */
    return given == API_SAYS_SECOND || (!given && first->grid.separator == ';') ? ',' : '.';
}

static bool read_tables(api_task *task, const api_reader *reader, api_batch_request *batch) {
    const api_request *request = &task->request;
    api_table_set *set = batch->set = lot_new_zeros(reader->arena, 1, sizeof *set);
    if (!set) {
        return false;
    }
    api_worker worker = {task, reader->arena, 0};
    const lot_host host = api_host(&worker);
    set->form.format = request->format;
    const api_part *parts = request->parts;
    size_t count = request->part_count;
    if ((!parts && !api_split_form(reader, request->body, request->content_type, &parts, &count)) ||
        !api_read_form(reader, parts, count, &set->form) ||
        !api_read_tables(&(api_import){*reader, &host, &set->form, &batch->warnings}, set) ||
        (set->form.is_strict && !api_check_no_warning(&batch->warnings, reader->problem))) {
        return false;
    }
    const api_table *sales = api_sales_table(set->tables);
    batch->style = (api_style){
        set->form.format,
        {sales->grid.separator, decimal_mark_of(set, sales), set->form.by_location, false},
        false};
    batch->item_count = set->catalogue.count;
    const api_filler filler = {*reader, reader->problem, set->form.format == API_REQUEST};
    return api_fill_head(&filler, set, &batch->request) && !reader->problem->code;
}

/* Beside a body, fields can only choose the format. Any other would be ignored. */
static bool read_format(const api_reader *reader, const api_request *request, api_format *format) {
    api_form form = {.format = request->format};
    const api_part *other = request->parts;
    while (other < request->parts + request->part_count && api_spells(other->name, "format")) {
        other++;
    }
    if (other < request->parts + request->part_count) {
        return API_FAIL(
            reader->problem, API_CONFLICTING_FIELDS, NULL,
            "%s goes with tables, but this is a JSON body. Leave it out, and say it in the body.",
            API_SHORT(other->name));
    }
    if (!api_read_form(reader, request->parts, request->part_count, &form)) {
        return false;
    }
    *format = form.format;
    return form.format != API_REQUEST ||
           API_FAIL(reader->problem, API_CONFLICTING_FIELDS, NULL,
                    "This file is a request already. Choose the format json, csv or xlsx.");
}

static bool read_body(api_task *task, const api_reader *reader, api_batch_request *batch) {
    batch->style =
        (api_style){task->request.format, {.separator = ',', .decimal_mark = '.'}, false};
    if ((task->request.part_count > 0 &&
         !read_format(reader, &task->request, &batch->style.format)) ||
        !api_read_request(task, reader, API_IN_BATCH, &batch->request)) {
        return false;
    }
    const api_field *items = batch->request.fields[API_KEY_ITEMS];
    batch->item_count = items->count;
    batch->item_texts = lot_new(reader->arena, items->count, sizeof *batch->item_texts);
    const char *at = items->text.text;
    /* The columns are set before any item is read. */
    const api_field *defaults = batch->request.fields[API_KEY_DEFAULTS];
    batch->style.dialect.has_location = batch->style.format != API_JSON &&
                                        (strcasestr(at, "\"location\"") ||
                                         (defaults && defaults->objects->fields[API_KEY_LOCATION]));
    for (size_t i = 0; batch->item_texts && i < items->count; i++) {
        batch->item_texts[i] = api_next_element(&at);
    }
    return batch->item_texts != NULL;
}

bool api_read_batch(api_task *task, api_batch_request *batch) {
    const api_reader reader = {&task->input, &task->problem, LOT_MAX_ITEM_PERIODS, NULL};
    batch->warnings.arena = &task->input;
    if (!(task->request.route == API_TABLES ? read_tables : read_body)(task, &reader, batch) ||
        !api_read_batch_terms(&reader, &batch->request, &batch->terms) ||
        !api_read_suppliers(&reader, &batch->request, &batch->terms)) {
        return false;
    }
    batch->style.dialect.is_workbook = batch->style.format == API_XLSX;
    batch->style.format = batch->style.format == API_XLSX ? API_CSV : batch->style.format;
    batch->style.by_supplier = batch->style.format == API_CSV || batch->terms.planning.suppliers;
    return true;
}

/* A faulty item is still named, wherever among its keys the id and the name stand. */
static void find_name(lot_arena *arena, api_json json, api_key key, api_object *object) {
    api_problem ignored;
    const cJSON *member = json.members;
    while (member && !api_spells(member->string, api_keys[key].name)) {
        member = member->next;
    }
    if (member) {
        api_read_field(&(api_reader){arena, &ignored, 0, NULL}, object, member, key);
    }
}

static bool fill_from_json(const api_reader *reader, lot_arena *scratch, api_text text,
                           api_object *object) {
    api_json json = {0};
    if (api_parse(scratch, text, &json, reader->problem) &&
        api_read_object(reader, json, API_IN_ITEM, object)) {
        return true;
    }
    *object = (api_object){.place = object->place};
    find_name(reader->arena, json, API_KEY_ID, object);
    find_name(reader->arena, json, API_KEY_NAME, object);
    find_name(reader->arena, json, API_KEY_LOCATION, object);
    return false;
}

bool api_read_item(const api_reader *reader, lot_arena *scratch, const api_batch_request *batch,
                   size_t index, api_item *item) {
    const api_field *items = batch->request.fields[API_KEY_ITEMS];
    reader->problem->code = API_NO_PROBLEM;
    item->terms = &batch->terms;
    item->object.place =
        (api_place){.parent = items ? &items->place : &batch->request.place, .index = index};
    const bool is_filled =
        batch->set ? api_fill_item(&(api_filler){*reader, reader->problem, false}, batch->set,
                                   index, &item->object)
                   : fill_from_json(reader, scratch, batch->item_texts[index], &item->object);
    return is_filled && !reader->problem->code && api_take_defaults(reader, item);
}

api_fragment api_print_item(lot_arena *arena, const api_batch_request *batch, size_t index) {
    api_problem problem;
    api_problem refused;
    problem.code = refused.code = API_NO_PROBLEM;
    api_object object = {0};
    const bool is_filled =
        api_fill_item(&(api_filler){{arena, &refused, LOT_MAX_ITEM_PERIODS, NULL}, &problem, true},
                      batch->set, index, &object);
    if (arena->failed) {
        return (api_fragment){0};
    }
    const api_field *name =
        object.fields[object.fields[API_KEY_LOCATION] ? API_KEY_LOCATION : API_KEY_NAME];
    object.last = is_filled ? object.last : name ? name : object.fields[API_KEY_ID];
    api_writer out = api_open_writer(arena, 8192);
    api_write_plain(&out, "\n{");
    api_print_members(&out, &object);
    if (!is_filled) {
        api_write_string(&out, "\"demand\":", problem.detail);
    }
    api_close_with(&out, '}');
    api_write_plain(&out, ",");
    return (api_fragment){.text = api_written(&out), .cost = is_filled ? 0 : NAN};
}

bool api_describe_request(api_task *task, const api_batch_request *batch, api_response *response) {
    response->head = response->tables = response->table_summary = api_text_of("");
    if (!batch->set) {
        return true;
    }
    response->is_strict = batch->set->form.is_strict;
    api_writer out = api_open_writer(&task->output, 500);
    if (batch->style.format == API_REQUEST) {
        api_write_plain(&out, "{");
        api_print_members(&out, &batch->request);
        api_write_plain(&out, "\"items\":[");
        response->head = api_written(&out);
    } else if (batch->style.format == API_JSON) {
        api_write_import_report(&out, batch->set);
        response->tables = api_written(&out);
    }
    if (task->request.summarises) {
        out = api_open_writer(&task->output, 500);
        api_summarise_import(&out, batch->set);
        response->table_summary = api_written(&out);
    }
    return !task->output.failed;
}
