#include "api/routes/worker.h"

#include "api/text/encoding.h"

enum { QUICK_STEPS = 70000 };

static void *allocate(void *user, size_t bytes) {
    return lot_new(((api_worker *)user)->arena, bytes, 1);
}

static void release(void *user, void *block) { lot_free_early(((api_worker *)user)->arena, block); }

static bool keep_going(void *user, uint64_t steps) {
    api_worker *worker = user;
    api_task *task = worker->task;
    worker->steps += steps;
    if (task->request.quick && (task->steps += steps) > QUICK_STEPS) {
        api_halt(task, API_TOO_LONG);
    }
    return api_is_running(task);
}

lot_host api_host(api_worker *worker) {
    return (lot_host){
        .allocate = allocate, .release = release, .keep_going = keep_going, .user = worker};
}

void api_halt(api_task *task, api_state state) {
    api_state running = API_RUNNING;
    atomic_compare_exchange_strong(&task->state, &running, state);
}

bool api_read_request(api_task *task, const api_reader *reader, api_scope scope,
                      api_object *object) {
    api_text text;
    api_json json;
    object->place = api_root;
    return api_decode(reader->arena, task->request.body, task->request.content_type, &text,
                      reader->problem) &&
           api_parse(reader->arena, text, &json, reader->problem) &&
           api_read_object(reader, json, scope, object);
}
