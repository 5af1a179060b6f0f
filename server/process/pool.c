#include "server/process/pool.h"

enum { JOBS_PER_WORKER = 64 };

void server_open_pool(server_pool *pool, size_t workers) {
    *pool = (server_pool){.lock = PTHREAD_MUTEX_INITIALIZER,
                          .work_came = PTHREAD_COND_INITIALIZER,
                          .last = &pool->first,
                          .most_jobs = JOBS_PER_WORKER * workers};
}

static void enqueue(server_pool *pool, server_job *job) {
    job->next = NULL;
    job->queued = true;
    *pool->last = job;
    pool->last = &job->next;
    pthread_cond_signal(&pool->work_came);
}

static void dequeue(server_pool *pool, server_job *job) {
    server_job **link = &pool->first;
    while (*link != job) {
        link = &(*link)->next;
    }
    *link = job->next;
    pool->last = job->next ? pool->last : link;
    pool->waiting -= !job->started;
    job->queued = false;
}

static void retire(server_pool *pool, server_job *job) {
    if (job->queued) {
        dequeue(pool, job);
    }
    pool->jobs--;
}

/* Called and returns with the lock held. */
static void take_turn(server_pool *pool, server_job *job) {
    dequeue(pool, job);
    const bool started = job->started;
    job->started = true;
    job->running++;
    pool->busy++;
    if (started && api_has_work(job->task)) {
        enqueue(pool, job);
    }
    pthread_mutex_unlock(&pool->lock);
    (started ? api_work : api_start)(job->task);
    pthread_mutex_lock(&pool->lock);
    job->running--;
    pool->busy--;
    if (api_has_work(job->task)) {
        if (job->queued) {
            dequeue(pool, job);
        }
        enqueue(pool, job);
    } else if (job->running == 0) {
        retire(pool, job);
        pthread_mutex_unlock(&pool->lock);
        job->answer = api_finish(job->task);
        job->finished(job->user);
        pthread_mutex_lock(&pool->lock);
    }
}

void *server_work(void *argument) {
    server_pool *pool = argument;
    pthread_mutex_lock(&pool->lock);
    while (pool->first || !pool->closing) {
        if (pool->first) {
            take_turn(pool, pool->first);
        } else {
            pthread_cond_wait(&pool->work_came, &pool->lock);
        }
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static void call_for_help(void *caller) {
    server_job *job = caller;
    pthread_mutex_lock(&job->pool->lock);
    if (!job->queued) {
        enqueue(job->pool, job);
    }
    pthread_mutex_unlock(&job->pool->lock);
}

bool server_submit(server_pool *pool, server_job *job) {
    job->pool = pool;
    job->task->call_for_help = call_for_help;
    job->task->caller = job;
    pthread_mutex_lock(&pool->lock);
    const bool taken = pool->jobs < pool->most_jobs;
    if (taken) {
        pool->jobs++;
        pool->waiting++;
        enqueue(pool, job);
    }
    pthread_mutex_unlock(&pool->lock);
    return taken;
}

bool server_cancel(server_pool *pool, server_job *job) {
    pthread_mutex_lock(&pool->lock);
    api_cancel(job->task);
    const bool idle = job->queued && job->running == 0;
    if (idle) {
        retire(pool, job);
    }
    pthread_mutex_unlock(&pool->lock);
    if (idle) {
        job->answer = api_finish(job->task);
    }
    return idle;
}

void server_close_pool(server_pool *pool) {
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_cond_broadcast(&pool->work_came);
    pthread_mutex_unlock(&pool->lock);
}
