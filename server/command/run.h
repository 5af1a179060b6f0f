/* Runs one task on all cores, and shows its progress on a terminal. */
#ifndef SERVER_COMMAND_RUN_H
#define SERVER_COMMAND_RUN_H

#include "api/api.h"

const api_answer *server_run_task(api_task *task, size_t threads);

#endif
