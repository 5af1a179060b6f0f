#include "server/command/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/command/terminal.h"

enum { LARGEST_FILE = 1 << 30 };

/* NULL leaves the reason in errno. */
static char *read_all(int fd, size_t *length) {
    struct stat facts;
    size_t room = fstat(fd, &facts) == 0 && S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    char *text = NULL;
    *length = 0;
    for (ssize_t got = 1; got != 0; *length += got > 0 ? (size_t)got : 0) {
        errno = EFBIG;
        if (*length > LARGEST_FILE || (!text && room > LARGEST_FILE)) {
            free(text);
            return NULL;
        }
        if (!text || *length == room) {
            room += *length / 2 + 65536;
            char *larger = realloc(text, room);
            if (!larger) {
                free(text);
                return NULL;
            }
            text = larger;
            api_expect_filling(text, *length ? 0 : room);
        }
        got = read(fd, text + *length, room - *length);
        if (got < 0 && errno != EINTR) {
            free(text);
            return NULL;
        }
    }
    text[*length] = '\0';
    return text;
}

char *server_read_file(const char *path, size_t *length, char message[static SERVER_MESSAGE_SIZE]) {
    const bool is_input = strcmp(path, "-") == 0;
    const int fd = is_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    char *text = fd >= 0 ? read_all(fd, length) : NULL;
    if (!text) {
        snprintf(message, SERVER_MESSAGE_SIZE, "cannot read %.300s: %s.",
                 is_input ? "standard input" : path,
                 errno == EFBIG ? "a file may have 1 GiB. Split it by item" : strerror(errno));
    }
    if (fd >= 0 && !is_input) {
        close(fd);
    }
    return text;
}

bool server_looks_like_json(api_text text) {
    static const char skipped[] = " \t\r\n\xEF\xBB\xBF\xFE\xFF"; /* and the NUL, for UTF-16 */
    size_t at = 0;
    while (at < text.length && memchr(skipped, text.text[at], sizeof skipped)) {
        at++;
    }
    return text.text[at] == '{';
}

bool server_write_answer(const api_answer *answer, char message[static SERVER_MESSAGE_SIZE]) {
    static char buffer[128 * 1024];
    setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    const bool is_terminal = isatty(STDOUT_FILENO);
    if (is_terminal && answer->format == API_XLSX) {
        snprintf(message, SERVER_MESSAGE_SIZE,
                 "a workbook cannot be shown here. Add > orders.xlsx to the command.");
        return false;
    }
    bool written = true;
    for (const api_text *part = answer->parts; written && part < answer->parts + answer->count;
         part++) {
        written = is_terminal ? server_print_safely(stdout, *part, "\t\r\n")
                              : fwrite(part->text, 1, part->length, stdout) == part->length;
    }
    /* Some file systems report a full disk only when the file is closed. */
    written = written && fclose(stdout) == 0;
    if (!written) {
        snprintf(message, SERVER_MESSAGE_SIZE,
                 "the answer is not complete, as it could not be written: %s.", strerror(errno));
    }
    return written;
}
