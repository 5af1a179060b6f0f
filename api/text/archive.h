/* Lets minizip read or write an archive in memory. */
#pragma once

#include <ioapi.h>

#include "api/text/writer.h"

/* To read, set `bytes`. To write, set `out`, which then holds the archive. */
typedef struct {
    api_text bytes;
    api_writer *out;
    size_t position;
} api_archive;

zlib_filefunc64_def api_archive_functions(api_archive *archive);
