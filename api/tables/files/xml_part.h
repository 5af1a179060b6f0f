/* Streams an XML part of a workbook through expat. */
#pragma once

#include <expat.h>

#include "api/tables/files/package.h"
#include "api/text/writer.h"

/* The first member of a handler's own state. Names come without their prefix. */
typedef struct api_xml {
    void (*open)(struct api_xml *xml, const char *name, const char **attributes);
    void (*close)(struct api_xml *xml, const char *name); /* may be NULL */
    api_writer *text;                                     /* where characters go; may be NULL */
    bool is_done;                                         /* a handler sets it to stop */
    const api_reader *reader;
    XML_Parser parser;
    size_t depth;
} api_xml;

/* A part that is NULL counts as empty. A handler fails by setting the reader's problem, and
 * `is_done`. */
bool api_read_xml(api_package *package, const api_entry *part, api_xml *xml);

/* Empty if it is absent. */
const char *api_attribute(const char **attributes, const char *name);

static inline bool api_is_set(const char *value) { return *value == '1' || *value == 't'; }
