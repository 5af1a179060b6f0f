/* A task's state, and what a thread needs to work on it. */
#ifndef API_WORKER_H
#define API_WORKER_H

#include <pthread.h>

#include "api/request/fields.h"

typedef enum { API_SOLVE, API_PLAN } api_route;

typedef struct {
    api_route route;
    api_text body;            /* with a NUL after it; must last until api_finish */
    const char *content_type; /* may be NULL */
    api_account *account;
    bool quick; /* give up after about a millisecond's worth of steps; for one thread only */
} api_request;

typedef struct {
    api_code code;
    const api_text *parts; /* the body is these in a row */
    size_t count, length;
} api_answer;

typedef enum { API_RUNNING, API_REFUSED, API_OUT_OF_MEMORY, API_CANCELLED, API_TOO_LONG } api_state;

typedef struct {
    api_request request;
    _Atomic(api_state) state;
    uint64_t steps;
    api_arena input, output;
    pthread_mutex_t output_lock;
    void *work; /* what the route keeps between turns; NULL if it needs none */
    api_text whole;
    api_answer answer;
    api_problem problem;
    char problem_text[API_PROBLEM_TEXT_SIZE];
} api_task;

/* Links the solver to one thread's arena and to the task's state. */
typedef struct {
    api_task *task;
    api_arena *arena;
    uint64_t steps;
} api_worker;

lot_host api_host(api_worker *worker);

/* Only the first reason to halt counts. */
void api_halt(api_task *task, api_state state);

/* Decodes and parses the body, and reads its top level. */
bool api_read_request(api_task *task, const api_reader *reader, api_scope scope,
                      api_object *object);

#endif
