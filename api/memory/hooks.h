/* cJSON's allocation hooks are process-wide, so they look up an arena for each thread. */
#pragma once

#include "api/memory/budget.h"

/* Call once, before any other thread uses cJSON. */
void api_install_hooks(void);

/* Where this thread's cJSON calls allocate from now on; NULL means malloc. */
extern _Thread_local lot_arena *api_hooked_arena;
