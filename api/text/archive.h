/* ZIP archives in memory.
 *
 * minizip lists the parts of one that is read, and zlib packs and unpacks them in the request's
 * memory. Debian 12's minizip crashes if an allocation fails while it writes, so the few headers of
 * an archive are written here. */
#pragma once

#define ZLIB_CONST
#include <unzip.h>

#include "api/text/writer.h"

typedef struct {
    api_text bytes;
    size_t position;
} api_archive;

/* NULL if it fails. */
unzFile api_open_archive(api_archive *archive);

/* One that allocates in the arena, and so need not be ended. */
z_stream api_open_stream(lot_arena *arena);

/* Both are open writers. The date of each part is fixed, so that the bytes depend on the request
 * alone. */
typedef struct {
    api_writer out, directory;
    uint32_t count;
} api_archive_writer;

/* The part is the texts in a row, and is below 4 GiB. */
void api_add_to_archive(api_archive_writer *archive, const char *name, const api_text *texts,
                        size_t count);

/* The text is NULL if memory ran out. */
api_text api_close_archive(api_archive_writer *archive);
