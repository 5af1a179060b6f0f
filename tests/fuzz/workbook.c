#include "tests/fuzz/workbook.h"

#include <zip.h>

#include "api/text/archive.h"

static void add(zipFile zip, const char *name, api_text text) {
    zipOpenNewFileInZip(zip, name, NULL, NULL, 0, NULL, 0, NULL, 0, 0);
    zipWriteInFileInZip(zip, text.text, (unsigned)text.length);
    zipCloseFileInZip(zip);
}

api_text pack_parts(api_arena *arena, api_text parts) {
    static const char *const names[] = {"b", "styles", "shared", "sheet"};
    api_writer out = api_open_writer(arena, 0);
    api_archive archive = {.out = &out};
    zlib_filefunc64_def functions = api_archive_functions(&archive);
    zipFile zip = zipOpen2_64("", APPEND_STATUS_CREATE, NULL, &functions);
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
    zipClose(zip, NULL);
    return api_written(&out);
}
