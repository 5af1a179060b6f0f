/* The names and the wording of an item's notes and advice. */
#pragma once

#include "api/request/item.h"
#include "api/text/writer.h"

const char *api_action_name(const lot_advice *advice);
const char *api_note_name(const lot_note *note);

/* Empty if memory ran out. */
const char *api_word_note(lot_arena *arena, const api_item *item, const lot_note *note);
