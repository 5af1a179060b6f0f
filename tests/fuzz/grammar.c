#include "tests/fuzz/grammar.h"

#include "api/text/writer.h"
#include "tests/fuzz/answers.h"
#include "tests/fuzz/workbook.h"

typedef struct {
    const uint8_t *next, *end;
    lot_arena *arena;
    api_writer out;
    bool is_sheet;
    char separator;
    size_t row, column; /* of the last cell, from 1 */
} builder;

static size_t choose(builder *b, size_t count) { return b->next < b->end ? *b->next++ % count : 0; }

static bool seldom(builder *b, size_t in) { return choose(b, in) == in - 1; }

#define CHOOSE(b, array) ((array)[choose((b), COUNT(array))])

/* A column is a letter for what it holds, and its header. */
static const struct layout {
    const char *table, *columns[8];
} layouts[] = {
    {"demand", {"iItem", "dDate", "nQuantity", "lLocation", "sStatus", "nDelivered"}},
    {"demand", {"lRegion", "iSKU", "nW1", "nW2", "nW4", "nTotal", "nOn hand"}},
    {"demand", {"iItem", "pPeriod", "nQty", "yYear"}},
    {"demand", {"iItem", "nPast due", "n2027-03-01", "n2027-03-08", "nApr 2027"}},
    {"history", {"dDate", "iItem", "nQty", "lStore"}},
    {"history",
     {"iItem", "n2027-02-01", "n2027-02-08", "n2027-02-15", "n2027-02-22", "n2072-02-08"}},
    {"history", {"iItem", "pWeek", "nSold", "yYear"}},
    {"items", {"iItem", "nMOQ", "nUnit cost", "vSupplier", "pLead time", "lLocation", "sName"}},
    {"stock", {"iItem", "nOn hand", "dExpires", "lLocation"}},
    {"receipts", {"sOrder", "iItem", "dDue date", "nQuantity", "lLocation"}},
    {"prices", {"iItem", "nFrom", "nUnit cost", "vSupplier"}},
    {"sources", {"iItem", "vSupplier", "nUnit cost", "pLead time"}},
    {"suppliers", {"vSupplier", "nFixed cost", "nMin value"}},
    {"events", {"dFrom", "dTo", "sName", "nFactor", "iItem", "lLocation"}},
    {"stockouts", {"iItem", "dFrom", "dTo"}}};
enum { SALES_LAYOUTS = 7 };

static const char *value_for(builder *b, char kind) {
    static const char *const odd[] = {
        "",     "Total", "NA",         "NULL",       "-4",         "1,5",        "1.234", "5%",
        "#N/A", "1e13",  "a \"b\"\nc", "Item",       "03/04/2027", "2007-02-10", "$3",    "0",
        "---",  "W53",   "a;1;2",      "2072-02-10", "Jan 2027",   "4.1E+12",    "é"};
    static const char *const usual[][4] = {
        ['i' - 'a'] = {"A", "B", "007", "A."},
        ['d' - 'a'] = {"2027-03-01", "2027-02-15", "46450", "09.02.2027"},
        ['n' - 'a'] = {"10", "40", "2.5", "50"},
        ['p' - 'a'] = {"1", "2", "9", "3"},
        ['y' - 'a'] = {"2027", "2027", "2026", "2027"},
        ['l' - 'a'] = {"North", "South", "North", "1"},
        ['s' - 'a'] = {"Open", "Open", "Cancelled", "red"},
        ['v' - 'a'] = {"x", "y", "x", "X."}};
    return seldom(b, 12) ? CHOOSE(b, odd) : CHOOSE(b, usual[kind - 'a']);
}

static void write_address(api_writer *out, size_t column, size_t row) {
    char letters[8] = "";
    char *start = letters + sizeof letters - 1;
    for (; column > 0; column = (column - 1) / 26) {
        *--start = (char)('A' + (column - 1) % 26);
    }
    api_write_count(out, start, row);
}

static void write_sheet_cell(builder *b, const char *value) {
    static const char *const texts[][2] = {{" t='inlineStr'><is><t>", "</t></is>"},
                                           {" t='str'><f>1</f><v>", "</v>"},
                                           {" t='inlineStr'><v>1</v><is><r><t> ", "</t></r></is>"},
                                           {" t='d'><v>", "</v>"}};
    static const char *const odd[][2] = {{" s='1'><v>", "</v>"},        {" s='2'><v> ", " </v>"},
                                         {" s='3'><v>", "</v>"},        {" t='b'><v>", "</v>"},
                                         {" t='e'><v>", "</v>"},        {"><f>", "</f>"},
                                         {" t='s'><v>1</v><x>", "</x>"}};
    static const char *const number[] = {"><v>", "</v>"};
    const bool is_number = *value && !value[strspn(value, "0123456789.")];
    const char *const *tags = seldom(b, 16)                ? CHOOSE(b, odd)
                              : is_number && !seldom(b, 4) ? number
                                                           : CHOOSE(b, texts);
    api_write_plain(&b->out, "<c");
    if (!seldom(b, 32)) {
        api_write_plain(&b->out, " r='");
        write_address(&b->out, b->column, b->row);
        api_write_plain(&b->out, "'");
    }
    api_write_plain(&b->out, tags[0]);
    api_write_plain(&b->out, value);
    api_write_plain(&b->out, tags[1]);
    api_write_plain(&b->out, "</c>");
}

static void write_cell(builder *b, size_t column, const char *value) {
    if (b->is_sheet) {
        b->column = column;
        write_sheet_cell(b, value);
        return;
    }
    for (; b->column < column; b->column++) {
        api_write(&b->out, (api_text){&b->separator, b->column > 0});
    }
    const char *quote = seldom(b, 8) ? "\"" : "";
    api_write_plain(&b->out, quote);
    api_write_plain(&b->out, value);
    api_write_plain(&b->out, quote);
}

static void write_row(builder *b, const struct layout *layout, size_t width, bool is_header) {
    static const size_t gaps[] = {1, 2, 60, 1048000};
    static const size_t margins[] = {1, 2, 9, 300, 16384};
    const size_t gap = seldom(b, 16) ? gaps[choose(b, COUNT(gaps) - !b->is_sheet)] : 0;
    b->row = b->is_sheet && b->row > 3 && seldom(b, 64) ? b->row - 3 : b->row + gap + 1;
    b->column = 0;
    if (b->is_sheet) {
        api_write_count(&b->out, seldom(b, 32) ? "<row hidden='1' r='" : "<row r='", b->row);
        api_write_plain(&b->out, "'>");
    }
    for (size_t i = 0; !b->is_sheet && i < gap; i++) {
        api_write_plain(&b->out, "\n");
    }
    const size_t length = seldom(b, 16) ? choose(b, width + 1) : width;
    for (size_t i = 0; i < length && layout->columns[i]; i++) {
        const char *column = layout->columns[i];
        if (!seldom(b, is_header ? 64 : 12)) {
            write_cell(b, i + 1, is_header && !seldom(b, 32) ? column + 1 : value_for(b, *column));
        }
    }
    if (seldom(b, 8)) {
        const size_t margin = CHOOSE(b, margins);
        write_cell(b, margin + (margin < 16384 ? width : 0), value_for(b, 'n'));
    }
    api_write_plain(&b->out, b->is_sheet ? "</row>" : "\n");
}

static void write_merges(builder *b, size_t width) {
    for (size_t count = choose(b, 4); count > 0; count--) {
        const size_t column = 1 + choose(b, width + 1);
        const size_t row = 1 + choose(b, 8);
        api_write_plain(&b->out, "<mergeCell ref='");
        write_address(&b->out, column, row);
        api_write_plain(&b->out, ":");
        write_address(&b->out, column + (seldom(b, 4) ? choose(b, 4) : 0),
                      seldom(b, 16) ? 1048576 : row + choose(b, 4));
        api_write_plain(&b->out, "'/>");
    }
}

static api_part build_table(builder *b, const struct layout *layout) {
    b->out = api_open_writer(b->arena, 0);
    b->is_sheet = choose(b, 3) > 0;
    b->separator = ",;\t"[choose(b, 3)];
    b->row = 0;
    size_t width = 3;
    for (size_t more = choose(b, 5); more > 0 && layout->columns[width]; more--) {
        width++;
    }
    if (b->is_sheet) {
        const char *sheet = strrchr(sample_parts, '\f') + 1;
        api_write(&b->out, (api_text){sample_parts, (size_t)(sheet - sample_parts)});
        api_write_plain(&b->out, "<w><sheetData>");
    }
    for (size_t row = 0, rows = 2 + choose(b, 9); row < rows; row++) {
        write_row(b, layout, width, (row == 0) != seldom(b, 32));
    }
    if (b->is_sheet) {
        api_write_plain(&b->out, "</sheetData>");
        write_merges(b, width);
        api_write_plain(&b->out, "</w>");
    }
    const api_text text = api_written(&b->out);
    return (api_part){.name = layout->table,
                      .value = b->is_sheet ? pack_parts(b->arena, text) : text};
}

bool try_generated_tables(const uint8_t *bytes, size_t size) {
    static const char *const fields[][2] = {
        {"period", "week"},          {"by_location", "true"}, {"where", "Status=Open"},
        {"column", "quantity=D"},    {"column", "ignore=*"},  {"decimal_mark", "comma"},
        {"date_order", "mdy"},       {"end", "2027-05-01"},   {"column", "demand=E"},
        {"working_days", "mon-fri"}, {"replay", "2"},         {"column", "location=A"}};
    api_account account = {.budget = &(api_budget){.limit = 256 << 20}};
    lot_arena arena;
    api_open_arena(&arena, &account, NULL, 0);
    builder *b = &(builder){.next = bytes, .end = bytes + size, .arena = &arena};
    api_part parts[COUNT(layouts) + COUNT(fields) + 5] = {
        {.name = "fixed_cost", .value = api_text_of("1")},
        {.name = "effort", .value = api_text_of("0.1")},
        {.name = "start", .value = api_text_of(seldom(b, 4) ? "" : "2027-03-01")},
        {.name = "holding_cost", .value = api_text_of("1")}};
    size_t count = 4;
    for (size_t i = 0; i < COUNT(fields); i++) {
        if (seldom(b, i == 0 ? 2 : 24)) {
            parts[count++] = (api_part){.name = fields[i][0], .value = api_text_of(fields[i][1])};
        }
    }
    parts[count++] = build_table(b, &layouts[choose(b, SALES_LAYOUTS)]);
    for (size_t i = 0; i < COUNT(layouts); i++) {
        if (seldom(b, i < SALES_LAYOUTS ? 32 : 6)) {
            parts[count++] = build_table(b, &layouts[i]);
        }
    }
    const bool has_plan = try_tables(api_text_of(""), parts, count);
    lot_clear_arena(&arena);
    return has_plan;
}
