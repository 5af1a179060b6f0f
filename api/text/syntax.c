/* Recursive descent. Each function returns the end of what it read, or NULL after a fault. The NUL
 * after the body stops every loop, so none needs the length. */
#include "api/text/syntax.h"

#include <string.h>

#include "api/text/decimal.h"
#include "api/text/encoding.h"

typedef struct {
    api_span_handler *handler;
    void *user;
    const char *fault_at, *complaint;
    api_code code;
} scanner;

static const char *complain(scanner *s, const char *at, api_code code, const char *complaint) {
    s->fault_at = at;
    s->code = code;
    s->complaint = complaint;
    return NULL;
}

static const char *malformed(scanner *s, const char *at, const char *complaint) {
    return complain(s, at, API_INVALID_JSON, complaint);
}

static inline const char *skip_digits(const char *at) {
    while (api_is_digit(*at)) {
        at++;
    }
    return at;
}

static inline const char *scan_number(scanner *s, const char *at) {
    at += *at == '-';
    if (!api_is_digit(*at)) {
        return malformed(s, at, "expected a digit");
    }
    if (*at == '0' && api_is_digit(at[1])) {
        return malformed(s, at,
                         "a number has a leading zero; drop it, or put the number in quotes");
    }
    at = skip_digits(at + 1);
    if (*at == '.') {
        if (!api_is_digit(*++at)) {
            return malformed(s, at, "expected a digit after the decimal point");
        }
        at = skip_digits(at);
    }
    if (*at == 'e' || *at == 'E') {
        at += 1 + (at[1] == '+' || at[1] == '-');
        return api_is_digit(*at) ? skip_digits(at) : malformed(s, at, "expected an exponent");
    }
    return at;
}

/* The code of a \u escape, or −1. */
static long unicode_escape(const char *at) {
    if (at[0] != '\\' || at[1] != 'u') {
        return -1;
    }
    long code = 0;
    for (int i = 2; i < 6; i++) {
        const int letter = at[i] | 0x20;
        if (!api_is_digit(at[i]) && (letter < 'a' || letter > 'f')) {
            return -1;
        }
        code = code * 16 + (api_is_digit(at[i]) ? at[i] - '0' : letter - 'a' + 10);
    }
    return code;
}

static const char *scan_escape(scanner *s, const char *at) {
    if (at[1] && strchr("\"\\/bfnrt", at[1])) {
        return at + 2;
    }
    const long code = unicode_escape(at);
    if (code < 0) {
        return malformed(s, at, "this is no JSON escape; write a backslash as \\\\");
    }
    if (code == 0) {
        return complain(s, at, API_INVALID_ENCODING, "a string holds NUL (\\u0000); remove it");
    }
    if (code < 0xD800 || code > 0xDFFF) {
        return at + 6;
    }
    const long second = unicode_escape(at + 6);
    return code < 0xDC00 && second >= 0xDC00 && second <= 0xDFFF
               ? at + 12
               : complain(s, at, API_INVALID_ENCODING,
                          "this is half of a surrogate pair; send both halves");
}

static const char *scan_string(scanner *s, const char *at) {
    for (at++; at && *at != '"';) {
        const unsigned char byte = (unsigned char)*at;
        if (byte == '\\') {
            at = scan_escape(s, at);
        } else if (byte >= ' ' && byte < 0x80) {
            at++;
        } else {
            const size_t length = byte >= 0x80 ? api_utf8_length(at) : 0;
            at = length > 0
                     ? at + length
                     : malformed(
                           s, at,
                           "a string holds a control character; close the string, or write it as "
                           "an escape such as \\n");
        }
    }
    return at ? at + 1 : NULL;
}

static const char *scan_value(scanner *s, const char *at, int depth, bool in_array);

static const char *scan_array(scanner *s, const char *at, int depth, size_t *count) {
    at = api_skip_space(at + 1);
    if (*at == ']') {
        return at + 1;
    }
    for (size_t seen = 1;; seen++) {
        at = api_is_digit(*at) ? scan_number(s, at) : scan_value(s, at, depth, true);
        if (!at) {
            return NULL;
        }
        at = api_skip_space(at);
        if (*at != ',') {
            *count = seen;
            return *at == ']' ? at + 1 : malformed(s, at, "expected ',' or ']'");
        }
        at = api_skip_space(at + 1);
    }
}

static const char *scan_object(scanner *s, const char *at, int depth, bool in_array) {
    at = api_skip_space(at + 1);
    if (*at == '}') {
        return at + 1;
    }
    for (;;) {
        at = *at == '"' ? scan_string(s, at) : malformed(s, at, "expected a key in double quotes");
        if (!at) {
            return NULL;
        }
        at = api_skip_space(at);
        at = *at == ':' ? scan_value(s, api_skip_space(at + 1), depth, in_array)
                        : malformed(s, at, "expected ':' after the key");
        if (!at) {
            return NULL;
        }
        at = api_skip_space(at);
        if (*at != ',') {
            return *at == '}' ? at + 1 : malformed(s, at, "expected ',' or '}'");
        }
        at = api_skip_space(at + 1);
    }
}

static const char *scan_word(scanner *s, const char *at) {
    const char *word = *at == 't' ? "true" : *at == 'f' ? "false" : "null";
    return strncmp(at, word, strlen(word)) == 0
               ? at + strlen(word)
               : malformed(s, at,
                           "expected a value: a number, a string in double quotes, an array, an "
                           "object, true, false or null");
}

static const char *scan_value(scanner *s, const char *at, int depth, bool in_array) {
    if ((*at == '[' || *at == '{') && depth == API_MAX_DEPTH) {
        return complain(s, at, API_LIMIT_EXCEEDED,
                        "arrays and objects may be nested 32 levels deep at most");
    }
    if (*at == '{') {
        return scan_object(s, at, depth + 1, in_array);
    }
    if (*at != '[' && *at != '-' && !api_is_digit(*at)) {
        return *at == '"' ? scan_string(s, at) : scan_word(s, at);
    }
    size_t count = 0;
    const char *end = *at == '[' ? scan_array(s, at, depth + 1, &count) : scan_number(s, at);
    if (end && !in_array) {
        s->handler(s->user, (api_text){at, (size_t)(end - at)}, count);
    }
    return end;
}

/* What people write that JSON does not allow, or NULL. */
static const char *name_common_mistake(const char *start, const char *at) {
    const char *before = at;
    while (before > start && strchr(" \t\r\n", before[-1])) {
        before--;
    }
    if ((*at == ']' || *at == '}') && before > start && before[-1] == ',') {
        return "a comma comes before the closing bracket; remove the comma";
    }
    if (strncmp(at, "NaN", 3) == 0 || strncmp(at, "Infinity", 8) == 0) {
        return "JSON has no NaN or Infinity; send a finite number";
    }
    return *at == '/' || *at == '#' ? "JSON has no comments; remove this one" : NULL;
}

static void report(scanner *s, api_text json, api_problem *problem) {
    if (s->fault_at == json.text + json.length) {
        malformed(s, s->fault_at,
                  *api_skip_space(json.text) ? "the text ends too early; send the whole body"
                                             : "the body is empty; send a JSON object");
    } else if (*s->fault_at == '\0') {
        complain(s, s->fault_at, API_INVALID_ENCODING, "the text holds a NUL byte; remove it");
    } else if (api_utf8_length(s->fault_at) == 0) {
        complain(s, s->fault_at, API_INVALID_ENCODING,
                 "this is not UTF-8; send UTF-8, or name the charset in Content-Type, as in "
                 "charset=windows-1252");
    } else if (s->code == API_INVALID_JSON) {
        const char *mistake = name_common_mistake(json.text, s->fault_at);
        s->complaint = mistake ? mistake : s->complaint;
    }
    size_t line = 1;
    size_t column = 1;
    for (const char *at = json.text; at < s->fault_at; at++) {
        line += *at == '\n';
        column = *at == '\n' ? 1 : column + ((*at & 0xC0) != 0x80);
    }
    api_describe(problem, s->code, NULL, "At line %zu, column %zu: %s.", line, column,
                 s->complaint);
}

bool api_check_syntax(api_text json, api_span_handler *handler, void *user, api_problem *problem) {
    scanner s = {.handler = handler, .user = user};
    const char *end = scan_value(&s, api_skip_space(json.text), 0, false);
    if (end && api_skip_space(end) < json.text + json.length) {
        end = malformed(&s, api_skip_space(end),
                        "there is text after the JSON value; send one value in a request");
    }
    if (!end) {
        report(&s, json, problem);
    }
    return end != NULL;
}

const char *api_skip_value(const char *at) {
    scanner s = {0};
    return scan_value(&s, at, 0, true);
}
