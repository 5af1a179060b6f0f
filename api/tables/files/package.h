/* The ZIP archive of a workbook: its parts by name, and their bytes.
 *
 * Writers that stream leave sizes open or wrong, so a part's bytes are counted as they come. */
#pragma once

#include "api/request/object.h"
#include "api/text/archive.h"
#include "api/text/index.h"

enum { API_MAX_UNPACKED = 1 << 30, API_PATH_SIZE = 256, API_CHUNK = 1 << 16 };

/* What the archive's directory says of a part. */
typedef struct {
    uint64_t header, packed_size, size;
    uLong checksum, method, flags;
} api_entry;

typedef struct {
    const api_reader *reader;
    const lot_host *host;
    api_text bytes;
    api_index paths;
    api_entry *entries; /* for each path */
    size_t unpacked;    /* so far, of all parts */
    size_t repeated;    /* the bytes of shared and merged text, counted for each cell */
} api_package;

/* The caller sets the first three members. */
bool api_open_package(api_package *package);

/* The path of the part that `target` names from within the part `base`, in the one form in which
 * paths are compared. It is empty if it is too long. Returns `out`. */
char *api_resolve_path(const char *base, const char *target, char out[static API_PATH_SIZE]);

/* NULL if there is no part with that resolved path. */
const api_entry *api_find_part(const api_package *package, const char *path);

typedef struct {
    api_package *package;
    const api_entry *entry;
    z_stream stream;
    bool has_ended, is_measured;
    uLong checksum; /* of what has been unpacked */
} api_part_stream;

/* It allocates in `scratch`, and need not be closed. */
bool api_open_part(api_package *package, const api_entry *entry, lot_arena *scratch,
                   api_part_stream *part);

/* Returns the length, which is 0 at the end, or −1 if it fails. */
int api_unpack(api_part_stream *part, unsigned char buffer[static API_CHUNK]);

/* Adds to `repeated`. A little XML could otherwise stand for more text than any CSV file has. */
bool api_count_repeated_text(api_package *package, size_t bytes);

/* Returns false. */
bool api_refuse_workbook(api_problem *problem, const char *fault);
