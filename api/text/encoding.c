#include "api/text/encoding.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <strings.h>

typedef enum { UTF_8, LATIN_1, WINDOWS_1252, UTF_16_LE, UTF_16_BE, UNKNOWN } encoding;

/* UTF-16 shows in the bytes. A body that only claims to be UTF-16 is read as UTF-8. */
static const struct {
    const char *name;
    encoding encoding;
} charsets[] = {
    {"utf-8", UTF_8},         {"utf8", UTF_8},        {"us-ascii", UTF_8},
    {"utf-16", UTF_8},        {"utf-16le", UTF_8},    {"utf-16be", UTF_8},
    {"iso-8859-1", LATIN_1},  {"iso8859-1", LATIN_1}, {"iso_8859-1", LATIN_1},
    {"latin1", LATIN_1},      {"latin-1", LATIN_1},   {"windows-1252", WINDOWS_1252},
    {"cp1252", WINDOWS_1252},
};

/* Bytes 0x80 to 0x9F. The five that Windows-1252 leaves undefined stand for themselves. */
static const uint16_t windows_1252[32] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
};

size_t api_utf8_length(const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;
    const size_t length = bytes[0] < 0x80   ? 1
                          : bytes[0] < 0xC2 ? 0
                          : bytes[0] < 0xE0 ? 2
                          : bytes[0] < 0xF0 ? 3
                          : bytes[0] < 0xF5 ? 4
                                            : 0;
    uint32_t code = bytes[0] & (0xFFU >> (length + 1));
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const bool too_long = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    return too_long || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF) ? 0 : length;
}

static encoding declared_encoding(const char *content_type) {
    for (const char *at = content_type; at && (at = strchr(at, ';'));) {
        at += 1 + strspn(at + 1, " \t");
        if (strncasecmp(at, "charset", strlen("charset")) != 0) {
            continue;
        }
        at += strlen("charset");
        at += strspn(at, " \t=\"'");
        const size_t length = strcspn(at, " \t;\"'");
        for (size_t i = 0; i < sizeof charsets / sizeof *charsets; i++) {
            if (strlen(charsets[i].name) == length &&
                strncasecmp(at, charsets[i].name, length) == 0) {
                return charsets[i].encoding;
            }
        }
        return UNKNOWN;
    }
    return UTF_8;
}

static bool skip_prefix(api_text *body, const char *prefix, size_t length) {
    if (body->length < length || memcmp(body->text, prefix, length) != 0) {
        return false;
    }
    *body = (api_text){body->text + length, body->length - length};
    return true;
}

#define SKIP(body, literal) skip_prefix(body, literal, sizeof(literal) - 1)

/* A byte-order mark beats the declared charset. JSON starts with ASCII, so a zero byte beside its
 * first character gives UTF-16 away. */
static encoding find_encoding(api_text *body, const char *content_type) {
    if (SKIP(body, "\xEF\xBB\xBF")) {
        return UTF_8;
    }
    if (SKIP(body, "\xFF\xFE")) {
        return UTF_16_LE;
    }
    if (SKIP(body, "\xFE\xFF")) {
        return UTF_16_BE;
    }
    if (body->length >= 2 && (body->text[0] == 0) != (body->text[1] == 0)) {
        return body->text[0] ? UTF_16_LE : UTF_16_BE;
    }
    return declared_encoding(content_type);
}

static bool check_readable(api_text body, api_problem *problem) {
    if (SKIP(&body, "\x1F\x8B") || SKIP(&body, "\x28\xB5\x2F\xFD") || SKIP(&body, "\x78\x9C") ||
        SKIP(&body, "\x78\xDA") || SKIP(&body, "\x78\x01") || SKIP(&body, "PK\x03\x04")) {
        return API_FAIL(problem, API_UNSUPPORTED_ENCODING, NULL,
                        "The body is compressed. Send the JSON text as it is.");
    }
    if (SKIP(&body, "\xFF\xFE\0\0") || SKIP(&body, "\0\0\xFE\xFF") || SKIP(&body, "{\0\0\0") ||
        SKIP(&body, "\0\0\0{")) {
        return API_FAIL(problem, API_UNSUPPORTED_ENCODING, NULL,
                        "The body is UTF-32. Send it as UTF-8.");
    }
    return true;
}

char *api_put_utf8(char *out, uint32_t code) {
    const int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(tail == 0 ? code : (0xFF80U >> tail | code >> 6 * tail) & 0xFF);
    for (int i = tail; i-- > 0;) {
        *out++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    }
    return out;
}

static uint32_t utf16_unit(api_text body, size_t at, encoding from) {
    const unsigned char *bytes = (const unsigned char *)body.text + at;
    return at + 2 > body.length ? 0xDC00U
           : from == UTF_16_LE  ? (uint32_t)bytes[1] << 8 | bytes[0]
                                : (uint32_t)bytes[0] << 8 | bytes[1];
}

/* Moves `at` past one character. False if it is broken. */
static bool read_character(api_text body, size_t *at, encoding from, uint32_t *code) {
    if (from == LATIN_1 || from == WINDOWS_1252) {
        *code = (unsigned char)body.text[(*at)++];
        if (from == WINDOWS_1252 && *code >= 0x80 && *code < 0xA0) {
            *code = windows_1252[*code - 0x80];
        }
        return true;
    }
    *code = utf16_unit(body, *at, from);
    if (*code < 0xD800 || *code > 0xDFFF) {
        *at += 2;
        return true;
    }
    const uint32_t second = utf16_unit(body, *at + 2, from);
    if (*code >= 0xDC00 || *at + 4 > body.length || second < 0xDC00 || second > 0xDFFF) {
        return false;
    }
    *code = 0x10000 + ((*code - 0xD800) << 10) + (second - 0xDC00);
    *at += 4;
    return true;
}

static size_t count_high_bytes(api_text body) {
    size_t count = 0;
    for (size_t i = 0; i < body.length; i++) {
        count += (unsigned char)body.text[i] >= 0x80;
    }
    return count;
}

static bool convert(lot_arena *arena, api_text body, encoding from, api_text *utf8,
                    api_problem *problem) {
    const bool wide = from == UTF_16_LE || from == UTF_16_BE;
    const size_t high = from == UTF_8 || wide ? 0 : count_high_bytes(body);
    if (!wide && high == 0) {
        *utf8 = body;
        return true;
    }
    if (from == UNKNOWN) {
        return API_FAIL(problem, API_UNSUPPORTED_ENCODING, NULL,
                        "The charset in Content-Type is not supported. Send UTF-8, UTF-16, "
                        "ISO-8859-1 or Windows-1252.");
    }
    char *const text = lot_new(arena, (wide ? body.length / 2 * 3 : body.length + 2 * high) + 1, 1);
    if (!text) {
        return false;
    }
    char *end = text;
    for (size_t at = 0; at < body.length;) {
        uint32_t code = 0;
        if (!read_character(body, &at, from, &code)) {
            return API_FAIL(problem, API_INVALID_ENCODING, NULL,
                            "This is UTF-16, but the character after %zu bytes of text is "
                            "broken or cut off. Send the whole text, best as UTF-8.",
                            at);
        }
        end = api_put_utf8(end, code);
    }
    *end = '\0';
    *utf8 = (api_text){text, (size_t)(end - text)};
    return true;
}

bool api_decode(lot_arena *arena, api_text body, const char *content_type, api_text *utf8,
                api_problem *problem) {
    if (!check_readable(body, problem)) {
        return false;
    }
    const encoding from = find_encoding(&body, content_type);
    return convert(arena, body, from, utf8, problem);
}

static bool is_utf8(api_text text) {
    for (size_t at = 0; at < text.length;) {
        uint64_t eight = 0x80;
        if (at + sizeof eight <= text.length) {
            memcpy(&eight, text.text + at, sizeof eight);
        }
        const size_t length =
            eight & UINT64_C(0x8080808080808080) ? api_utf8_length(text.text + at) : sizeof eight;
        if (length == 0) {
            return false;
        }
        at += length;
    }
    return true;
}

void api_offer_encodings(api_problem *problem) {
    problem->field = "encoding";
    for (char digit[] = "0"; *digit <= '8'; ++*digit) {
        api_offer(problem, "windows-125", digit);
    }
}

/* Letters of other alphabets show in Windows-1252 as signs inside a word. */
static bool is_sign_in_word(api_text file, size_t at) {
    const unsigned char byte = (unsigned char)file.text[at];
    return at > 0 && strchr("\xA3\xA5\xAF\xB3\xB9\xBE\xBF\x8F\x9D\x9F\xF0\xFD\xFE", byte) &&
           isalpha((unsigned char)file.text[at - 1]) && isalpha((unsigned char)file.text[at + 1]);
}

/* Any bytes are valid Windows-1252, so this looks for signs that they were meant otherwise: more
 * UTF-8 characters than faults, or a longer run of accents than a Western word has. */
static bool check_western(api_text file, size_t *doubtful_line, api_problem *problem) {
    enum { USUAL_RUN = 2, LONGEST_RUN = 4 };
    size_t sound = 0;
    size_t faults = 0;
    size_t run = 0;
    size_t line = 1;
    size_t first_fault = 0;
    for (size_t at = 0; at < file.length && run <= LONGEST_RUN;) {
        const size_t length = api_utf8_length(file.text + at);
        const unsigned char byte = (unsigned char)file.text[at];
        sound += length > 1;
        first_fault = length == 0 && faults++ == 0 ? line : first_fault;
        run = length == 1 || byte == 0xA0 ? 0 : run + (length == 0);
        if (!*doubtful_line && length == 0 && (run > USUAL_RUN || is_sign_in_word(file, at))) {
            *doubtful_line = line;
        }
        line += byte == '\n';
        at += length ? length : 1;
    }
    if (run <= LONGEST_RUN && sound < faults) {
        return true;
    }
    api_describe(problem, API_INVALID_TABLE, NULL,
                 "Line %zu is not UTF-8, and the file does not look like Windows-1252 either, so "
                 "its names would be misread. Set encoding, or save it as \"CSV UTF-8\".",
                 first_fault);
    api_offer_encodings(problem);
    return false;
}

/* NULL if it fails. */
static iconv_t open_converter(const char *charset, api_problem *problem) {
    const size_t length = strlen(charset);
    errno = EINVAL;
    /* A slash would bring in iconv's own options. */
    iconv_t converter =
        length < API_EXCERPT_SIZE && !strchr(charset, '/') ? iconv_open("UTF-8", charset) : NULL;
    if (converter && (intptr_t)converter != -1) {
        return converter;
    }
    if (errno == EINVAL) {
        char name[API_EXCERPT_SIZE];
        api_describe(problem, API_OUT_OF_RANGE, NULL,
                     "The encoding \"%s\" is not known here. Name another, such as windows-1250 or "
                     "iso-8859-2, or save the file as \"CSV UTF-8\".",
                     api_excerpt(charset, length, name));
        api_offer_encodings(problem);
    }
    return NULL;
}

bool api_check_encoding(const char *charset, api_problem *problem) {
    iconv_t converter = open_converter(charset, problem);
    return converter && iconv_close(converter) == 0;
}

static bool convert_named(lot_arena *arena, api_text file, const char *charset, api_text *utf8,
                          api_problem *problem) {
    size_t room = file.length + 3 * count_high_bytes(file) + 16;
    char *const text = lot_new(arena, room + 1, 1);
    iconv_t converter = text ? open_converter(charset, problem) : NULL;
    if (!converter) {
        return false;
    }
    union {
        const char *text;
        char *bytes;
    } in = {file.text}; /* iconv only reads it */
    char *end = text;
    size_t left = file.length;
    const bool is_whole = iconv(converter, &in.bytes, &left, &end, &room) != (size_t)-1 &&
                          iconv(converter, NULL, NULL, &end, &room) != (size_t)-1;
    iconv_close(converter);
    *end = '\0';
    *utf8 = (api_text){text, (size_t)(end - text)};
    if (is_whole && is_utf8(*utf8)) {
        return true;
    }
    api_describe(problem, API_INVALID_TABLE, NULL,
                 "Byte %zu of this file is no character in %s. Set another encoding.",
                 file.length - left + 1, charset);
    api_offer_encodings(problem);
    return false;
}

bool api_decode_file(lot_arena *arena, api_text file, const char *charset,
                     api_decoded_file *decoded, api_problem *problem) {
    api_text *utf8 = &decoded->text;
    encoding from = find_encoding(&file, NULL);
    from = from == UTF_8 && !is_utf8(file) ? WINDOWS_1252 : from;
    const bool is_named = from == WINDOWS_1252 && charset;
    *decoded = (api_decoded_file){.encoding = is_named               ? charset
                                              : from == UTF_8        ? "utf-8"
                                              : from == WINDOWS_1252 ? "windows-1252"
                                                                     : "utf-16"};
    if (from == WINDOWS_1252 && !charset &&
        !check_western(file, &decoded->doubtful_line, problem)) {
        return false;
    }
    if (!(is_named ? convert_named(arena, file, charset, utf8, problem)
                   : convert(arena, file, from, utf8, problem))) {
        problem->code = problem->code ? API_INVALID_TABLE : API_NO_PROBLEM;
        return false;
    }
    return !memchr(utf8->text, '\0', utf8->length) ||
           API_FAIL(problem, API_INVALID_TABLE, NULL,
                    "This has zero bytes, so it is not text in UTF-8, UTF-16 or Windows-1252. "
                    "Export it again, and save as CSV.");
}
