/* Text without the differences that people overlook: case, accents, spaces and Unicode form. */
#pragma once

#include "api/text/text.h"

enum { API_FOLDED_SIZE = 128 };

/* Takes valid UTF-8. Text that is too long is cut. Returns `out`. */
char *api_fold(api_text text, char out[static API_FOLDED_SIZE]);

/* The same, also without ASCII punctuation: a header as the vocabulary has it. */
char *api_fold_word(api_text text, char out[static API_FOLDED_SIZE]);
