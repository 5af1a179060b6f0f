#include "api/request/fields.h"

#include "api/request/suggestion.h"
#include "api/request/values.h"
#include "api/text/syntax.h"

static size_t value_size(api_type type) {
    switch (type) {
    case API_NESTED:
        return sizeof(api_object);
    case API_LABEL:
    case API_ID:
    case API_TEXT:
        return sizeof(api_name);
    case API_UNREAD:
        return 0;
    default:
        return sizeof(lot_quantity);
    }
}

api_field *api_add_field(lot_arena *arena, api_object *object, api_key key, api_place place,
                         size_t count, bool is_array) {
    api_field *field = lot_new(arena, 1, sizeof *field + count * value_size(api_keys[key].type));
    if (field) {
        *field = (api_field){.row = &api_keys[key],
                             .place = place,
                             .before = object->last,
                             .is_array = is_array,
                             .count = count,
                             .values = field + 1};
        object->fields[key] = object->last = field;
    }
    return field;
}

bool api_check_count(const api_reader *reader, const api_field *field) {
    const api_key_row *row = field->row;
    const size_t most = row->shape == API_LIST ? row->most : reader->most_periods;
    if (field->is_array && field->count > most) {
        return API_FAIL(reader->problem, API_LIMIT_EXCEEDED, &field->place,
                        "%s has %zu entries, and the limit is %zu. Send fewer.", row->name,
                        field->count, most);
    }
    return true;
}

static bool read_value(const api_reader *reader, api_field *field, size_t index, api_json json) {
    if (field->row->type != API_NESTED) {
        return api_read_value(reader, field, index, json);
    }
    field->objects[index].place = api_element_place(field, index);
    return api_read_object(reader, json, field->row->inner, &field->objects[index]);
}

static bool read_elements(const api_reader *reader, api_field *field) {
    const char *at = field->text.text;
    for (size_t index = 0;; index++) {
        index = api_read_plain_numbers(field, index, field->count, &at);
        if (index == field->count) {
            return true;
        }
        const api_text element = api_next_element(&at);
        api_json json;
        if (!(api_is_plain_value(field, element, &json) ||
              api_parse(reader->arena, element, &json, reader->problem)) ||
            !read_value(reader, field, index, json)) {
            return false;
        }
    }
}

bool api_read_field(const api_reader *reader, api_object *object, const cJSON *member,
                    api_key key) {
    const api_key_row *row = &api_keys[key];
    const api_json json = api_member_value(member);
    const bool is_array = json.kind == API_ARRAY && row->shape != API_SINGLE;
    const char *spelt = strcmp(member->string, row->name) == 0
                            ? row->name
                            : api_copy_text(reader->arena, api_text_of(member->string));
    const api_field sent = {.row = row,
                            .place = {.parent = &object->place, .key = spelt},
                            .is_array = is_array,
                            .count = is_array ? json.count : 1};
    if (spelt && !is_array && (row->shape == API_PER_PERIOD || row->shape == API_LIST)) {
        return API_FAIL(reader->problem, API_WRONG_TYPE, &sent.place,
                        "%s must be an array%s, not %s.", row->name,
                        row->shape == API_LIST ? "" : " with one value per period",
                        api_kind_name(json.kind));
    }
    /* Only what lies inside a request can have lines, so the demand of /solve cannot. */
    const bool has_lines =
        is_array && row->takes_lines && object->place.parent &&
        (key == API_KEY_EXPIRING_STOCK || *api_skip_space(json.text.text + 1) == '{');
    api_field *field = spelt && (has_lines || api_check_count(reader, &sent))
                           ? api_add_field(reader->arena, object, key, sent.place,
                                           has_lines ? 0 : sent.count, is_array)
                           : NULL;
    if (!field) {
        return false;
    }
    field->count = sent.count;
    field->has_lines = has_lines;
    field->text = is_array ? json.text : (api_text){0};
    const bool read =
        has_lines || row->type == API_UNREAD ||
        (is_array ? read_elements(reader, field) : read_value(reader, field, 0, json));
    object->fields[key] = read ? field : NULL;
    return read;
}

bool api_check_required(const api_object *object, api_scope scope, api_problem *problem) {
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        if (api_keys[key].required_in & scope && !object->fields[key]) {
            return API_FAIL(problem, API_MISSING_FIELD, &object->place,
                            "The key \"%s\" is required here. Add it.", api_keys[key].name);
        }
    }
    return true;
}

bool api_read_object(const api_reader *reader, api_json json, api_scope scope, api_object *object) {
    *object = (api_object){.place = object->place};
    if (json.kind != API_OBJECT) {
        return API_FAIL(reader->problem, API_WRONG_TYPE, &object->place,
                        "Expected a JSON object, {\"key\": value}, but this is %s.",
                        api_kind_name(json.kind));
    }
    bool seen[API_KEY_COUNT] = {0};
    for (const cJSON *member = json.members; member; member = member->next) {
        const api_key key = api_find_key(member->string, scope);
        const api_place place = {.parent = &object->place, .key = member->string};
        if (key == API_KEY_COUNT) {
            api_describe_unknown_key(reader->problem, &place, scope);
            return false;
        }
        if (seen[key]) {
            return API_FAIL(reader->problem, API_DUPLICATE_FIELD, &place,
                            "%s is given twice. Keep one of them.", api_keys[key].name);
        }
        seen[key] = true;
        const api_reader own = api_reader_for(reader, key);
        if (member->type != cJSON_NULL && !api_read_field(&own, object, member, key)) {
            return false;
        }
    }
    return api_check_required(object, scope, reader->problem);
}
