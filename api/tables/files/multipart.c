#include "api/tables/files/multipart.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "api/tables/files/grid.h"

enum { LONGEST_BOUNDARY = 200 };

static bool starts_with(api_text text, const char *start) {
    return text.length >= strlen(start) && strncasecmp(text.text, start, strlen(start)) == 0;
}

static api_text after(api_text text, const char *at) {
    return (api_text){at, text.length - (size_t)(at - text.text)};
}

/* The value of a header's parameter, without quotes. `name` ends in =. The text is NULL if
 * absent. */
static api_text find_parameter(api_text header, const char *name) {
    bool quoted = false;
    const char *start = header.text;
    for (const char *at = start; at <= header.text + header.length; at++) {
        const bool ends = at == header.text + header.length;
        quoted ^= !ends && *at == '"' && (!quoted || at[-1] != '\\');
        if (!ends && (quoted || *at != ';')) {
            continue;
        }
        const api_text parameter = api_trim((api_text){start, (size_t)(at - start)});
        if (starts_with(parameter, name)) {
            const api_text value = after(parameter, parameter.text + strlen(name));
            return value.length >= 2 && value.text[0] == '"'
                       ? (api_text){value.text + 1, value.length - 2}
                       : value;
        }
        start = at + 1;
    }
    return (api_text){0};
}

static bool refuse_form(api_problem *problem, const char *fault) {
    return API_FAIL(problem, API_INVALID_ENCODING, NULL,
                    "The form %s. Let your HTTP client write both the body and its Content-Type, "
                    "as curl -F does.",
                    fault);
}

/* A header goes on in each next line that begins with a space. */
static const char *end_of_header(api_text line) {
    const char *end = memmem(line.text, line.length, "\r\n", 2);
    while (end &&
           (starts_with(after(line, end + 2), " ") || starts_with(after(line, end + 2), "\t"))) {
        end = memmem(end + 2, after(line, end + 2).length, "\r\n", 2);
    }
    return end;
}

/* The next place where the mark is all of its line, but for spaces or two dashes after it. */
static const char *find_boundary(api_text text, api_text mark) {
    const char *at = memmem(text.text, text.length, mark.text, mark.length);
    for (; at; at = memmem(at + 1, after(text, at + 1).length, mark.text, mark.length)) {
        const char *rest = at + mark.length;
        if (starts_with(after(text, rest), "--") ||
            starts_with(after(text, rest + strspn(rest, " \t")), "\r\n")) {
            break;
        }
    }
    return at;
}

/* It needs no line end before it. A preamble may mention it, so the start of a line goes first. */
static const char *find_first_boundary(api_text body, api_text mark) {
    const char *anywhere = find_boundary(body, (api_text){mark.text + 2, mark.length - 2});
    const char *line = anywhere == body.text
                           ? NULL
                           : find_boundary(body, (api_text){mark.text + 1, mark.length - 1});
    const bool opens_a_part = anywhere && strncasecmp(anywhere + mark.length - 2, "\r\nContent-",
                                                      strlen("\r\nContent-")) == 0;
    return line && !opens_a_part ? line + mark.length - 1
           : anywhere            ? anywhere + mark.length - 2
                                 : NULL;
}

/* `text` begins with the line end of the boundary before it. */
static bool take_part(const api_reader *reader, api_text text, api_part *part) {
    static const char coding[] = "Content-Transfer-Encoding:";
    api_text name = {0};
    api_text charset = {0};
    const char *end = memmem(text.text, text.length, "\r\n", 2);
    while (end && !starts_with(after(text, end + 2), "\r\n") && after(text, end + 2).length > 0) {
        api_text line = after(text, end + 2);
        end = end_of_header(line);
        line.length = end ? (size_t)(end - line.text) : 0;
        if (starts_with(line, "Content-Disposition:")) {
            name = find_parameter(line, "name=");
        } else if (starts_with(line, "Content-Type:")) {
            charset = find_parameter(line, "charset=");
        }
        const api_text value = starts_with(line, coding)
                                   ? api_trim(after(line, line.text + strlen(coding)))
                                   : (api_text){0};
        if (starts_with(value, "base64") || starts_with(value, "quoted")) {
            return API_FAIL(reader->problem, API_UNSUPPORTED_ENCODING, NULL,
                            "A part has a Content-Transfer-Encoding. Send each file as it is.");
        }
    }
    if (!end || !name.text) {
        return refuse_form(reader->problem,
                           "has a part without a name, or without an empty line after its headers");
    }
    const api_text value = after(text, after(text, end).length > 2 ? end + 4 : end + 2);
    /* Clients claim these for any text, so they say nothing of a file that is not Unicode. */
    const bool is_named =
        charset.length > 0 && !starts_with(charset, "utf") && !starts_with(charset, "us-ascii");
    *part = (api_part){api_copy_text(reader->arena, name),
                       {api_copy_text(reader->arena, value), value.length},
                       is_named ? api_copy_text(reader->arena, charset) : NULL};
    return !reader->arena->failed;
}

bool api_split_form(const api_reader *reader, api_text body, const char *content_type,
                    const api_part **parts, size_t *count) {
    const char *type = content_type ? content_type : "";
    const api_text header = {type, strlen(type)};
    if (!starts_with(header, "multipart/form-data")) {
        return API_FAIL(reader->problem, API_UNSUPPORTED_ENCODING, NULL,
                        "Tables come as multipart/form-data, as curl -F demand=@sales.csv sends "
                        "them. Send JSON to /plan.");
    }
    const api_text boundary = find_parameter(header, "boundary=");
    if (boundary.length == 0 || boundary.length > LONGEST_BOUNDARY) {
        return refuse_form(reader->problem, "has no usable boundary in its Content-Type");
    }
    char mark[LONGEST_BOUNDARY + sizeof "\r\n--"];
    const size_t length =
        (size_t)snprintf(mark, sizeof mark, "\r\n--%.*s", (int)boundary.length, boundary.text);
    api_part *found = lot_new(reader->arena, API_MAX_PARTS, sizeof *found);
    *parts = found;
    *count = 0;
    const char *at = find_first_boundary(body, (api_text){mark, length});
    while (found && at && !starts_with(after(body, at), "--")) {
        const char *end = find_boundary(after(body, at), (api_text){mark, length});
        if (*count == API_MAX_PARTS) {
            return API_FAIL(reader->problem, API_LIMIT_EXCEEDED, NULL,
                            "The form has more than %d parts. Send fewer.", API_MAX_PARTS);
        }
        if (end && !take_part(reader, (api_text){at, (size_t)(end - at)}, &found[(*count)++])) {
            return false;
        }
        at = end ? end + length : NULL;
    }
    return found && (at || refuse_form(reader->problem, "ends before its last boundary"));
}
