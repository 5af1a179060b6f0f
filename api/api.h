/* Bytes in, bytes out. This is all that a front end includes of `api`:
 *
 *   task.h     runs a request, on one thread or several
 *   thread.h   starts such threads
 *   budget.h   the memory that requests draw on
 *   hooks.h    api_install_hooks, to call once at the start
 *   writer.h   problems and other JSON of the front end's own */
#pragma once

#include "api/memory/budget.h"
#include "api/memory/hooks.h"
#include "api/routes/task.h"
#include "api/routes/thread.h"
#include "api/text/writer.h"
