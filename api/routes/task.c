#include "api/routes/task.h"

#include "api/routes/batch.h"
#include "api/routes/solve.h"
#include "api/text/writer.h"

/* Field by field, because clearing the two large buffers would slow every small request. */
void api_open(api_task *task, const api_request *request) {
    task->request = *request;
    atomic_init(&task->state, API_RUNNING);
    task->steps = 0;
    api_open_arena(&task->input, request->account, NULL, 0);
    api_open_arena(&task->output, request->account, NULL, 0);
    atomic_init(&task->item_count, 0);
    atomic_init(&task->items_done, 0);
    task->call_for_help = NULL;
    task->work = NULL;
    task->answer = (api_answer){.parts = &task->whole, .count = 1};
    task->problem.code = API_NO_PROBLEM;
}

static void halt_unless(api_task *task, bool succeeded) {
    if (!succeeded) {
        api_halt(task, task->problem.code == API_NO_PROBLEM ? API_OUT_OF_MEMORY : API_REFUSED);
    }
}

void api_start(api_task *task) {
    if (api_is_running(task)) {
        halt_unless(task,
                    task->request.route == API_SOLVE ? api_solve(task) : api_start_batch(task));
    }
}

bool api_has_work(const api_task *task) {
    return api_is_running(task) && task->work && api_batch_has_work(task);
}

void api_work(api_task *task) { api_work_on_batch(task); }

bool api_reopen_if_out_of_memory(api_task *task) {
    if (atomic_load(&task->state) != API_OUT_OF_MEMORY) {
        return false;
    }
    task->items_done = 0;
    task->answer = (api_answer){.parts = &task->whole, .count = 1};
    task->problem.code = API_NO_PROBLEM;
    atomic_store(&task->state, API_RUNNING);
    return true;
}

void api_describe_shortage(api_problem *problem, const api_account *account, api_shortage shortage,
                           api_code code) {
    if (shortage == API_NEVER_FITS) {
        api_describe(
            problem, code, NULL,
            "This request could never fit in the memory budget of %zu MiB, so a retry will "
            "not help. Split it, or raise --memory (LOTSIZE_MEMORY).",
            account->budget->limit >> 20);
    } else {
        api_describe(problem, API_OVERLOADED, NULL,
                     "There is no memory to spare for this request now. Send it again shortly.");
    }
}

const api_answer *api_finish(api_task *task) {
    if (task->work) {
        halt_unless(task, api_finish_batch(task));
    } else if (task->answer.length > 0) {
        /* The plan is there, so a cancellation that came late need not waste it. */
        atomic_store(&task->state, API_RUNNING);
    }
    lot_clear_arena(&task->input);
    task->work = NULL;
    const api_state state = atomic_load(&task->state);
    if (state == API_RUNNING || state == API_TOO_LONG) {
        return state == API_RUNNING ? &task->answer : NULL;
    }
    if (state == API_CANCELLED) {
        api_describe(&task->problem, API_DEADLINE_EXCEEDED, NULL,
                     "The answer was not ready within the deadline. Split the request, or raise "
                     "--deadline (LOTSIZE_DEADLINE).");
    } else if (state == API_CROWDED_OUT) {
        api_describe(&task->problem, API_OVERLOADED, NULL,
                     "Older requests leave this one too little time before its deadline. Send it "
                     "again shortly.");
    } else if (state == API_OUT_OF_MEMORY) {
        const api_account *account = task->request.account;
        api_describe_shortage(&task->problem, account, atomic_load(&account->shortage),
                              API_LIMIT_EXCEEDED);
    }
    lot_clear_arena(&task->output);
    task->whole =
        (api_text){task->problem_text, api_write_problem(&task->problem, task->problem_text)};
    task->answer = (api_answer){.code = task->problem.code,
                                .parts = &task->whole,
                                .count = 1,
                                .length = task->whole.length};
    return &task->answer;
}

const api_answer *api_run(api_task *task) {
    api_start(task);
    while (api_has_work(task)) {
        api_work(task);
    }
    return api_finish(task);
}

void api_close(api_task *task) {
    lot_clear_arena(&task->input);
    lot_clear_arena(&task->output);
}
