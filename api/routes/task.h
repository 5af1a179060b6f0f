/* Bytes in, bytes out: the answer to one request. This is all that the server needs of `api`.
 *
 * api_start does the whole of a /solve. For a /plan it reads the batch; then api_work plans some
 * items each time it is called, from any number of threads. When no call is left running,
 * api_finish gives the answer. */
#ifndef API_TASK_H
#define API_TASK_H

#include <pthread.h>

#include "api/text/output.h"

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

typedef struct api_batch api_batch;

typedef struct {
    api_request request;
    _Atomic(api_state) state;
    uint64_t steps;
    api_arena input, output;
    pthread_mutex_t output_lock;
    api_batch *batch;
    api_text whole;
    api_answer answer;
    api_problem problem;
    char problem_text[API_PROBLEM_TEXT_SIZE];
} api_task;

void api_open(api_task *task, const api_request *request);
void api_start(api_task *task);
bool api_has_work(const api_task *task);
void api_work(api_task *task);

/* Makes the work stop soon, with deadline_exceeded. Any thread may call it. */
void api_cancel(api_task *task);

/* NULL if a quick task gave up. The answer lasts until api_close. */
const api_answer *api_finish(api_task *task);

/* api_start to api_finish on this thread. */
const api_answer *api_run(api_task *task);

void api_close(api_task *task);

/* `code` is what to report if the request could never fit. */
void api_describe_shortage(api_problem *problem, const api_account *account, api_shortage shortage,
                           api_code code);

#endif
