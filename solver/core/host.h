/* Calls into the optional lot_host. */
#pragma once

#include <stdlib.h>

#include "solver/lotsize.h"

/* The limits on periods and work keep count·size far from overflow. */
static inline void *lot_allocate(const lot_host *host, size_t count, size_t size) {
    const size_t bytes = (count ? count : 1) * size;
    return host && host->allocate ? host->allocate(host->user, bytes) : malloc(bytes);
}

static inline void lot_release(const lot_host *host, void *block) {
    if (!host || !host->allocate) {
        free(block);
    } else if (block && host->release) {
        host->release(host->user, block);
    }
}

static inline bool lot_keep_going(const lot_host *host, uint64_t steps) {
    return !host || !host->keep_going || host->keep_going(host->user, steps);
}

/* Runs the jobs in turn if the host has no threads. */
static inline bool lot_for_each(const lot_host *host, size_t count, lot_job *job, void *context) {
    if (host && host->for_each && count > 1) {
        return host->for_each(host->user, count, job, context);
    }
    for (size_t i = 0; i < count; i++) {
        job(context, i, host);
    }
    return true;
}

typedef struct {
    lot_job *job;
    void *context;
    size_t first;
} lot_loop;

static inline void lot_run_job_of_loop(void *context, size_t index, const lot_host *host) {
    const lot_loop *loop = context;
    loop->job(loop->context, loop->first + index, host);
}

/* The same in short loops, after each of which the host is told of so many steps a job. */
static inline bool lot_for_each_in_loops(const lot_host *host, size_t count, size_t jobs_a_loop,
                                         uint64_t steps, lot_job *job, void *context) {
    for (lot_loop loop = {job, context, 0}; loop.first < count; loop.first += jobs_a_loop) {
        const size_t jobs = count - loop.first < jobs_a_loop ? count - loop.first : jobs_a_loop;
        if (!lot_for_each(host, jobs, lot_run_job_of_loop, &loop) ||
            !lot_keep_going(host, jobs * steps)) {
            return false;
        }
    }
    return true;
}
