#include "api/memory/hooks.h"

#include <cJSON.h>
#include <stdlib.h>

_Thread_local lot_arena *api_hooked_arena;

static void *allocate(size_t bytes) {
    return api_hooked_arena ? lot_new(api_hooked_arena, bytes, 1) : malloc(bytes);
}

static void release(void *memory) {
    if (!api_hooked_arena) {
        free(memory);
    }
}

void api_install_hooks(void) { cJSON_InitHooks(&(cJSON_Hooks){allocate, release}); }
