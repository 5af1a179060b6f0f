#include "server/command/terminal.h"

bool server_print_safely(FILE *out, api_text text, const char *kept) {
    const unsigned char *const end = (const unsigned char *)text.text + text.length;
    for (const unsigned char *at = (const unsigned char *)text.text; at < end; at++) {
        /* U+0080 to U+009F are controls too. */
        const bool is_high = *at == 0xC2 && at + 1 < end && at[1] < 0xA0;
        at += is_high;
        if (is_high || *at == 0x7F || (*at < ' ' && !strchr(kept, *at))) {
            fprintf(out, "\\x%02X", *at);
        } else {
            fputc(*at, out);
        }
    }
    return !ferror(out);
}
