/* Streams the XML parts of a workbook through minizip and expat. */
#pragma once

#include <expat.h>

#include "api/request/object.h"
#include "api/text/writer.h"

enum { API_MAX_UNPACKED = 1 << 30 };

typedef struct {
    const api_reader *reader;
    const lot_host *host;
    api_text bytes;
    size_t unpacked; /* so far, of all parts */
} api_package;

/* The first member of a handler's own state. Names come without their prefix. */
typedef struct api_xml {
    void (*open)(struct api_xml *xml, const char *name, const char **attributes);
    void (*close)(struct api_xml *xml, const char *name); /* may be NULL */
    api_writer *text;                                     /* where characters go; may be NULL */
    bool is_done;                                         /* a handler sets it to stop */
    bool is_missing;                                      /* there is no such part */
    const api_reader *reader;
    XML_Parser parser;
} api_xml;

/* `path` may be NULL. A handler fails by setting the reader's problem, and `is_done`. */
bool api_read_xml(api_package *package, const char *path, api_xml *xml);

/* Empty if it is absent. */
const char *api_attribute(const char **attributes, const char *name);

static inline bool api_is_set(const char *value) { return *value == '1' || *value == 't'; }

/* Returns false. */
bool api_refuse_workbook(api_problem *problem, const char *fault);
