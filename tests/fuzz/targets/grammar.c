/* The bytes are the choices in a grammar of sheets and CSV files. */
#include "tests/fuzz/grammar.h"
#include "tests/fuzz/answers.h"
#include "tests/fuzz/targets/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    prepare_checks();
    try_generated_tables(data, size);
    return 0;
}
