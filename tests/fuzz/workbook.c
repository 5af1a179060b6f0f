#include "tests/fuzz/workbook.h"

#include "api/text/archive.h"
#include "tests/fuzz/answers.h"

const char sample_parts[] =
    "<w><workbookPr date1904='0'/><sheet name='demand' id='1'/></w>\f"
    "<s><numFmt numFmtId='164' formatCode='00-000'/><numFmt numFmtId='165' formatCode='0%'/>"
    "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/>"
    "</cellXfs></s>\f"
    "<s><si><t>SKU</t></si><si><r><t>Da</t></r><r><t>te</t></r><rPh><t>x</t></rPh></si>"
    "<si><t>Q_x0074_y</t></si></s>\f"
    "<w><sheetData><row r='2'><c r='A2' t='s'><v>0</v></c><c t='s'><v>1</v></c>"
    "<c r='D2' t='s'><v>2</v></c></row>"
    "<row hidden='1'><c s='2'><v>123</v></c><c r='B3' s='1'><v>46447.5</v></c>"
    "<c t='b'><v>1</v></c><c r='D3'><f>1</f><v>1.5</v></c></row>"
    "<row r='4'><c t='inlineStr'><is><t>a</t></is></c><c t='d'><v>2027-04-01</v></c>"
    "<c r='C4' s='3'><v>0.1</v></c><c t='str'><v>2,5</v></c></row>"
    "<row r='5'><c r='D5'><v>7</v></c></row></sheetData>"
    "<mergeCells><mergeCell ref='A4:A5'/><mergeCell ref='B4:B5'/></mergeCells></w>";

static void add(api_archive_writer *zip, const char *name, api_text text) {
    api_add_to_archive(zip, name, &text, 1);
}

api_text pack_parts(lot_arena *arena, api_text parts) {
    static const char *const names[] = {"b", "styles", "shared", "sheet"};
    api_archive_writer *zip =
        &(api_archive_writer){api_open_writer(arena, 0), api_open_writer(arena, 0), 0};
    add(zip, "_rels/.rels", api_text_of("<Relationship Type='/officeDocument' Target='b'/>"));
    add(zip, "_rels/b.rels",
        api_text_of(
            "<a><Relationship Type='/styles' Target='styles'/><Relationship Type='/sharedStrings' "
            "Target='shared'/><Relationship Id='1' Type='/worksheet' Target='sheet'/></a>"));
    for (size_t i = 0; i < COUNT(names); i++) {
        const char *end = memchr(parts.text, '\f', parts.length);
        const size_t length = end ? (size_t)(end - parts.text) : parts.length;
        add(zip, names[i], (api_text){parts.text, length});
        const size_t used = length + (end != NULL);
        parts = (api_text){parts.text + used, parts.length - used};
    }
    return api_close_archive(zip);
}

typedef struct {
    char *text;
    size_t size, room;
} document;

/* Puts `with` in place of the bytes from `start` to `end`, if there is room. */
static void replace(document *xml, size_t start, size_t end, api_text with) {
    char copy[1024];
    if (with.length <= sizeof copy && xml->size - (end - start) + with.length <= xml->room) {
        memcpy(copy, with.text, with.length);
        memmove(xml->text + start + with.length, xml->text + end, xml->size - end);
        memcpy(xml->text + start, copy, with.length);
        xml->size = xml->size - (end - start) + with.length;
    }
}

/* Where the next such text begins; the size if there is none. */
static size_t find(const document *xml, size_t from, const char *wanted) {
    const char *at = from < xml->size
                         ? memmem(xml->text + from, xml->size - from, wanted, strlen(wanted))
                         : NULL;
    return at ? (size_t)(at - xml->text) : xml->size;
}

/* What stands between two marks, and the values at and around the limits that it may get. */
static const struct {
    const char *before, *after, *values[12];
} places[] = {
    {"<c r='", "'", {"A1", "B2", "C3", "E4", "Z9", "AMJ3", "XFD2", "XFE1", "d5", "B1048577", ""}},
    {"<row r='", "'", {"0", "1", "3", "7", "60", "1048576", "1048577", "4294967297", "-1", ""}},
    {" t='", "'", {"s", "str", "inlineStr", "n", "b", "e", "d", "x", ""}},
    {" s='", "'", {"0", "1", "2", "3", "4", "99999999999"}},
    {" ref='", "'", {"A2:A9", "D3:D5", "A3:D5", "B1:B1048576", "A4:XFD5", "D5:A3", "A:A", "C4"}},
    {"<v>", "</v>", {"0", "1", "2", "-3", " 40 ", "1e400", "nan", "2958465", "46450", "1,5", ""}},
    {"<t>", "</t>", {"Item", "Date", "Qty", "W1", "W2", "Total", "MOQ", "2072-01-01", "_x0001_"}},
    {"formatCode='", "'", {"0", "000000000000000000000000", "[h]:mm", "\\", "&quot;", "mmm", "%"}}};

static void change_value(rng *d, document *xml, size_t from) {
    const size_t place = (size_t)roll(d, 0, COUNT(places) - 1);
    const char *value = PICK(d, places[place].values);
    const size_t start = find(xml, from, places[place].before) + strlen(places[place].before);
    const size_t end = find(xml, start, places[place].after);
    if (value && end < xml->size) {
        replace(xml, start, end, api_text_of(value));
    }
}

/* Removes an element, or copies it to before another of its kind. */
static void move_element(rng *d, document *xml, size_t from) {
    static const char *const tags[][2] = {{"<c ", "</c>"},       {"<row", "</row>"},
                                          {"<v>", "</v>"},       {"<si>", "</si>"},
                                          {"<mergeCell ", "/>"}, {"<sheet ", "/>"}};
    const char *const *tag = PICK(d, tags);
    const size_t start = find(xml, from, tag[0]);
    const size_t end = find(xml, start, tag[1]) + strlen(tag[1]);
    const size_t other = find(xml, (size_t)roll(d, 0, (int64_t)xml->size), tag[0]);
    if (end <= xml->size && one_in(d, 3)) {
        replace(xml, start, end, api_text_of(""));
    } else if (end <= xml->size && other < xml->size) {
        replace(xml, other, other, (api_text){xml->text + start, end - start});
    }
}

size_t mutate_parts(rng *d, char *parts, size_t size, size_t room) {
    document xml = {parts, size, room};
    if (!memchr(parts, '\f', size)) {
        xml.size =
            room < sizeof sample_parts ? size : (size_t)(stpcpy(parts, sample_parts) - parts);
    }
    const size_t from = (size_t)roll(d, 0, (int64_t)xml.size);
    (one_in(d, 3) ? move_element : change_value)(d, &xml, from);
    return xml.size;
}

bool try_workbook(api_text file) {
    const api_part parts[] = {{.name = "workbook", .value = file},
                              {.name = "start", .value = api_text_of("2027-03-01")},
                              {.name = "period", .value = api_text_of("month")},
                              {.name = "fixed_cost", .value = api_text_of("1")}};
    return try_tables(api_text_of(""), parts, COUNT(parts));
}

bool try_parts(api_text parts) {
    api_account account = {.budget = &(api_budget){.limit = 256 << 20}};
    lot_arena arena;
    api_open_arena(&arena, &account, NULL, 0);
    const bool has_plan = try_workbook(pack_parts(&arena, parts));
    lot_clear_arena(&arena);
    return has_plan;
}
