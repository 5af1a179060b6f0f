#include "server/process/pool.h"

#include <math.h>

#include "server/process/clock.h"
#include "server/process/machine.h"

enum { JOBS_PER_WORKER = 64, TURNS_PER_SHARED_ONE = 12 };

static const double quick_service = 0.01;
static const double review_interval = 0.05;
/* A job that lost less than this share of its time had the service to itself. */
static const double negligible_delay = 0.02;
/* Estimates are rough, so a job is refused only if it misses with this share of them. */
static const double sure_share = 0.75;

void server_open_pool(server_pool *pool, size_t workers) {
    *pool = (server_pool){.lock = PTHREAD_MUTEX_INITIALIZER,
                          .work_came = PTHREAD_COND_INITIALIZER,
                          .workers = workers,
                          .cpus = server_find_allowance().cpus};
}

/* All that follows is called with the lock held, but for the public functions. */

static bool can_take_worker(const server_job *job) {
    return job->wants_worker && (job->worker_limit == 0 || job->running < job->worker_limit);
}

/* Comes before any change in who runs or waits. */
static void account_for_time(server_pool *pool) {
    const double now = server_now();
    const double passed = now - pool->accounted_at;
    pool->accounted_at = now;
    for (server_job *job = pool->oldest; job; job = job->next) {
        job->service += passed * (double)job->running;
        const bool competes = can_take_worker(job) || pool->busy > pool->cpus;
        job->delay +=
            competes ? passed * (double)(pool->busy - job->running) / (double)pool->workers : 0;
    }
}

static void ask_for_worker(server_pool *pool, server_job *job, bool wants) {
    job->wants_worker = wants;
    job->only_wants_help = false;
    if (wants) {
        pthread_cond_signal(&pool->work_came);
    }
}

static server_job *choose_job(server_pool *pool) {
    server_job *oldest = NULL;
    server_job *least_served = NULL;
    for (server_job *job = pool->oldest; job; job = job->next) {
        if (can_take_worker(job)) {
            oldest = oldest && (!oldest->only_wants_help || job->only_wants_help) ? oldest : job;
            least_served =
                !job->must_wait && (!least_served || job->service < least_served->service)
                    ? job
                    : least_served;
        }
    }
    return least_served && (least_served->service < quick_service ||
                            ++pool->turns % TURNS_PER_SHARED_ONE == 0)
               ? least_served
               : oldest;
}

static void retire(server_pool *pool, server_job *job) {
    server_job **link = &pool->oldest;
    while (*link && *link != job) {
        link = &(*link)->next;
    }
    *link = job->next;
    job->wants_worker = false;
    pool->waiting -= !job->started;
    pool->jobs--;
}

/* Each worker needs memory of its own, so a job that ran out of it starts again with fewer. */
static bool try_with_fewer_workers(server_pool *pool, server_job *job) {
    if (job->most_running < 2 || !api_reopen_if_out_of_memory(job->task)) {
        return false;
    }
    job->worker_limit = job->most_running / 2;
    job->most_running = 0;
    job->started = false;
    pool->waiting++;
    ask_for_worker(pool, job, true);
    return true;
}

static void finish(server_pool *pool, server_job *job) {
    pthread_mutex_unlock(&pool->lock);
    const api_answer *answer = api_finish(job->task);
    pthread_mutex_lock(&pool->lock);
    account_for_time(pool);
    if (try_with_fewer_workers(pool, job)) {
        return;
    }
    const api_request *request = &job->task->request;
    const bool was_long = job->service > quick_service;
    if (was_long && answer->code == API_NO_PROBLEM) {
        pool->precedents[pool->precedent_count++ % SERVER_PRECEDENTS] = (server_precedent){
            request->route, request->body.length, job->service, pool->accounted_at};
    }
    api_budget *budget = request->account->budget;
    retire(pool, job);
    pthread_mutex_unlock(&pool->lock);
    if (was_long) {
        api_trim_heap(budget);
    }
    job->answer = answer;
    job->finished(job->user);
    pthread_mutex_lock(&pool->lock);
}

static void take_turn(server_pool *pool, server_job *job) {
    const bool started = job->started;
    job->started = true;
    pool->waiting -= !started;
    job->running++;
    job->most_running = job->running > job->most_running ? job->running : job->most_running;
    pool->busy++;
    ask_for_worker(pool, job, started && api_has_work(job->task));
    pthread_mutex_unlock(&pool->lock);
    (started ? api_work : api_start)(job->task);
    pthread_mutex_lock(&pool->lock);
    account_for_time(pool);
    job->running--;
    pool->busy--;
    ask_for_worker(pool, job, api_has_work(job->task));
    if (!job->wants_worker && job->running == 0) {
        finish(pool, job);
    }
}

void *server_work(void *argument) {
    server_pool *pool = argument;
    pthread_mutex_lock(&pool->lock);
    for (;;) {
        account_for_time(pool);
        server_job *job = choose_job(pool);
        if (job) {
            take_turn(pool, job);
        } else if (pool->closing) {
            break;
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
    account_for_time(job->pool);
    if (!job->wants_worker) {
        ask_for_worker(job->pool, job, true);
        job->only_wants_help = true;
    }
    pthread_mutex_unlock(&job->pool->lock);
}

bool server_submit(server_pool *pool, server_job *job) {
    job->pool = pool;
    job->task->call_for_help = call_for_help;
    job->task->caller = job;
    pthread_mutex_lock(&pool->lock);
    const bool taken = pool->jobs < JOBS_PER_WORKER * pool->workers;
    if (taken) {
        account_for_time(pool);
        server_job **link = &pool->oldest;
        while (*link) {
            link = &(*link)->next;
        }
        *link = job;
        job->submitted = pool->accounted_at;
        pool->jobs++;
        pool->waiting++;
        ask_for_worker(pool, job, true);
    }
    pthread_mutex_unlock(&pool->lock);
    return taken;
}

/* The service that the whole job needs, by the share of its items that are done; 0 if too few are.
 */
static double service_by_progress(const server_job *job) {
    enum { FEWEST_DONE = 3 };
    const size_t done = job->task->items_done;
    return done >= FEWEST_DONE && job->service > quick_service
               ? job->service * (double)job->task->item_count / (double)done
               : 0;
}

/* The least that a like request has taken of late; 0 if there was none. */
static double service_by_precedent(const server_pool *pool, const server_job *job) {
    const api_request *request = &job->task->request;
    double least = INFINITY;
    for (const server_precedent *p = pool->precedents; p < pool->precedents + SERVER_PRECEDENTS;
         p++) {
        if (p->finished > job->submitted && p->route == request->route &&
            fabs((double)p->length - (double)request->body.length) <= 0.1 * (double)p->length) {
            least = fmin(least, p->service);
        }
    }
    return isinf(least) ? 0 : least;
}

void server_review_jobs(server_pool *pool, double now) {
    pthread_mutex_lock(&pool->lock);
    if (now > pool->reviewed_at + review_interval) {
        pool->reviewed_at = now;
        account_for_time(pool);
        double turn_at = now; /* when the older jobs will have ended */
        for (server_job *job = pool->oldest; job; job = job->next) {
            const double by_precedent = service_by_precedent(pool, job);
            const double whole = by_precedent > 0 ? by_precedent : service_by_progress(job);
            const double needed =
                sure_share * fmax(whole - job->service, 0) / (double)pool->workers;
            job->must_wait = now + needed * TURNS_PER_SHARED_ONE > job->deadline;
            job->is_hopeless = job->is_hopeless || (job->must_wait && turn_at > now &&
                                                    turn_at + needed > job->deadline);
            turn_at = job->is_hopeless ? turn_at : fmin(turn_at + needed, job->deadline);
        }
    }
    pthread_mutex_unlock(&pool->lock);
}

static bool is_too_large_alone(const server_pool *pool, const server_job *job) {
    const double allowed = job->deadline - job->submitted;
    return (!job->is_hopeless && job->delay < negligible_delay * allowed) ||
           service_by_progress(job) > 2 * allowed * (double)pool->workers;
}

bool server_cancel(server_pool *pool, server_job *job) {
    pthread_mutex_lock(&pool->lock);
    account_for_time(pool);
    api_halt(job->task, is_too_large_alone(pool, job) ? API_CANCELLED : API_CROWDED_OUT);
    const bool idle = job->wants_worker && job->running == 0;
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
