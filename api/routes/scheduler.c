#include "api/routes/scheduler.h"

#include <semaphore.h>
#include <stdalign.h>

#include "api/routes/thread.h"

struct api_coroutine {
    api_worker worker; /* first, so that one pointer serves the host for both */
    api_scheduler *scheduler;
    api_coroutine *next;
    pthread_t thread;
    sem_t may_run, has_paused;
    bool has_ended; /* read by the worker that waits for it */
    /* The rest is under the scheduler's lock. First the loop that it shares. */
    lot_job *job;
    void *context;
    size_t count, taken, done;
    pthread_cond_t loop_ended;
    bool is_paused;
};

/* The solver frees and asks again all the time, which an arena would not forgive. */
typedef struct {
    alignas(max_align_t) size_t size;
} block_head;

static void *allocate(void *user, size_t bytes) {
    block_head *head = api_account_grow(((api_worker *)user)->task->request.account, NULL, 0,
                                        sizeof *head + bytes);
    if (head) {
        head->size = sizeof *head + bytes;
    }
    return head ? head + 1 : NULL;
}

static void release(void *user, void *block) {
    block_head *head = (block_head *)block - 1;
    api_account_free(((api_worker *)user)->task->request.account, head, head->size);
}

static lot_host plain_host(api_worker *worker) {
    lot_host host = api_host(worker);
    host.allocate = allocate;
    host.release = release;
    return host;
}

static void await(sem_t *semaphore) {
    while (sem_wait(semaphore) != 0) {
    }
}

static bool keep_going(void *user, uint64_t steps) {
    api_coroutine *coroutine = user;
    if ((coroutine->worker.steps += steps) >= API_STEPS_PER_TURN &&
        api_is_running(coroutine->worker.task)) {
        coroutine->worker.steps = 0;
        sem_post(&coroutine->has_paused);
        await(&coroutine->may_run);
    }
    return api_is_running(coroutine->worker.task);
}

/* Called and returns with the scheduler's lock held. */
static void run_parts(api_scheduler *scheduler, api_coroutine *coroutine) {
    api_worker worker = {.task = scheduler->task};
    const lot_host host = plain_host(&worker);
    while (coroutine->taken < coroutine->count) {
        const size_t index = coroutine->taken++;
        pthread_mutex_unlock(&scheduler->lock);
        coroutine->job(coroutine->context, index, &host);
        pthread_mutex_lock(&scheduler->lock);
        coroutine->done++;
    }
    pthread_cond_signal(&coroutine->loop_ended);
}

static bool for_each(void *user, size_t count, lot_job *job, void *context) {
    api_coroutine *coroutine = user;
    api_scheduler *scheduler = coroutine->scheduler;
    if (!api_is_running(scheduler->task)) {
        return false;
    }
    pthread_mutex_lock(&scheduler->lock);
    coroutine->job = job;
    coroutine->context = context;
    coroutine->count = count;
    coroutine->taken = coroutine->done = 0;
    pthread_mutex_unlock(&scheduler->lock);
    if (scheduler->task->call_for_help) {
        scheduler->task->call_for_help(scheduler->task->caller);
    }
    pthread_mutex_lock(&scheduler->lock);
    run_parts(scheduler, coroutine);
    while (coroutine->done < count) {
        pthread_cond_wait(&coroutine->loop_ended, &scheduler->lock);
    }
    pthread_mutex_unlock(&scheduler->lock);
    return true;
}

static void run_jobs(api_scheduler *scheduler, const lot_host *host, size_t most) {
    for (; most > 0 && api_is_running(scheduler->task); most--) {
        pthread_mutex_lock(&scheduler->lock);
        const size_t index = scheduler->next;
        const bool is_left = index < scheduler->count;
        scheduler->next += is_left;
        pthread_mutex_unlock(&scheduler->lock);
        if (!is_left) {
            return;
        }
        if (!scheduler->job(scheduler->context, index, host)) {
            api_halt(scheduler->task, API_OUT_OF_MEMORY);
        }
    }
}

static void *run_coroutine(void *argument) {
    api_coroutine *coroutine = argument;
    lot_host host = plain_host(&coroutine->worker);
    host.keep_going = keep_going;
    host.for_each = for_each;
    await(&coroutine->may_run);
    run_jobs(coroutine->scheduler, &host, SIZE_MAX);
    coroutine->has_ended = true;
    sem_post(&coroutine->has_paused);
    return NULL;
}

static void free_coroutine(api_coroutine *coroutine) {
    sem_destroy(&coroutine->may_run);
    sem_destroy(&coroutine->has_paused);
    pthread_cond_destroy(&coroutine->loop_ended);
    api_account_free(coroutine->worker.task->request.account, coroutine, sizeof *coroutine);
}

/* The rest is called with the scheduler's lock held. */

static api_coroutine *start_coroutine(api_scheduler *scheduler) {
    api_coroutine *coroutine =
        api_account_grow(scheduler->task->request.account, NULL, 0, sizeof *coroutine);
    if (!coroutine) {
        return NULL;
    }
    *coroutine = (api_coroutine){.worker.task = scheduler->task,
                                 .scheduler = scheduler,
                                 .next = scheduler->coroutines,
                                 .loop_ended = PTHREAD_COND_INITIALIZER};
    sem_init(&coroutine->may_run, 0, 0);
    sem_init(&coroutine->has_paused, 0, 0);
    if (!api_start_thread(&coroutine->thread, run_coroutine, coroutine)) {
        free_coroutine(coroutine);
        return NULL;
    }
    return scheduler->coroutines = coroutine;
}

static void resume_coroutine(api_scheduler *scheduler, api_coroutine *coroutine) {
    coroutine->is_paused = false;
    pthread_mutex_unlock(&scheduler->lock);
    sem_post(&coroutine->may_run);
    await(&coroutine->has_paused);
    pthread_mutex_lock(&scheduler->lock);
    coroutine->is_paused = true;
    if (coroutine->has_ended) {
        api_coroutine **link = &scheduler->coroutines;
        while (*link != coroutine) {
            link = &(*link)->next;
        }
        *link = coroutine->next;
        pthread_join(coroutine->thread, NULL);
        free_coroutine(coroutine);
    }
}

static api_coroutine *find_waiting(const api_scheduler *scheduler) {
    api_coroutine *coroutine = scheduler->coroutines;
    while (coroutine && !coroutine->is_paused && coroutine->taken == coroutine->count) {
        coroutine = coroutine->next;
    }
    return coroutine;
}

void api_open_scheduler(api_scheduler *scheduler, api_task *task, api_long_job *job,
                        void *context) {
    *scheduler = (api_scheduler){
        .task = task, .job = job, .context = context, .lock = PTHREAD_MUTEX_INITIALIZER};
}

void api_give_jobs(api_scheduler *scheduler, size_t count) {
    pthread_mutex_lock(&scheduler->lock);
    scheduler->count = count;
    pthread_mutex_unlock(&scheduler->lock);
}

bool api_scheduler_has_work(api_scheduler *scheduler) {
    pthread_mutex_lock(&scheduler->lock);
    const bool has_work = scheduler->next < scheduler->count || find_waiting(scheduler);
    pthread_mutex_unlock(&scheduler->lock);
    return has_work;
}

void api_take_scheduler_turn(api_scheduler *scheduler) {
    pthread_mutex_lock(&scheduler->lock);
    api_coroutine *coroutine = find_waiting(scheduler);
    if (!coroutine && scheduler->next < scheduler->count && !scheduler->task->request.quick) {
        coroutine = start_coroutine(scheduler);
    }
    if (coroutine) {
        (coroutine->taken < coroutine->count ? run_parts : resume_coroutine)(scheduler, coroutine);
    }
    pthread_mutex_unlock(&scheduler->lock);
    /* Without a thread of its own, a job keeps this worker until it is done. */
    if (!coroutine) {
        api_worker worker = {.task = scheduler->task};
        const lot_host host = plain_host(&worker);
        run_jobs(scheduler, &host, 1);
    }
}

void api_close_scheduler(api_scheduler *scheduler) {
    pthread_mutex_lock(&scheduler->lock);
    while (scheduler->coroutines) {
        resume_coroutine(scheduler, scheduler->coroutines);
    }
    pthread_mutex_unlock(&scheduler->lock);
}
