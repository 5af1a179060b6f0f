#include "api/request/events.h"

#include "api/request/bind.h"
#include "api/text/writer.h"

enum { MOST_FACTOR = 1000 };

static bool read_event(const api_reader *reader, const api_object *object, const int *offset,
                       lot_dated_event *event) {
    const api_field *const *fields = object->fields;
    const api_name *name = api_name_of(object, API_KEY_NAME);
    *event = (lot_dated_event){
        .name = name ? api_copy_text(reader->arena, api_text_of(name->plain)) : "",
        .days = {api_day_in_zone(fields[API_KEY_FROM_DAY]->moments[0], offset),
                 api_day_in_zone(fields[API_KEY_TO_DAY]->moments[0], offset)},
        .has_factor = fields[API_KEY_FACTOR] != NULL,
        .factor = api_series(object, API_KEY_FACTOR).every};
    if (event->days.last < event->days.first) {
        return API_FAIL(reader->problem, API_OUT_OF_RANGE, &fields[API_KEY_TO_DAY]->place,
                        "This event ends before it begins. Swap from and to, or mend them.");
    }
    if (fields[API_KEY_FACTOR] && event->factor > MOST_FACTOR) {
        return API_FAIL(reader->problem, API_OUT_OF_RANGE, &fields[API_KEY_FACTOR]->place,
                        "factor is %g, and the limit is %d. Send 1.5 for half as much again.",
                        event->factor, MOST_FACTOR);
    }
    return event->name != NULL;
}

bool api_take_events(const api_reader *reader, api_object *object, const int *offset,
                     lot_dated_events *events) {
    const api_field *field = object->fields[API_KEY_EVENTS];
    object->fields[API_KEY_EVENTS] = NULL;
    *events = (lot_dated_events){0};
    if (!field) {
        return true;
    }
    lot_dated_event *list = lot_new(reader->arena, field->count, sizeof *list);
    if (!list) {
        return false;
    }
    for (size_t i = 0; i < field->count; i++) {
        if (!read_event(reader, &field->objects[i], offset, &list[i])) {
            return false;
        }
    }
    *events = (lot_dated_events){list, field->count};
    return true;
}
