#include "api/tables/files/file_format.h"

#include <ctype.h>
#include <strings.h>

#include "api/request/keys.h"

enum { HEAD_SIZE = 8192 };

#define BYTES(literal) ((api_text){literal, sizeof(literal) - 1})

static bool starts_with(api_text file, api_text start) {
    return file.length >= start.length && memcmp(file.text, start.text, start.length) == 0;
}

static bool begins(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* The first ASCII characters, from the first that is no space. Without zero bytes and byte-order
 * marks, they are the same in every encoding. */
static const char *head_of(api_text file, char out[static HEAD_SIZE]) {
    char *end = out;
    for (size_t at = 0; at < file.length && end < out + HEAD_SIZE - 1; at++) {
        const unsigned char byte = (unsigned char)file.text[at];
        if (byte > 0 && byte < 0x80 && (end > out || byte > ' ')) {
            *end++ = (char)byte;
        }
    }
    *end = '\0';
    return out;
}

static const char *next_line(const char *line) {
    line += strcspn(line, "\r\n");
    return line + strspn(line, "\r\n");
}

/* A version, the month and day of the last change, and a header of 32 bytes for each column. */
static bool is_dbf(api_text file) {
    enum { RECORD = 32, MONTH = 2, DAY = 3, TYPE = RECORD + 11 };
    const unsigned char *bytes = (const unsigned char *)file.text;
    return file.length > 2 * (size_t)RECORD && bytes[MONTH] <= 12 && bytes[DAY] <= 31 &&
           bytes[0] > 1 && bytes[1] != 0xFF && bytes[1] != 0xFE && isalpha(bytes[RECORD]) &&
           bytes[TYPE - 1] == 0 && isupper(bytes[TYPE]) && !memcmp(bytes + 12, "\0\0", 2);
}

/* A CSV file may begin with "ID;Product" too, but has no record of a cell. */
static bool is_sylk(const char *head) {
    bool has_records = false;
    for (const char *line = head; strncmp(head, "ID", 2) == 0 && *line; line = next_line(line)) {
        has_records |= strncmp(line, "P;PGeneral", strlen("P;PGeneral")) == 0 ||
                       (strncmp(line, "C;", 2) == 0 && (line[2] == 'X' || line[2] == 'Y') &&
                        isdigit((unsigned char)line[3]) && strstr(line, ";K") &&
                        (head[2] != ';' || head[3] == 'P'));
    }
    return has_records;
}

static bool is_html_tag(const char *text) {
    char name[API_EXCERPT_SIZE];
    return *text == '<' &&
           api_spells_one_of(api_excerpt(text + 1, strcspn(text + 1, "> \t\r\n/"), name),
                             "html head body meta style table thead tbody tr div p br h1 h2 h3 "
                             "center font link script span form");
}

/* A header such as <DATE>,<ITEM> is no markup, and nor is a cell that holds some. */
static const char *name_markup(const char *head) {
    const char *line = head;
    while (*line && *line != '<' && strcspn(line, ",;\t|\"") >= strcspn(line, "\r\n")) {
        line = next_line(line);
    }
    const bool has_markup = begins(line, "<?") || begins(line, "<!") || is_html_tag(line) ||
                            (*head == '<' && (strstr(head, "</") || strstr(head, " xmlns")));
    if (begins(head, "MIME-Version:")) {
        return "a web page in HTML (MHTML)";
    }
    if (!has_markup) {
        return NULL;
    }
    if (strstr(head, "office:spreadsheet\"") || strstr(head, "office:spreadsheet'") ||
        (strstr(head, "Workbook") && !strcasestr(head, "<html"))) {
        return strcasestr(head, "<html") ? "a web page in HTML" : "an XML Spreadsheet 2003 file";
    }
    return is_html_tag(line) || strcasestr(head, "<html") || strstr(head, "<table>") ||
                   strcasestr(head, "<td") || strcasestr(head, "<!doctype html")
               ? "a web page in HTML"
               : "an XML file";
}

/* XLS and an encrypted XLSX are both Microsoft's compound files, which name their streams. */
static const char *name_binary(api_text file) {
    static const char stream[] = "E\0n\0c\0r\0y\0p\0t\0";
    if (starts_with(file, BYTES("\xD0\xCF\x11\xE0"))) {
        return memmem(file.text, file.length, stream, sizeof stream - 1)
                   ? "a workbook that is encrypted with a password"
                   : "an XLS workbook, or an encrypted one with a password";
    }
    return is_dbf(file) ? "a DBF (dBASE) file" : NULL;
}

bool api_refuse_file_format(const char *format, api_problem *problem) {
    return API_FAIL(problem, API_INVALID_TABLE, NULL,
                    "This is %s, which cannot be read, whatever the file is called. Open it in a "
                    "spreadsheet, and save it as XLSX, or save as CSV.",
                    format);
}

bool api_check_file_format(api_text file, api_problem *problem) {
    char room[HEAD_SIZE] = "";
    const char *head = head_of(file, room);
    if (starts_with(file, BYTES("\x1F\x8B")) || starts_with(file, BYTES("\x28\xB5\x2F\xFD"))) {
        return API_FAIL(problem, API_INVALID_TABLE, NULL,
                        "This file is compressed. Unpack it, and send the CSV.");
    }
    if (begins(head, "%PDF")) {
        return API_FAIL(problem, API_INVALID_TABLE, NULL,
                        "This is a PDF. Export the table from its source, and save it as XLSX, or "
                        "save as CSV.");
    }
    const char *format = name_binary(file);
    format = format                                                    ? format
             : is_sylk(head)                                           ? "a SYLK file"
             : begins(head, "TABLE") && begins(next_line(head), "0,1") ? "a DIF file"
             : begins(head, "{\\rtf")                                  ? "an RTF document"
                                                                       : name_markup(head);
    return !format || api_refuse_file_format(format, problem);
}
