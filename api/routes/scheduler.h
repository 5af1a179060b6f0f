/* Runs long jobs of a task so that they take turns with other requests.
 *
 * The solver cannot be left halfway and entered again. So a job runs on a thread of its own, a
 * fibre, but only while one of the front end's workers waits for it. After a turn's worth of steps
 * the fibre sleeps and the worker is free. When the solver has a loop to share, the fibre calls for
 * help, and idle workers run parts of it too. */
#ifndef API_ROUTES_SCHEDULER_H
#define API_ROUTES_SCHEDULER_H

#include "api/routes/worker.h"

/* False if memory ran out or the task has halted. */
typedef bool api_long_job(void *context, size_t index, const lot_host *host);

typedef struct api_fibre api_fibre;

typedef struct {
    api_task *task;
    api_long_job *job;
    void *context;
    pthread_mutex_t lock;
    size_t next, count;
    api_fibre *fibres;
} api_crew;

void api_open_crew(api_crew *crew, api_task *task, api_long_job *job, void *context);

/* Offers the jobs from 0 up to `count`. Call it once. */
void api_give_jobs(api_crew *crew, size_t count);

bool api_crew_has_work(api_crew *crew);
void api_take_crew_turn(api_crew *crew);

/* When no turn is running. Any fibres that are left see that the task has halted, and end. */
void api_close_crew(api_crew *crew);

#endif
