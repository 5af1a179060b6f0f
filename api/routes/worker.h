/* A task's state, and what a thread needs to work on it. */
#pragma once

#include "api/answer/response.h"
#include "api/request/fields.h"
#include "api/tables/files/form.h"

typedef enum { API_SOLVE, API_PLAN, API_TABLES } api_route;

/* What it points to must last until api_finish. */
typedef struct {
    api_route route;
    api_text body;            /* with a NUL after it */
    const char *content_type; /* may be NULL */
    const api_part *parts;    /* if set, tables in place of a body, or a /plan body's `format` */
    size_t part_count;
    api_format format; /* unless a part names one */
    api_account *account;
    bool quick; /* give up after about a millisecond's worth of steps; for one thread only */
    bool summarises;
} api_request;

/* A few milliseconds, after which other requests get the thread. */
enum { API_STEPS_PER_TURN = 200000 };

typedef enum {
    API_RUNNING,
    API_REFUSED,
    API_OUT_OF_MEMORY,
    API_CANCELLED,   /* at the deadline, which it would have missed alone too */
    API_CROWDED_OUT, /* it would miss the deadline, as it had to wait for others */
    API_TOO_LONG,
} api_state;

typedef struct {
    api_request request;
    _Atomic(api_state) state;
    uint64_t steps;
    lot_arena input, output;
    atomic_size_t item_count, items_done; /* for a show of progress, from any thread */
    /* If set, it is told when api_has_work has become true in the middle of a turn. */
    void (*call_for_help)(void *caller);
    void *caller;
    void *work; /* what the route keeps between turns; NULL if it needs none */
    api_text whole;
    api_answer answer;
    api_problem problem;
    char problem_text[API_PROBLEM_TEXT_SIZE];
} api_task;

/* Links the solver to one thread's arena and to the task's state. */
typedef struct {
    api_task *task;
    lot_arena *arena;
    uint64_t steps;
} api_worker;

lot_host api_host(api_worker *worker);

static inline bool api_is_running(const api_task *task) {
    return atomic_load(&task->state) == API_RUNNING;
}

/* Makes the work stop soon. Any thread may call it, and only the first reason counts. */
void api_halt(api_task *task, api_state state);

/* Decodes and parses the body, and reads its top level. */
bool api_read_request(api_task *task, const api_reader *reader, api_scope scope,
                      api_object *object);
