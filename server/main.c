#include <malloc.h>
#include <stdlib.h>

#include "api/api.h"
#include "server/command/command.h"
#include "server/command/options.h"
#include "server/http/listener.h"
#include "server/http/serve.h"
#include "server/process/version.h"

enum { EXIT_BAD_SETTING = 2 };

static int fail(int status, const char *message) {
    fprintf(stderr, "lotsize: %s\n", message);
    return status;
}

static int serve(const server_settings *settings) {
    static server_service service;
    service.settings = *settings;
    char message[SERVER_MESSAGE_SIZE];
    if (!server_load_token(settings->token_file, &service.token, message)) {
        return fail(EXIT_BAD_SETTING, message);
    }
    const int listener = server_listen(settings, message);
    if (listener < 0) {
        return fail(listener == SERVER_BAD_HOST ? EXIT_BAD_SETTING : EXIT_FAILURE, message);
    }
#ifdef M_MMAP_THRESHOLD
    /* Left alone, glibc raises this threshold and keeps freed blocks that the budget calls free. */
    mallopt(M_MMAP_THRESHOLD, API_SMALL_REQUEST);
    mallopt(M_TRIM_THRESHOLD, 4 * API_SMALL_REQUEST);
#endif
    api_install_hooks();
    return server_serve(&service, listener, message)
               ? EXIT_SUCCESS
               : fail(EXIT_FAILURE, "cannot start the threads. Lower --threads (LOTSIZE_THREADS), "
                                    "or raise the limits on files, processes and memory.");
}

int main(int count, char **arguments) {
    if (count > 1 && server_is_command(arguments[1])) {
        return server_run_command((const char *const *)arguments + 1);
    }
    server_settings settings;
    char message[SERVER_MESSAGE_SIZE];
    if (!server_read_settings((const char *const *)arguments + (count > 0), server_find_allowance(),
                              &settings, message)) {
        return fail(EXIT_BAD_SETTING, message);
    }
    switch (settings.action) {
    case SERVER_HELP:
        server_print_help(stdout);
        return EXIT_SUCCESS;
    case SERVER_VERSION:
        puts("lotsize " LOTSIZE_VERSION);
        return EXIT_SUCCESS;
    case SERVER_CHECK_HEALTH:
        return server_is_ready(&settings, message) ? EXIT_SUCCESS : fail(EXIT_FAILURE, message);
    default:
        return serve(&settings);
    }
}
