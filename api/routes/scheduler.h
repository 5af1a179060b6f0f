/* Runs long jobs of a task so that they take turns with other requests.
 *
 * The solver cannot be left halfway and entered again. So a job runs on a thread of its own, a
 * coroutine, but only while one of the front end's workers waits for it. After a turn's worth of
 * steps the coroutine sleeps and the worker is free. When the solver has a loop to share, the
 * coroutine calls for help, and idle workers run parts of it too. */
#pragma once

#include "api/routes/worker.h"

/* False if memory ran out or the task has halted. */
typedef bool api_long_job(void *context, size_t index, const lot_host *host);

typedef struct api_coroutine api_coroutine;

typedef struct {
    api_task *task;
    api_long_job *job;
    void *context;
    pthread_mutex_t lock;
    size_t next, count;
    api_coroutine *coroutines;
} api_scheduler;

void api_open_scheduler(api_scheduler *scheduler, api_task *task, api_long_job *job, void *context);

/* Offers the jobs from 0 up to `count`. Call it once. */
void api_give_jobs(api_scheduler *scheduler, size_t count);

bool api_scheduler_has_work(api_scheduler *scheduler);
void api_take_scheduler_turn(api_scheduler *scheduler);

/* When no turn is running. Any coroutines that are left see that the task has halted, and end. */
void api_close_scheduler(api_scheduler *scheduler);
