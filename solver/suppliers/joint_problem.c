#include "solver/suppliers/joint_problem.h"

#include <stdalign.h>
#include <string.h>

#include "solver/core/host.h"

struct lot_block {
    lot_block *next;
    alignas(max_align_t) char memory[];
};

void *lot_take_room(lot_team *team, size_t count, size_t size) {
    lot_block *block =
        team->status == LOT_OK ? lot_allocate(team->host, sizeof *block + count * size, 1) : NULL;
    if (!block) {
        team->status = team->status == LOT_OK ? LOT_NO_MEMORY : team->status;
        return NULL;
    }
    block->next = team->blocks;
    team->blocks = block;
    return memset(block->memory, 0, count * size);
}

void lot_close_team(lot_team *team) {
    for (size_t i = 0; i < team->member_count; i++) {
        lot_release_needs(&team->members[i].needs, team->host);
    }
    while (team->blocks) {
        lot_block *block = team->blocks;
        team->blocks = block->next;
        lot_release(team->host, block);
    }
}

static uint64_t collect_lane(lot_team *team, lot_lane *lane) {
    const uint64_t steps = lane->steps;
    lane->steps = 0;
    lane->host = team->host;
    team->status = team->status == LOT_OK ? lane->status : team->status;
    return steps;
}

bool lot_spend(lot_team *team, uint64_t steps) {
    steps += collect_lane(team, team->lanes);
    team->steps += steps;
    if (team->status == LOT_OK && !lot_keep_going(team->host, steps)) {
        team->status = LOT_STOPPED;
    }
    return team->status == LOT_OK;
}

typedef struct {
    lot_team *team;
    size_t first, count, lanes;
    lot_member_job *job;
    void *context;
} member_loop;

static void run_lane(void *context, size_t index, const lot_host *host) {
    const member_loop *loop = context;
    /* A copy, or threads would fight over the cache lines between their lanes. */
    lot_lane lane = loop->team->lanes[index];
    lane.host = host;
    for (size_t i = loop->count * index / loop->lanes;
         lane.status == LOT_OK && i < loop->count * (index + 1) / loop->lanes; i++) {
        loop->job(loop->context, loop->first + i, &lane);
    }
    loop->team->lanes[index] = lane;
}

bool lot_for_members(lot_team *team, size_t count, lot_member_job *job, void *context) {
    enum { CELLS_A_LANE = 2000, MOST_CELLS_AT_ONCE = 200000 };
    const lot_host *host = team->host;
    const size_t cells_each = team->cells / team->member_count;
    const size_t most = MOST_CELLS_AT_ONCE / cells_each + 1;
    for (size_t first = 0; team->status == LOT_OK && first < count; first += most) {
        member_loop loop = {team, first, count - first < most ? count - first : most,
                            1,    job,   context};
        const size_t lanes = loop.count * cells_each / CELLS_A_LANE;
        if (lanes > 3 && host && host->for_each) {
            loop.lanes = lanes < team->lane_count ? lanes : team->lane_count;
            team->status =
                host->for_each(host->user, loop.lanes, run_lane, &loop) ? LOT_OK : LOT_STOPPED;
        } else {
            run_lane(&loop, 0, host);
        }
        uint64_t steps = 0;
        for (size_t i = 0; i < loop.lanes; i++) {
            steps += collect_lane(team, &team->lanes[i]);
        }
        lot_spend(team, steps);
    }
    return team->status == LOT_OK;
}
