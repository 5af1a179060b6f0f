/* Puts the fuzzer's bytes into an archive, since it could not find its way past the checksums. */
#pragma once

#include "api/text/text.h"

/* `parts` has the XML of the workbook, its styles, its shared text and a sheet, with form feeds
 * between them. */
api_text pack_parts(api_arena *arena, api_text parts);
