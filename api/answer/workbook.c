#include "api/answer/workbook.h"

#include <stdio.h>

#include "api/text/archive.h"

#define XML "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
#define SCHEMAS "http://schemas.openxmlformats.org/"
#define MAIN "xmlns=\"" SCHEMAS "spreadsheetml/2006/main\""
#define RELATIONS SCHEMAS "officeDocument/2006/relationships"
#define LINKS(links)                                                                               \
    XML "<Relationships xmlns=\"" SCHEMAS "package/2006/relationships\">" links "</Relationships>"
#define LINK(id, type, target)                                                                     \
    "<Relationship Id=\"" id "\" Type=\"" RELATIONS "/" type "\" Target=\"" target "\"/>"
#define TYPE(part, type)                                                                           \
    "<Override PartName=\"/xl/" part                                                               \
    "\" ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml." type           \
    "+xml\"/>"

/* Style 1 is a date, and style 2 text. */
/* clang-format off */
static const struct {
    const char *name, *text;
} fixed_parts[] = {
    {"[Content_Types].xml", XML "<Types xmlns=\"" SCHEMAS "package/2006/content-types\">"
     "<Default Extension=\"xml\" ContentType=\"application/xml\"/><Default Extension=\"rels\" "
     "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
     TYPE("workbook.xml", "sheet.main") TYPE("worksheets/sheet1.xml", "worksheet")
     TYPE("styles.xml", "styles") "</Types>"},
    {"_rels/.rels", LINKS(LINK("rId1", "officeDocument", "xl/workbook.xml"))},
    {"xl/workbook.xml", XML "<workbook " MAIN " xmlns:r=\"" RELATIONS "\"><sheets>"
     "<sheet name=\"orders\" sheetId=\"1\" r:id=\"rId1\"/></sheets></workbook>"},
    {"xl/_rels/workbook.xml.rels", LINKS(LINK("rId1", "worksheet", "worksheets/sheet1.xml")
                                         LINK("rId2", "styles", "styles.xml"))},
    {"xl/styles.xml", XML "<styleSheet " MAIN "><numFmts><numFmt numFmtId=\"164\" "
     "formatCode=\"yyyy\\-mm\\-dd\"/></numFmts><fonts><font><sz val=\"11\"/>"
     "<name val=\"Calibri\"/></font></fonts><fills><fill><patternFill patternType=\"none\"/></fill>"
     "<fill><patternFill patternType=\"gray125\"/></fill></fills><borders><border/></borders>"
     "<cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/><xf numFmtId=\"164\" "
     "applyNumberFormat=\"1\"/><xf numFmtId=\"49\" applyNumberFormat=\"1\"/></cellXfs>"
     "<cellStyles><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/></cellStyles></styleSheet>"}};
/* clang-format on */

static const char sheet_start[] =
    XML "<worksheet " MAIN
        "><sheetViews><sheetView workbookViewId=\"0\"><pane ySplit=\"1\" topLeftCell=\"A2\" "
        "state=\"frozen\"/></sheetView></sheetViews><cols><col min=\"1\" max=\"11\" "
        "width=\"15\"/><col min=\"12\" max=\"12\" width=\"60\"/></cols><sheetData>";

/* XML has no control characters, so a workbook writes them as _x001B_, and text of that form with
 * an escaped underscore. */
static void write_text(api_writer *out, api_text text) {
    api_write_plain(out, text.length > 0
                             ? "<c s=\"2\" t=\"inlineStr\"><is><t xml:space=\"preserve\">"
                             : "<c/>");
    for (const char *at = text.text;
         at < text.text + text.length && api_reserve(out, sizeof "_x0000_"); at++) {
        const unsigned char byte = (unsigned char)*at;
        if (byte == 0xEF && at[1] == '\xBF' && (at[2] == '\xBE' || at[2] == '\xBF')) {
            at += 2;
        } else if (byte == '<' || byte == '>' || byte == '&' || byte == '\n' || byte == '\t') {
            out->end += sprintf(out->end, "&#%d;", byte);
        } else if (byte < ' ' || (byte == '_' && at[1] == 'x' &&
                                  strspn(at + 2, "0123456789abcdefABCDEF") == 4 && at[6] == '_')) {
            out->end += sprintf(out->end, "_x%04X_", byte);
        } else {
            *out->end++ = *at;
        }
    }
    api_write_plain(out, text.length > 0 ? "</t></is></c>" : "");
}

static void write_name(api_writer *out, const char *text) {
    write_text(out, api_text_of(text ? text : ""));
}

static void write_quantity(api_writer *out, const char *before, lot_quantity quantity) {
    if (quantity > 0) {
        api_write_quantity(out, before, quantity);
    }
    api_write_plain(out, quantity > 0 ? "</v></c>" : "<c/>");
}

static void write_count(api_writer *out, uint64_t count) {
    if (count > 0) {
        api_write_count(out, "<c><v>", count);
    }
    api_write_plain(out, count > 0 ? "</v></c>" : "<c/>");
}

static void write_day(api_writer *out, lot_day day) {
    enum { FIRST_SURE_DAY = 61 };
    char text[API_DATE_LENGTH + 1];
    if (day > 0 && day < API_SPREADSHEET_EPOCH + FIRST_SURE_DAY) {
        write_name(out, api_date_text(day, text));
    } else {
        write_quantity(out, "<c s=\"1\"><v>", (day - API_SPREADSHEET_EPOCH) * LOT_UNIT);
    }
}

void api_write_sheet_header(api_writer *out, api_dialect dialect) {
    api_write_plain(out, "<row>");
    for (const char *at = dialect.has_location ? API_COLUMN_NAMES ",location,"
                                               : API_COLUMN_NAMES ",";
         *at; at += strcspn(at, ",") + 1) {
        write_text(out, (api_text){at, strcspn(at, ",")});
    }
    api_write_plain(out, "</row>\n");
}

void api_write_row(api_writer *out, api_dialect dialect, const api_csv_row *row) {
    if (!dialect.is_workbook) {
        api_write_csv_row(out, dialect, row);
        return;
    }
    const char *const names[] = {row->action, row->item, row->name, row->supplier};
    api_write_plain(out, "<row>");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        write_name(out, names[i]);
    }
    write_day(out, row->release_date);
    write_day(out, row->date);
    write_count(out, row->release_period);
    write_count(out, row->period);
    write_quantity(out, "<c><v>", row->quantity);
    write_count(out, row->packs);
    if (row->value) {
        api_write_cost(out, "<c><v>", *row->value);
    }
    api_write_plain(out, row->value ? "</v></c>" : "<c/>");
    write_name(out, row->detail);
    if (dialect.has_location) {
        write_name(out, row->location);
    }
    api_write_plain(out, "</row>\n");
}

size_t api_count_sheet_rows(const api_text *parts, size_t count) {
    size_t rows = 0;
    for (const api_text *part = parts; part < parts + count; part++) {
        for (size_t i = 0; i < part->length; i++) {
            rows += part->text[i] == '\n';
        }
    }
    return rows;
}

api_text api_pack_workbook(lot_arena *arena, const api_text *parts, size_t count) {
    api_archive_writer archive = {api_open_writer(arena, 8192), api_open_writer(arena, 0), 0};
    api_text *sheet = lot_new(arena, count + 2, sizeof *sheet);
    if (!sheet) {
        return (api_text){0};
    }
    for (size_t i = 0; i < sizeof fixed_parts / sizeof *fixed_parts; i++) {
        const api_text text = api_text_of(fixed_parts[i].text);
        api_add_to_archive(&archive, fixed_parts[i].name, &text, 1);
    }
    sheet[0] = api_text_of(sheet_start);
    memcpy(sheet + 1, parts, count * sizeof *parts);
    sheet[count + 1] = api_text_of("</sheetData></worksheet>");
    api_add_to_archive(&archive, "xl/worksheets/sheet1.xml", sheet, count + 2);
    return api_close_archive(&archive);
}
