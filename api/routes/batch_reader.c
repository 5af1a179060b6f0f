#include "api/routes/batch_reader.h"

#include <math.h>

#include "api/request/days.h"
#include "api/tables/head_reader.h"
#include "api/tables/item_reader.h"
#include "api/tables/multipart.h"

static api_dialect dialect_of(const api_book *book) {
    const char separator = book->tables[API_DEMAND_TABLE].grid.separator;
    const api_evidence told = book->form.answers[API_DECIMAL_MARK];
    for (const api_table *table = book->tables; table < book->tables + API_TABLE_COUNT; table++) {
        if (table->decimal_mark &&
            (table->kind == API_DEMAND_TABLE || (!told && table->grid.separator == separator))) {
            return (api_dialect){separator, table->decimal_mark};
        }
    }
    /* Spreadsheets save with semicolons where the comma is the decimal mark. */
    return (api_dialect){separator,
                         told == API_SAYS_SECOND || (!told && separator == ';') ? ',' : '.'};
}

static bool read_terms(const api_reader *reader, api_intake *intake) {
    return api_read_batch_terms(reader, &intake->request, &intake->terms) &&
           api_read_suppliers(reader, &intake->request, &intake->terms, &intake->suppliers);
}

static bool open_pile(api_task *task, api_intake *intake, api_format format, api_dialect dialect,
                      size_t count) {
    return api_open_pile(
        &intake->pile, &task->output,
        (api_style){format, dialect, format == API_CSV || intake->suppliers.is_given}, count);
}

static bool read_head(const api_reader *reader, api_intake *intake) {
    api_json json;
    intake->request.place = api_root;
    return api_parse(reader->arena, intake->head, &json, reader->problem) &&
           api_read_object(reader, json, API_IN_BATCH, &intake->request) &&
           read_terms(reader, intake);
}

static bool take_tables(api_task *task, const api_reader *reader, api_intake *intake) {
    const api_request *request = &task->request;
    api_book *book = intake->book = api_allocate_zeros(reader->arena, 1, sizeof *book);
    if (!book) {
        return false;
    }
    api_worker worker = {task, reader->arena, 0};
    const lot_host host = api_host(&worker);
    book->form.format = request->format;
    const api_part *parts = request->parts;
    size_t count = request->part_count;
    if ((!parts && !api_split_form(reader, request->body, request->content_type, &parts, &count)) ||
        !api_read_form(reader, parts, count, &book->form) || !api_read_book(reader, &host, book)) {
        return false;
    }
    api_writer out =
        api_open_writer(book->form.format == API_REQUEST ? &task->output : reader->arena, 500);
    const bool written = api_write_head(&out, book, reader->problem);
    api_write_plain(&out, "]}");
    intake->head = api_written(&out);
    if (!written || !intake->head.text) {
        return false;
    }
    if (!read_head(reader, intake)) {
        if (reader->problem->code) {
            api_locate_in_head(book, reader->problem);
        }
        return false;
    }
    intake->head.length -= strlen("]}");
    return open_pile(task, intake, book->form.format, dialect_of(book), book->catalogue.ids.count);
}

/* Beside a body, fields can only choose the format. Any other would be ignored. */
static bool read_format(const api_reader *reader, const api_request *request, api_format *format) {
    api_form form = {.format = request->format};
    const api_part *other = request->parts;
    while (other < request->parts + request->part_count && api_spells(other->name, "format")) {
        other++;
    }
    if (other < request->parts + request->part_count) {
        char name[API_EXCERPT_SIZE];
        return API_FAIL(
            reader->problem, API_CONFLICTING_FIELDS, NULL,
            "%s goes with tables, but this is a JSON body. Leave it out, and say it in the body.",
            api_excerpt(other->name, strlen(other->name), name));
    }
    if (!api_read_form(reader, request->parts, request->part_count, &form)) {
        return false;
    }
    *format = form.format;
    return form.format != API_REQUEST ||
           API_FAIL(reader->problem, API_CONFLICTING_FIELDS, NULL,
                    "This file is a request already. Choose the format json or csv.");
}

static bool take_body(api_task *task, const api_reader *reader, api_intake *intake) {
    api_format format = task->request.format;
    if ((task->request.part_count > 0 && !read_format(reader, &task->request, &format)) ||
        !api_read_request(task, reader, API_IN_BATCH, &intake->request) ||
        !read_terms(reader, intake)) {
        return false;
    }
    const api_json items = intake->request.fields[API_KEY_ITEMS]->json;
    if (!open_pile(task, intake, format, (api_dialect){',', '.'}, items.count)) {
        return false;
    }
    const char *at = items.text.text;
    for (size_t i = 0; i < items.count; i++) {
        intake->pile.texts[i] = api_next_element(&at);
    }
    return true;
}

bool api_take_in(api_task *task, api_intake *intake) {
    const api_reader reader = {&task->input, &task->problem, LOT_MAX_ITEM_PERIODS};
    intake->book = NULL;
    intake->head = (api_text){0};
    return (task->request.route == API_TABLES ? take_tables : take_body)(task, &reader, intake);
}

static bool meet_suppliers(const api_suppliers *suppliers, api_outcome *outcome,
                           api_problem *problem) {
    const api_item *item = &outcome->item;
    for (size_t way = item->way_count; way-- > 0;) {
        const api_name *name = item->ways[way].supplier;
        const api_supplier *supplier = api_find_supplier(suppliers, name);
        outcome->unlisted = name && !supplier ? name->plain : outcome->unlisted;
        outcome->shares_a_cost |= api_has_terms(supplier);
        outcome->has_minimum |= supplier && supplier->terms.min_value > 0;
    }
    return api_check_supplied(suppliers, item, problem);
}

bool api_read_entry(api_arena *arena, const api_intake *intake, size_t index, api_entry *entry,
                    api_problem *problem) {
    const api_reader reader = {arena, problem, LOT_MAX_ITEM_PERIODS};
    api_text text = intake->pile.texts[index];
    problem->code = API_NO_PROBLEM;
    if (intake->book) {
        api_writer out = api_open_writer(arena, 8192);
        api_write_item_body(&out, intake->book, index, problem);
        text = api_written(&out);
    }
    entry->index = index;
    entry->json = (api_json){0};
    entry->outcome.item.terms = &intake->terms;
    entry->outcome.item.object.place = (api_place){intake->terms.items_place, NULL, index};
    return text.text && api_parse(arena, text, &entry->json, problem) && !problem->code &&
           api_read_item(&reader, entry->json, &entry->outcome.item) &&
           api_prepare_days(arena, &entry->outcome.item) &&
           api_open_outcome(arena, intake->pile.style.format == API_CSV, &entry->outcome) &&
           (!intake->suppliers.is_given ||
            meet_suppliers(&intake->suppliers, &entry->outcome, problem));
}

/* A faulty item is still named, wherever among its keys the id and the name stand. */
static const api_name *find_name(api_arena *arena, api_json json, api_key key) {
    api_problem ignored;
    const api_reader reader = {arena, &ignored, 0};
    for (const cJSON *member = json.members; member; member = member->next) {
        if (api_spells(member->string, api_keys[key].name)) {
            const api_field *field = api_read_field(&reader, &api_root, member, key);
            return field ? field->names : NULL;
        }
    }
    return NULL;
}

api_draft api_draft_failed_entry(api_arena *arena, const api_intake *intake, const api_entry *entry,
                                 api_problem *problem) {
    if (!problem->code) {
        return (api_draft){0};
    }
    if (intake->book) {
        api_locate_in_item(arena, intake->book, entry->index, problem);
    }
    return api_draft_failure(arena, &intake->pile.style, find_name(arena, entry->json, API_KEY_ID),
                             find_name(arena, entry->json, API_KEY_NAME), problem);
}

api_draft api_draft_request(api_arena *arena, const api_intake *intake, size_t index) {
    api_problem problem;
    api_writer out = api_open_writer(arena, 8192);
    api_write_plain(&out, "\n");
    const bool is_sound = api_write_item_body(&out, intake->book, index, &problem);
    api_write_plain(&out, ",");
    return (api_draft){.text = api_written(&out), .cost = is_sound ? 0 : NAN};
}
