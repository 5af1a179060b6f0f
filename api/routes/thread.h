/* Threads that may work on tasks, which keep large buffers on the stack. */
#pragma once

#include <pthread.h>
#include <stdbool.h>

bool api_start_thread(pthread_t *thread, void *(*run)(void *), void *argument);
