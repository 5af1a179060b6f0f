#include "server/command/command.h"

#include <stdlib.h>

#include "server/command/files.h"
#include "server/command/options.h"
#include "server/command/run.h"
#include "server/command/terminal.h"
#include "server/process/machine.h"

enum { EXIT_SOME_FAILED = 1, EXIT_NOTHING_PLANNED = 2 };

typedef struct {
    server_options options;
    char *files[API_MAX_PARTS + 1];
    size_t file_count;
    bool has_read_input;
    char message[SERVER_MESSAGE_SIZE];
} command;

static bool load(command *c, const char *path, api_text *text) {
    const bool is_input = strcmp(path, "-") == 0;
    if (is_input && c->has_read_input) {
        snprintf(c->message, sizeof c->message, "only one file can be standard input.");
        return false;
    }
    c->has_read_input |= is_input;
    text->text = c->files[c->file_count++] = server_read_file(path, &text->length, c->message);
    return text->text != NULL;
}

static bool load_request(command *c, api_request *request) {
    server_options *options = &c->options;
    for (api_part *part = options->parts; part < options->parts + options->part_count; part++) {
        if (!api_is_file_part(part->name)) {
            continue;
        }
        const char *path = part->value.text;
        if (!load(c, path, &part->value)) {
            return false;
        }
        /* An export that failed must not pass for a table that was left out. */
        if (part->value.length == 0) {
            snprintf(c->message, sizeof c->message,
                     "%.300s is empty. A table needs its header at least.", path);
            return false;
        }
    }
    if (options->file && !load(c, options->file, &request->body)) {
        return false;
    }
    request->route = options->solves                                          ? API_SOLVE
                     : options->file && server_looks_like_json(request->body) ? API_PLAN
                                                                              : API_TABLES;
    if (request->route == API_TABLES && options->file) {
        options->parts[options->part_count++] = (api_part){
            .name = api_is_workbook(request->body) ? "workbook" : api_table_names[API_DEMAND_TABLE],
            .value = request->body};
    }
    request->parts = options->parts;
    request->part_count = options->part_count;
    return true;
}

/* The service speaks of fields, which are flags here. */
static void print_problem(const api_problem *problem) {
    char line[API_PROBLEM_LINE_SIZE];
    fputs("lotsize: ", stderr);
    server_print_safely(stderr,
                        api_text_of(problem->code == API_OVERLOADED
                                        ? "there is not enough memory."
                                        : api_problem_line(problem, line)),
                        "");
    fputc('\n', stderr);
    for (const char *choice = problem->choices; problem->field && *choice;
         choice += strlen(choice) + 1) {
        const char *quote = choice[strcspn(choice, " ;&|()<>*?$#")] ? "'" : "";
        fputs(choice == problem->choices ? "Add --" : " or --", stderr);
        for (const char *at = problem->field; *at; at++) {
            fputc(*at == '_' ? '-' : *at, stderr);
        }
        fprintf(stderr, " %s", quote);
        server_print_safely(stderr, api_text_of(choice), "");
        fprintf(stderr, "%s\n", quote);
    }
}

/* -1 sets the message. */
static int answer_request(command *c, api_request request) {
    static api_task task;
    api_budget budget = {.limit = SIZE_MAX / 4};
    api_account account = {.budget = &budget};
    request.account = &account;
    api_install_hooks();
    api_open(&task, &request);
    const api_answer *answer = server_run_task(&task, server_find_allowance().cpus);
    int status = EXIT_NOTHING_PLANNED;
    if (answer->code) {
        print_problem(&task.problem);
    } else if (server_write_answer(answer, c->message)) {
        server_print_safely(stderr, api_text_of(answer->summary ? answer->summary : ""), "\n");
        status = answer->failed == 0                ? EXIT_SUCCESS
                 : answer->failed < task.item_count ? EXIT_SOME_FAILED
                                                    : EXIT_NOTHING_PLANNED;
    } else {
        status = -1;
    }
    api_close(&task);
    return status;
}

int server_run_command(const char *const *arguments) {
    static command c;
    int status = -1;
    api_request request = {.format = API_CSV, .summarises = true};
    const bool understood = server_read_options(arguments, &c.options, c.message);
    if (understood && c.options.wants_help) {
        server_print_command_help(&c.options, stdout);
        status = EXIT_SUCCESS;
    } else if (understood && load_request(&c, &request)) {
        if (c.options.is_today_in_utc) {
            fprintf(stderr,
                    "Today is taken as %s, the date in UTC. For another zone, add --utc-offset, as "
                    "in --utc-offset=+11:00.\n",
                    c.options.today);
        }
        status = answer_request(&c, request);
    }
    if (status < 0) {
        fprintf(stderr, "lotsize: %s\n", c.message);
    }
    while (c.file_count > 0) {
        free(c.files[--c.file_count]);
    }
    return status < 0 ? EXIT_NOTHING_PLANNED : status;
}
