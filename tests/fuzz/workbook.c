#include "tests/fuzz/workbook.h"

#include "api/text/archive.h"

static void add(api_archive_writer *zip, const char *name, api_text text) {
    api_add_to_archive(zip, name, &text, 1);
}

api_text pack_parts(api_arena *arena, api_text parts) {
    static const char *const names[] = {"b", "styles", "shared", "sheet"};
    api_archive_writer *zip =
        &(api_archive_writer){api_open_writer(arena, 0), api_open_writer(arena, 0), 0};
    add(zip, "_rels/.rels", api_text_of("<Relationship Type='/officeDocument' Target='b'/>"));
    add(zip, "_rels/b.rels",
        api_text_of(
            "<a><Relationship Type='/styles' Target='styles'/><Relationship Type='/sharedStrings' "
            "Target='shared'/><Relationship Id='1' Type='/worksheet' Target='sheet'/></a>"));
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const size_t length = strcspn(parts.text, "\f");
        add(zip, names[i], (api_text){parts.text, length});
        parts.text += length + (parts.text[length] != '\0');
    }
    return api_close_archive(zip);
}
