#include "api/routes/scheduler.h"

#include <semaphore.h>
#include <stdalign.h>

#include "api/routes/thread.h"

struct api_fibre {
    api_worker worker; /* first, so that one pointer serves the host for both */
    api_crew *crew;
    api_fibre *next;
    pthread_t thread;
    sem_t may_run, has_paused;
    bool has_ended; /* read by the worker that waits for it */
    /* The rest is under the crew's lock. First the loop that it shares. */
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
    api_fibre *fibre = user;
    if ((fibre->worker.steps += steps) >= API_STEPS_PER_TURN &&
        api_is_running(fibre->worker.task)) {
        fibre->worker.steps = 0;
        sem_post(&fibre->has_paused);
        await(&fibre->may_run);
    }
    return api_is_running(fibre->worker.task);
}

/* Called and returns with the crew's lock held. */
static void run_parts(api_crew *crew, api_fibre *fibre) {
    api_worker worker = {.task = crew->task};
    const lot_host host = plain_host(&worker);
    while (fibre->taken < fibre->count) {
        const size_t index = fibre->taken++;
        pthread_mutex_unlock(&crew->lock);
        fibre->job(fibre->context, index, &host);
        pthread_mutex_lock(&crew->lock);
        fibre->done++;
    }
    pthread_cond_signal(&fibre->loop_ended);
}

static bool for_each(void *user, size_t count, lot_job *job, void *context) {
    api_fibre *fibre = user;
    api_crew *crew = fibre->crew;
    if (!api_is_running(crew->task)) {
        return false;
    }
    pthread_mutex_lock(&crew->lock);
    fibre->job = job;
    fibre->context = context;
    fibre->count = count;
    fibre->taken = fibre->done = 0;
    pthread_mutex_unlock(&crew->lock);
    if (crew->task->call_for_help) {
        crew->task->call_for_help(crew->task->caller);
    }
    pthread_mutex_lock(&crew->lock);
    run_parts(crew, fibre);
    while (fibre->done < count) {
        pthread_cond_wait(&fibre->loop_ended, &crew->lock);
    }
    pthread_mutex_unlock(&crew->lock);
    return true;
}

static void run_jobs(api_crew *crew, const lot_host *host, size_t most) {
    for (; most > 0 && api_is_running(crew->task); most--) {
        pthread_mutex_lock(&crew->lock);
        const size_t index = crew->next;
        const bool is_left = index < crew->count;
        crew->next += is_left;
        pthread_mutex_unlock(&crew->lock);
        if (!is_left) {
            return;
        }
        if (!crew->job(crew->context, index, host)) {
            api_halt(crew->task, API_OUT_OF_MEMORY);
        }
    }
}

static void *run_fibre(void *argument) {
    api_fibre *fibre = argument;
    lot_host host = plain_host(&fibre->worker);
    host.keep_going = keep_going;
    host.for_each = for_each;
    await(&fibre->may_run);
    run_jobs(fibre->crew, &host, SIZE_MAX);
    fibre->has_ended = true;
    sem_post(&fibre->has_paused);
    return NULL;
}

static void free_fibre(api_fibre *fibre) {
    sem_destroy(&fibre->may_run);
    sem_destroy(&fibre->has_paused);
    pthread_cond_destroy(&fibre->loop_ended);
    api_account_free(fibre->worker.task->request.account, fibre, sizeof *fibre);
}

/* The rest is called with the crew's lock held. */

static api_fibre *start_fibre(api_crew *crew) {
    api_fibre *fibre = api_account_grow(crew->task->request.account, NULL, 0, sizeof *fibre);
    if (!fibre) {
        return NULL;
    }
    *fibre = (api_fibre){.worker.task = crew->task,
                         .crew = crew,
                         .next = crew->fibres,
                         .loop_ended = PTHREAD_COND_INITIALIZER};
    sem_init(&fibre->may_run, 0, 0);
    sem_init(&fibre->has_paused, 0, 0);
    if (!api_start_thread(&fibre->thread, run_fibre, fibre)) {
        free_fibre(fibre);
        return NULL;
    }
    return crew->fibres = fibre;
}

static void lend_turn(api_crew *crew, api_fibre *fibre) {
    fibre->is_paused = false;
    pthread_mutex_unlock(&crew->lock);
    sem_post(&fibre->may_run);
    await(&fibre->has_paused);
    pthread_mutex_lock(&crew->lock);
    fibre->is_paused = true;
    if (fibre->has_ended) {
        api_fibre **link = &crew->fibres;
        while (*link != fibre) {
            link = &(*link)->next;
        }
        *link = fibre->next;
        pthread_join(fibre->thread, NULL);
        free_fibre(fibre);
    }
}

static api_fibre *find_waiting(const api_crew *crew) {
    api_fibre *fibre = crew->fibres;
    while (fibre && !fibre->is_paused && fibre->taken == fibre->count) {
        fibre = fibre->next;
    }
    return fibre;
}

void api_open_crew(api_crew *crew, api_task *task, api_long_job *job, void *context) {
    *crew =
        (api_crew){.task = task, .job = job, .context = context, .lock = PTHREAD_MUTEX_INITIALIZER};
}

void api_give_jobs(api_crew *crew, size_t count) {
    pthread_mutex_lock(&crew->lock);
    crew->count = count;
    pthread_mutex_unlock(&crew->lock);
}

bool api_crew_has_work(api_crew *crew) {
    pthread_mutex_lock(&crew->lock);
    const bool has_work = crew->next < crew->count || find_waiting(crew);
    pthread_mutex_unlock(&crew->lock);
    return has_work;
}

void api_take_crew_turn(api_crew *crew) {
    pthread_mutex_lock(&crew->lock);
    api_fibre *fibre = find_waiting(crew);
    if (!fibre && crew->next < crew->count && !crew->task->request.quick) {
        fibre = start_fibre(crew);
    }
    if (fibre) {
        (fibre->taken < fibre->count ? run_parts : lend_turn)(crew, fibre);
    }
    pthread_mutex_unlock(&crew->lock);
    /* Without a thread of its own, a job keeps this worker until it is done. */
    if (!fibre) {
        api_worker worker = {.task = crew->task};
        const lot_host host = plain_host(&worker);
        run_jobs(crew, &host, 1);
    }
}

void api_close_crew(api_crew *crew) {
    pthread_mutex_lock(&crew->lock);
    while (crew->fibres) {
        lend_turn(crew, crew->fibres);
    }
    pthread_mutex_unlock(&crew->lock);
}
