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

static bool check_shape(const api_reader *reader, const api_field *field) {
    const api_key_row *row = field->row;
    if (!field->is_array && (row->shape == API_PER_PERIOD || row->shape == API_LIST)) {
        return API_FAIL(reader->problem, API_WRONG_TYPE, &field->place,
                        "%s must be an array%s, not %s.", row->name,
                        row->shape == API_LIST ? "" : " with one value per period",
                        api_kind_name(field->json.kind));
    }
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
    const char *at = field->json.text.text;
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

const api_field *api_read_field(const api_reader *reader, const api_place *parent,
                                const cJSON *member, api_key key) {
    api_field *field = api_allocate(reader->arena, 1, sizeof *field);
    if (!field) {
        return NULL;
    }
    const api_key_row *row = &api_keys[key];
    const api_json json = api_member_value(member);
    const bool is_array = json.kind == API_ARRAY && row->shape != API_SINGLE;
    *field = (api_field){.row = row,
                         .place = {parent, member->string, 0},
                         .json = json,
                         .is_array = is_array,
                         .count = is_array ? json.count : 1};
    /* Only what lies inside a request can have lines, so the demand of /solve cannot. */
    field->has_lines = is_array && row->takes_lines && parent->parent &&
                       (row->shape == API_LIST || *api_skip_space(json.text.text + 1) == '{');
    if (field->has_lines) {
        return field;
    }
    if (!check_shape(reader, field)) {
        return NULL;
    }
    field->values = api_allocate(reader->arena, field->count, value_size(row->type));
    const bool read = field->values &&
                      (row->type == API_UNREAD || (is_array ? read_elements(reader, field)
                                                            : read_value(reader, field, 0, json)));
    return read ? field : NULL;
}

bool api_read_object(const api_reader *reader, api_json json, api_scope scope, api_object *object) {
    *object = (api_object){.place = object->place};
    if (json.kind != API_OBJECT) {
        return API_FAIL(reader->problem, API_WRONG_TYPE, &object->place,
                        "Expected a JSON object, {\"key\": value}, but this is %s.",
                        api_kind_name(json.kind));
    }
    _Static_assert(API_KEY_COUNT <= 64, "each key needs a bit");
    uint64_t seen = 0;
    for (const cJSON *member = json.members; member; member = member->next) {
        const api_key key = api_find_key(member->string, scope);
        const api_place place = {&object->place, member->string, 0};
        if (key == API_KEY_COUNT) {
            api_describe_unknown_key(reader->problem, &place, scope);
            return false;
        }
        if (seen >> key & 1) {
            return API_FAIL(reader->problem, API_DUPLICATE_FIELD, &place,
                            "%s is given twice. Keep one of them.", api_keys[key].name);
        }
        seen |= UINT64_C(1) << key;
        if (member->type != cJSON_NULL) {
            object->fields[key] = api_read_field(reader, &object->place, member, key);
            if (!object->fields[key]) {
                return false;
            }
        }
    }
    for (api_key key = 0; key < API_KEY_COUNT; key++) {
        if (api_keys[key].required_in & scope && !object->fields[key]) {
            return API_FAIL(reader->problem, API_MISSING_FIELD, &object->place,
                            "The key \"%s\" is required here. Add it.", api_keys[key].name);
        }
    }
    return true;
}
