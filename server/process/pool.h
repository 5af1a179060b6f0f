/* The workers that run long requests, and their scheduling.
 *
 * Work is done in turns of a few milliseconds. A job that has had next to no time goes first, so
 * quick requests pass long ones. Otherwise the oldest job gets every worker that it can use: under
 * a burst some jobs then finish, where equal shares would finish none. Every twelfth turn goes to
 * the job that has had the least, so that one of middling length does not wait for the end of a
 * long one. */
#pragma once

#include "api/api.h"

typedef struct server_job {
    api_task *task;
    void (*finished)(void *user); /* called on a worker, once `answer` is set */
    void *user;
    double deadline; /* on the clock of server_now; 0 for none */
    const api_answer *answer;

    /* The rest belongs to the pool, and starts as zeros. */
    struct server_pool *pool;
    struct server_job *next;
    size_t running, most_running, worker_limit;
    bool started, wants_worker;
    bool only_wants_help; /* with a loop, where a worker does less good than on a job of its own */
    double submitted;
    double service; /* seconds of all the workers that it has had */
    double delay;   /* the seconds that it has lost to other jobs */
    /* Set by server_review_jobs: it cannot end in time on shared turns alone; it cannot at all. */
    bool must_wait;
    atomic_bool is_hopeless;
} server_job;

/* What a finished long job took. Requests of one route and about one size tend to take as long. */
typedef struct {
    api_route route;
    size_t length;
    double service, finished;
} server_precedent;

enum { SERVER_PRECEDENTS = 8 };

typedef struct server_pool {
    pthread_mutex_t lock;
    pthread_cond_t work_came;
    server_job *oldest; /* all jobs, by age */
    size_t workers, cpus, jobs, turns;
    atomic_size_t waiting, busy; /* jobs that have not started; workers in a turn */
    double accounted_at, reviewed_at;
    server_precedent precedents[SERVER_PRECEDENTS];
    size_t precedent_count;
    bool closing;
} server_pool;

void server_open_pool(server_pool *pool, size_t workers);

/* A worker thread's function. It returns after server_close_pool. */
void *server_work(void *pool);

/* False if the queue is full. */
bool server_submit(server_pool *pool, server_job *job);

/* Marks the jobs that cannot meet their deadline behind the older ones, as far as that is known. */
void server_review_jobs(server_pool *pool, double now);

/* Ends the job with a 503 if it would have had more time alone, and otherwise with a 504. True if
 * no worker had the job: its answer is then set, and `finished` will not be called. */
bool server_cancel(server_pool *pool, server_job *job);

void server_close_pool(server_pool *pool);
