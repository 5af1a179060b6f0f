/* Times the solver without HTTP.
 *
 * timer steady|varying   reads demand; prints the seconds of the scan and of the default, by round
 * timer items            reads a /plan body a line; prints its seconds, bytes to bytes, and steps
 * timer split            reads a table; splits it with libcsv alone, and prints its cells
 * timer FILE.xlsx        walks the workbook with minizip and expat alone, and prints its elements
 * timer peak COMMAND…    runs it; then prints its peak in bytes, which from Python would be at
 * least Python's own, as the last line of the standard error
 */
#include <csv.h>
#include <expat.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <unzip.h>

#include "api/api.h"
#include "server/process/clock.h"
#include "tests/support/random.h"

enum { ROUNDS = 9, MOST = LOT_MAX_SCAN_PERIODS };

static uint64_t last_steps;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names, to see the steps of an item */
__typeof__(lot_plan) __real_lot_plan, __wrap_lot_plan;

lot_status __wrap_lot_plan(const lot_item *item, const lot_host *host, lot_item_plan *result,
                           lot_fault *fault) {
    const lot_status status = __real_lot_plan(item, host, result, fault);
    last_steps = status == LOT_OK ? result->steps : UINT64_MAX;
    return status;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static double time_solve(const lot_problem *problem) {
    static lot_quantity plan[MOST];
    static lot_quantity inventory[MOST];
    static uint32_t chain[MOST];
    lot_solution solution = {.plan = plan, .inventory = inventory, .argmin_chain = chain};
    const double start = server_now();
    size_t calls = 0;
    while (server_now() - start < 0.05) {
        for (size_t i = 0; i < MOST / problem->periods; i++, calls++) {
            if (lot_solve(problem, NULL, &solution, NULL) != LOT_OK) {
                exit(EXIT_FAILURE);
            }
        }
    }
    return (server_now() - start) / (double)calls;
}

static void time_methods(bool varying) {
    static lot_quantity demand[MOST];
    static double prices[MOST];
    rng d = {1};
    size_t n = 0;
    for (char line[32]; n < MOST && fgets(line, sizeof line, stdin); n++) {
        demand[n] = strtoll(line, NULL, 10) * LOT_UNIT;
        prices[n] = (double)roll(&d, 800, 1200) / 100;
    }
    lot_problem problem = {.periods = n,
                           .demand = demand,
                           .costs = {.fixed_cost.every = 60,
                                     .unit_cost = {10, varying ? prices : NULL},
                                     .holding_cost.every = 0.25},
                           .allow_covered_start = true};
    for (int round = 0; n > 0 && round < 2 * ROUNDS; round++) {
        problem.force_scan = round % 2 == 0;
        printf("%g%c", time_solve(&problem), problem.force_scan ? ' ' : '\n');
    }
}

static void time_items(void) {
    api_install_hooks();
    api_account account = {.budget = &(api_budget){.limit = 1 << 30}};
    static char line[1 << 20];
    while (fgets(line, sizeof line, stdin)) {
        const double start = server_now();
        api_task task;
        api_open(&task, &(api_request){
                            .route = API_PLAN, .body = {line, strlen(line)}, .account = &account});
        last_steps = UINT64_MAX;
        api_run(&task);
        api_close(&task);
        printf("%g %" PRIu64 "\n", server_now() - start, last_steps);
    }
}

static void count_cell(void *cell, size_t length, void *count) {
    *(size_t *)count += cell && length;
}

static void split_table(void) {
    static char block[1 << 16];
    struct csv_parser parser;
    size_t cells = 0;
    csv_init(&parser, 0);
    for (size_t length = 1; length > 0;) {
        length = fread(block, 1, sizeof block, stdin);
        csv_parse(&parser, block, length, count_cell, NULL, &cells);
    }
    csv_free(&parser);
    printf("%zu\n", cells);
}

static void count_element(void *count, const char *name, const char **attributes) {
    *(size_t *)count += name && attributes;
}

static void pass_end(void *count, const char *name) { (void)count, (void)name; }

static void pass_text(void *count, const char *text, int length) {
    (void)count, (void)text, (void)length;
}

static void walk_workbook(const char *path) {
    enum { CHUNK = 1 << 16 };
    size_t elements = 0;
    unzFile zip = unzOpen64(path);
    for (int found = unzGoToFirstFile(zip); found == UNZ_OK && unzOpenCurrentFile(zip) == UNZ_OK;
         found = unzGoToNextFile(zip)) {
        XML_Parser parser = XML_ParserCreate(NULL);
        XML_SetUserData(parser, &elements);
        XML_SetElementHandler(parser, count_element, pass_end);
        XML_SetCharacterDataHandler(parser, pass_text);
        for (int length = 1; length > 0;) {
            length = unzReadCurrentFile(zip, XML_GetBuffer(parser, CHUNK), CHUNK);
            XML_ParseBuffer(parser, length, length == 0);
        }
        XML_ParserFree(parser);
    }
    unzClose(zip);
    printf("%zu\n", elements);
}

static int measure_peak(char **command) {
    const pid_t child = fork();
    if (child == 0) {
        execvp(*command, command);
        _exit(EXIT_FAILURE);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || !WIFEXITED(status)) {
        return EXIT_FAILURE;
    }
    fprintf(stderr, "\n%ld\n", usage.ru_maxrss * 1024);
    return WEXITSTATUS(status);
}

int main(int count, char **arguments) {
    if (count > 2 && strcmp(arguments[1], "peak") == 0) {
        return measure_peak(arguments + 2);
    }
    if (count != 2) {
        return EXIT_FAILURE;
    }
    if (strcmp(arguments[1], "items") == 0) {
        time_items();
    } else if (strcmp(arguments[1], "split") == 0) {
        split_table();
    } else if (strstr(arguments[1], ".xlsx")) {
        walk_workbook(arguments[1]);
    } else {
        time_methods(strcmp(arguments[1], "varying") == 0);
    }
    return EXIT_SUCCESS;
}
