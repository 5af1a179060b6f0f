/* A workbook's XML parts. They are zipped after the mutation, so that it passes the checksums. */
#include "tests/fuzz/answers.h"
#include "tests/fuzz/targets/target.h"
#include "tests/fuzz/workbook.h"

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    rng d = {seed};
    return one_in(&d, 4) ? LLVMFuzzerMutate(data, size, room)
                         : mutate_parts(&d, (char *)data, size, room);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    prepare_checks();
    try_parts((api_text){(const char *)data, size});
    return 0;
}
