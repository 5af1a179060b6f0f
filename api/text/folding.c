#include "api/text/folding.h"

#include <ctype.h>

#include "api/text/encoding.h"

/* The letter under the accents, for U+00C0 to U+017F and U+1E00 to U+1EFF; a dot for none. */
static const char latin[] =
    "aaaaaa.ceeeeiiii.nooooo.ouuuuy.saaaaaa.ceeeeiiii.nooooo.ouuuuy.yaaaaaaccccccccddddeeeeee"
    "eeeegggggggghh..iiiiiiiiii..jjkk.llllll..llnnnnnn...oooooo..rrrrrrsssssssstttt..uuuuuuuu"
    "uuuuwwyyyzzzzzz.";
static const char more_latin[] =
    "aabbbbbbccddddddddddeeeeeeeeeeffgghhhhhhhhhhiiiikkkkkkllllllllmmmmmmnnnnnnnnoooooooopppp"
    "rrrrrrrrssssssssssttttttttuuuuuuuuuuvvvvwwwwwwwwwwxxxxyyzzzzzzhtwy......aaaaaaaaaaaaaaaa"
    "aaaaaaaaeeeeeeeeeeeeeeeeiiiioooooooooooooooooooooooouuuuuuuuuuuuuuyyyyyyyy......";

/* 0 for what is left out. */
static uint32_t fold_character(uint32_t code) {
    static const struct {
        uint32_t first, last;
        int32_t shift;
    } ranges[] = {{'A', 'Z', 32},       {0x391, 0x3A9, 32},       {0x400, 0x40F, 80},
                  {0x410, 0x42F, 32},   {0x439, 0x439, -1},       {0x451, 0x451, -28},
                  {0xFF21, 0xFF3A, 32}, {0xFF01, 0xFF5E, -0xFEE0}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        code += code >= ranges[i].first && code <= ranges[i].last ? (uint32_t)ranges[i].shift : 0;
    }
    const int letter = code >= 0xC0 && code < 0x180      ? latin[code - 0xC0]
                       : code >= 0x1E00 && code < 0x1F00 ? more_latin[code - 0x1E00]
                                                         : '.';
    const bool is_space = code <= ' ' || code == 0xA0 || (code >= 0x2000 && code <= 0x200D) ||
                          code == 0x202F || code == 0x3000;
    return is_space || (code >= 0x300 && code < 0x370) ? 0
           : letter == '.'                             ? code
                                                       : (uint32_t)letter;
}

static char *fold(api_text text, bool keeps_punctuation, char *out) {
    char *end = out;
    for (size_t at = 0, length = 1;
         at < text.length && length > 0 && end < out + API_FOLDED_SIZE - 5; at += length) {
        length = api_utf8_length(text.text + at);
        uint32_t code = (unsigned char)text.text[at] & (length > 1 ? 0xFFU >> (length + 1) : 0x7F);
        for (size_t i = 1; i < length; i++) {
            code = code << 6 | ((unsigned char)text.text[at + i] & 0x3FU);
        }
        code = fold_character(code);
        if (code > 0 && (keeps_punctuation || code >= 0x80 || isalnum((int)code))) {
            end = api_put_utf8(end, code);
        }
    }
    *end = '\0';
    return out;
}

char *api_fold(api_text text, char out[static API_FOLDED_SIZE]) { return fold(text, true, out); }

char *api_fold_word(api_text text, char out[static API_FOLDED_SIZE]) {
    return fold(text, false, out);
}
