/* Runs one task on all cores, and shows its progress on a terminal. */
#pragma once

#include "api/api.h"

const api_answer *server_run_task(api_task *task, size_t threads);
