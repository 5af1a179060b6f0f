/* The workers that run long requests.
 *
 * A job goes to the back of the queue after each turn, and stays in the queue while it has items
 * left. So a batch gets every idle worker, yet a newcomer waits for one turn of each job at
 * most. */
#ifndef SERVER_POOL_H
#define SERVER_POOL_H

#include "api/api.h"

typedef struct server_job {
    api_task *task;
    void (*finished)(void *user); /* called on a worker, once `answer` is set */
    void *user;
    const api_answer *answer;
    /* The rest belongs to the pool, and starts as zeros. */
    struct server_pool *pool;
    struct server_job *next;
    size_t running;
    bool started, queued;
} server_job;

typedef struct server_pool {
    pthread_mutex_t lock;
    pthread_cond_t work_came;
    server_job *first, **last;
    size_t jobs, most_jobs;
    atomic_size_t waiting, busy; /* jobs that have not started; workers in a turn */
    bool closing;
} server_pool;

void server_open_pool(server_pool *pool, size_t workers);

/* A worker thread's function. It returns after server_close_pool. */
void *server_work(void *pool);

/* False if the queue is full. */
bool server_submit(server_pool *pool, server_job *job);

/* True if no worker had the job: its answer is then set, and `finished` will not be called. */
bool server_cancel(server_pool *pool, server_job *job);

void server_close_pool(server_pool *pool);

#endif
