#include "solver/suppliers/joint_problem.h"

#include <stdalign.h>
#include <string.h>

#include "solver/core/host.h"

enum { FEWEST_WORKSPACES = 4 }; /* less work is not worth waking threads for */

struct lot_group_block {
    lot_group_block *next;
    alignas(max_align_t) char memory[];
};

void *lot_allocate_for_group(lot_joint_problem *joint, size_t count, size_t size) {
    lot_group_block *block =
        joint->status == LOT_OK ? lot_allocate(joint->host, sizeof *block + count * size, 1) : NULL;
    if (!block) {
        joint->status = joint->status == LOT_OK ? LOT_NO_MEMORY : joint->status;
        return NULL;
    }
    block->next = joint->blocks;
    joint->blocks = block;
    return memset(block->memory, 0, count * size);
}

void lot_close_joint_problem(lot_joint_problem *joint) {
    for (size_t i = 0; i < joint->item_count; i++) {
        lot_release_requirements(&joint->items[i].net, joint->host);
    }
    while (joint->blocks) {
        lot_group_block *block = joint->blocks;
        joint->blocks = block->next;
        lot_release(joint->host, block);
    }
}

static uint64_t collect_workspace(lot_joint_problem *joint, lot_workspace *workspace) {
    const uint64_t steps = workspace->steps;
    workspace->steps = 0;
    workspace->host = joint->host;
    joint->status = joint->status == LOT_OK ? workspace->status : joint->status;
    return steps;
}

bool lot_count_steps(lot_joint_problem *joint, uint64_t steps) {
    steps += collect_workspace(joint, joint->workspaces);
    joint->steps += steps;
    if (joint->status == LOT_OK && !lot_keep_going(joint->host, steps)) {
        joint->status = LOT_STOPPED;
    }
    return joint->status == LOT_OK;
}

typedef struct {
    lot_joint_problem *joint;
    size_t first, count, workspaces;
    lot_item_job *job;
    void *context;
} item_loop;

static void run_workspace(void *context, size_t index, const lot_host *host) {
    const item_loop *loop = context;
    /* A copy, or threads would fight over the cache lines between their workspaces. */
    lot_workspace workspace = loop->joint->workspaces[index];
    workspace.host = host;
    for (size_t i = loop->count * index / loop->workspaces;
         workspace.status == LOT_OK && i < loop->count * (index + 1) / loop->workspaces; i++) {
        loop->job(loop->context, loop->first + i, &workspace);
    }
    loop->joint->workspaces[index] = workspace;
}

bool lot_for_items(lot_joint_problem *joint, size_t count, lot_item_job *job, void *context) {
    enum { CELLS_A_WORKSPACE = 2000, MOST_CELLS_AT_ONCE = 200000 };
    const lot_host *host = joint->host;
    const size_t cells_each = joint->cells / joint->item_count;
    const size_t most = MOST_CELLS_AT_ONCE / cells_each + 1;
    for (size_t first = 0; joint->status == LOT_OK && first < count; first += most) {
        item_loop loop = {joint, first, count - first < most ? count - first : most,
                          1,     job,   context};
        const size_t workspaces = loop.count * cells_each / CELLS_A_WORKSPACE;
        if (workspaces >= FEWEST_WORKSPACES && host && host->for_each) {
            loop.workspaces =
                workspaces < joint->workspace_count ? workspaces : joint->workspace_count;
            joint->status = host->for_each(host->user, loop.workspaces, run_workspace, &loop)
                                ? LOT_OK
                                : LOT_STOPPED;
        } else {
            run_workspace(&loop, 0, host);
        }
        uint64_t steps = 0;
        for (size_t i = 0; i < loop.workspaces; i++) {
            steps += collect_workspace(joint, &joint->workspaces[i]);
        }
        lot_count_steps(joint, steps);
    }
    return joint->status == LOT_OK;
}
