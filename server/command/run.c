#include "server/command/run.h"

#include <semaphore.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "server/process/arguments.h"
#include "server/process/pool.h"

static void post(void *finished) { sem_post(finished); }

/* False if half a second went by first. */
static bool wait_briefly(sem_t *finished) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += 500000000;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    return sem_timedwait(finished, &until) == 0;
}

static void await(sem_t *finished, const api_task *task) {
    static const char clear_line[] = "\r\033[K";
    const bool shows = isatty(STDERR_FILENO);
    size_t waits = 0;
    while (!wait_briefly(finished)) {
        const size_t count = task->item_count;
        waits++;
        if (shows && count > 0) {
            fprintf(stderr, "%sPlanning: %zu of %zu plans, %zu s", clear_line,
                    (size_t)task->items_done, count, waits / 2);
        } else if (shows) {
            fprintf(stderr, "%sReading: %zu s", clear_line, waits / 2);
        }
    }
    fputs(shows && waits > 0 ? clear_line : "", stderr);
}

const api_answer *server_run_task(api_task *task, size_t threads) {
    server_pool pool;
    server_open_pool(&pool, threads);
    pthread_t workers[SERVER_MOST_THREADS];
    size_t started = 0;
    while (started < threads && started < SERVER_MOST_THREADS &&
           api_start_thread(&workers[started], server_work, &pool)) {
        started++;
    }
    if (started == 0) {
        return api_run(task);
    }
    sem_t finished;
    sem_init(&finished, 0, 0);
    server_job job = {.task = task, .finished = post, .user = &finished};
    server_submit(&pool, &job);
    await(&finished, task);
    server_close_pool(&pool);
    while (started > 0) {
        pthread_join(workers[--started], NULL);
    }
    sem_destroy(&finished);
    return job.answer;
}
