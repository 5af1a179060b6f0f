/* What planning would have done in the past, beside a reorder-point rule. */
#pragma once

#include "api/text/writer.h"
#include "solver/replay/replay.h"

/* The member `replay`, after a comma. */
void api_write_replay(api_writer *out, const lot_replay *replay);

/* For people. */
void api_summarise_replay(api_writer *out, const lot_replay *replay);
