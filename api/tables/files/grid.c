#include "api/tables/files/grid.h"

#include <csv.h>
#include <endian.h>
#include <string.h>

static size_t space_at(const char *text, size_t length) {
    return length >= 1 && (unsigned char)*text <= ' '        ? 1
           : length >= 2 && memcmp(text, "\xC2\xA0", 2) == 0 ? 2
           : length >= 3 &&
                   (memcmp(text, "\xE2\x80\x8B", 3) == 0 || memcmp(text, "\xEF\xBB\xBF", 3) == 0)
               ? 3
               : 0;
}

api_text api_trim(api_text text) {
    for (size_t space = 1; space > 0;) {
        space = space_at(text.text, text.length);
        text = (api_text){text.text + space, text.length - space};
    }
    for (size_t size = 1; size <= 3 && size <= text.length; size++) {
        if (space_at(text.text + text.length - size, size) == size) {
            text.length -= size;
            size = 0;
        }
    }
    return text;
}

uint32_t *api_search_row(const api_grid *grid, size_t row, size_t column) {
    for (size_t low = grid->rows[row], high = grid->rows[row + 1]; low < high;) {
        const size_t middle = (low + high) / 2;
        if (grid->columns[middle] == column) {
            return &grid->cells[middle];
        }
        if (grid->columns[middle] < column) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return NULL;
}

typedef struct {
    api_grid *grid;
    uint32_t used, cell_count, filled; /* `filled` ends the row's last cell that has text */
    uint32_t most_cells;               /* what `cell_count` may reach in this row */
    bool lenient, after_return, is_between_rows;
    size_t broken_row; /* 1 + the first with a stray quote */
    size_t wide_row;
} splitter;

/* A copy of this fixed length needs no call. Both buffers have that much to spare. */
enum { SHORT_CELL = 16 };

static bool is_plain(char c) { return c > ' ' && c != '=' && c < 0x7F; }

__attribute__((always_inline)) static inline void add_cell(splitter *s, api_text cell) {
    if (cell.length > 0 && !(is_plain(cell.text[0]) && is_plain(cell.text[cell.length - 1]))) {
        cell = api_trim(cell);
        /* ="000123" is how exports keep a spreadsheet from dropping the zeros. */
        if (cell.length >= 3 && memcmp(cell.text, "=\"", 2) == 0 &&
            cell.text[cell.length - 1] == '"') {
            cell = (api_text){cell.text + 2, cell.length - 3};
        }
    }
    if (s->cell_count == s->most_cells) {
        s->wide_row = !s->wide_row && cell.length > 0 ? s->grid->row_count + 1 : s->wide_row;
        return;
    }
    s->grid->cells[s->cell_count++] = s->used;
    if (cell.length > 0) {
        if (cell.length <= SHORT_CELL) {
            memcpy(s->grid->text + s->used, cell.text, SHORT_CELL);
        } else {
            memcpy(s->grid->text + s->used, cell.text, cell.length);
        }
        s->used += (uint32_t)cell.length;
        s->filled = s->cell_count;
    }
    s->grid->text[s->used++] = '\0';
}

static void take_cell(void *bytes, size_t length, void *user) {
    add_cell(user, (api_text){bytes, length});
}

static void end_row(int ending, void *user) {
    splitter *s = user;
    api_grid *grid = s->grid;
    if (!(ending == '\n' && s->after_return && s->cell_count == grid->rows[grid->row_count])) {
        grid->written[grid->row_count] = (uint16_t)(s->cell_count - grid->rows[grid->row_count]);
        s->cell_count = s->filled;
        s->most_cells = s->cell_count + API_MAX_COLUMNS;
        grid->rows[++grid->row_count] = s->cell_count;
    }
    s->after_return = ending == '\r';
    s->is_between_rows = true;
}

/* libcsv's allocator takes no argument of ours. It is given one buffer, and refused a larger. */
static _Thread_local void *cell_room;

static void *lend_room(void *old, size_t size) {
    (void)size;
    return old ? NULL : cell_room;
}

enum { STOPPED = CSV_EINVALID };

/* The first separator or line end from `at` on. It may look at seven bytes after that. */
static const char *end_of_cell(const char *at, char separator) {
    const uint64_t ones = UINT64_MAX / 0xFF;
    for (;; at += sizeof ones) {
        uint64_t bytes = 0;
        memcpy(&bytes, at, sizeof bytes);
        bytes = le64toh(bytes);
        const uint64_t others[] = {bytes ^ ones * (unsigned char)separator, bytes ^ ones * '\n',
                                   bytes ^ ones * '\r'};
        const uint64_t found =
            ((others[0] - ones) | (others[1] - ones) | (others[2] - ones)) & ~bytes & ones << 7;
        if (found) {
            return at + __builtin_ctzll(found) / 8;
        }
    }
}

/* Whole lines without a quote, which need none of libcsv's rules and took it a third of a run. */
static void split_plain_lines(splitter *s, api_text lines) {
    const char separator = s->grid->separator;
    for (const char *at = lines.text; at < lines.text + lines.length; at++) {
        const char *end = end_of_cell(at, separator);
        if (*end == separator || s->cell_count > s->grid->rows[s->grid->row_count] ||
            at + strspn(at, " \t") < end) {
            add_cell(s, (api_text){at, (size_t)(end - at)});
        }
        at = end;
        if (*end != separator) {
            end_row(*end, s);
        }
    }
}

/* Returns libcsv's error. */
static int run_libcsv(splitter *s, const lot_host *host, api_text text) {
    enum { CHUNK = API_MAX_CELL / 2 };
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | (s->lenient ? 0 : CSV_STRICT));
    csv_set_delim(&parser, (unsigned char)s->grid->separator);
    csv_set_realloc_func(&parser, lend_room);
    csv_set_blk_size(&parser, API_MAX_CELL + 2);
    s->grid->row_count = s->grid->rows[0] = 0;
    s->most_cells = API_MAX_COLUMNS;
    s->is_between_rows = true;
    for (size_t at = 0, length = 0; at < text.length; at += length) {
        const char *chunk = text.text + at;
        length = text.length - at < CHUNK ? text.length - at : CHUNK;
        const char *feed =
            at + length + SHORT_CELL < text.length ? memrchr(chunk, '\n', length) : NULL;
        length = feed ? (size_t)(feed + 1 - chunk) : length;
        if (s->wide_row || !host->keep_going(host->user, length)) {
            return s->wide_row ? CSV_SUCCESS : STOPPED;
        }
        if (feed && s->is_between_rows && !memchr(chunk, '"', length)) {
            split_plain_lines(s, (api_text){chunk, length});
            continue;
        }
        /* The last byte goes alone, to see whether it ends a row. */
        const bool is_parsed =
            csv_parse(&parser, chunk, length - 1, take_cell, end_row, s) == length - 1;
        s->is_between_rows = false;
        if (!is_parsed || csv_parse(&parser, chunk + length - 1, 1, take_cell, end_row, s) == 0) {
            return csv_error(&parser);
        }
    }
    csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
    return csv_fini(&parser, take_cell, end_row, s) == 0 ? CSV_SUCCESS : CSV_EPARSE;
}

/* `at` is after the opening quote. A quote may stand bare within the cell, as in "12" pipe". But
 * then the cell must end on its line, and must not run into the quote that opens the next. NULL if
 * it does. */
static const char *end_of_quoted(const char *at, char separator) {
    bool is_bare = false;
    bool spans_lines = false;
    for (; *at && !(is_bare && spans_lines); at++) {
        spans_lines |= *at == '\n' || *at == '\r';
        if (*at != '"' || *++at == '"') {
            continue;
        }
        const char *next = at + strspn(at, separator == '\t' ? " " : " \t");
        if (!*next || *next == separator || *next == '\n' || *next == '\r') {
            return next;
        }
        if (at[-2] == separator) {
            return NULL;
        }
        is_bare = true;
        at--;
    }
    return NULL;
}

/* The row, from 1, where libcsv's lenient rules would let a cell swallow others; or 0. */
static size_t find_stray_quote(api_text text, char separator) {
    size_t row = 1;
    for (const char *at = text.text; at < text.text + text.length; at++) {
        at += strspn(at, separator == '\t' ? " " : " \t");
        at = *at == '"' ? end_of_quoted(at + 1, separator)
                        : at + strcspn(at, (const char[]){separator, '\r', '\n', '\0'});
        if (!at) {
            return row;
        }
        row += *at == '\n' || (*at == '\r' && at[1] != '\n');
    }
    return 0;
}

static size_t count_bytes(api_text text, char wanted) {
    enum { RUN = 128 }; /* of a fixed length, so that the compiler compares many bytes at once */
    size_t count = 0;
    size_t at = 0;
    for (; at + RUN <= text.length; at += RUN) {
        unsigned char in_run = 0;
        for (size_t i = 0; i < RUN; i++) {
            in_run = (unsigned char)(in_run + (text.text[at + i] == wanted));
        }
        count += in_run;
    }
    for (; at < text.length; at++) {
        count += text.text[at] == wanted;
    }
    return count;
}

static bool check_split(const splitter *s, int error, api_problem *problem) {
    size_t row = s->grid->row_count + 1;
    if (error == CSV_EPARSE || s->broken_row) {
        row = s->broken_row ? s->broken_row : row;
        api_describe(problem, API_INVALID_TABLE, NULL,
                     "A quote opens in this row and does not close with its cell. Remove it, or "
                     "write it twice within a quoted cell.");
    } else if (error != CSV_SUCCESS) {
        api_describe(
            problem, API_LIMIT_EXCEEDED, NULL,
            "A cell is longer than the limit of %d bytes. Look for a quote that is never closed.",
            API_MAX_CELL);
    } else if (s->wide_row || s->grid->row_count > API_MAX_ROWS) {
        row = s->wide_row ? s->wide_row : API_MAX_ROWS + 1;
        api_describe(problem, API_LIMIT_EXCEEDED, NULL,
                     "A table may have %d columns and %d rows. Split it.", API_MAX_COLUMNS,
                     API_MAX_ROWS);
    } else {
        return true;
    }
    problem->row = row;
    return false;
}

/* Never too many, as line ends after an odd number of quotes do not count. */
static size_t count_rows(api_text text) {
    size_t rows = 0;
    bool is_quoted = false;
    for (const char *at = text.text; at < text.text + text.length; at++) {
        is_quoted ^= *at == '"';
        rows += !is_quoted && (*at == '\n' || (*at == '\r' && at[1] != '\n'));
    }
    return rows;
}

bool api_split(const api_reader *reader, const lot_host *host, api_text text, bool sample,
               api_grid *grid) {
    const size_t feeds = count_bytes(text, '\n');
    const size_t line_ends = feeds + count_bytes(text, '\r') + 1;
    grid->row_count = line_ends > API_MAX_ROWS ? count_rows(text) : 0;
    if (grid->row_count > API_MAX_ROWS) {
        return check_split(&(splitter){.grid = grid}, CSV_SUCCESS, reader->problem);
    }
    grid->text = lot_new(reader->arena, text.length + SHORT_CELL, 1);
    const size_t cells = count_bytes(text, grid->separator) + line_ends;
    const size_t most_cells = line_ends * API_MAX_COLUMNS;
    grid->cells =
        lot_new(reader->arena, cells < most_cells ? cells : most_cells, sizeof *grid->cells);
    grid->rows = lot_new(reader->arena, line_ends + 1, sizeof *grid->rows);
    grid->written = lot_new(reader->arena, line_ends, sizeof *grid->written);
    cell_room =
        lot_new(reader->arena,
                (text.length < API_MAX_CELL ? text.length : API_MAX_CELL) + 2 + SHORT_CELL, 1);
    if (reader->arena->failed) {
        return false;
    }
    /* A bare inch mark, as in 12" pipe, needs the lenient rules. */
    splitter s = {.grid = grid, .lenient = sample};
    int error = run_libcsv(&s, host, text);
    if (error == CSV_EPARSE && !sample) {
        s = (splitter){
            .grid = grid, .lenient = true, .broken_row = find_stray_quote(text, grid->separator)};
        error = s.broken_row ? error : run_libcsv(&s, host, text);
    }
    grid->may_span_lines =
        grid->row_count < feeds + (text.length > 0 && text.text[text.length - 1] != '\n');
    lot_free_early(reader->arena, cell_room);
    return error != STOPPED && (sample || check_split(&s, error, reader->problem));
}
