/* The lower envelope of lines, asked at rising points: an array sorted by falling slope.
 *
 * With steady prices each new line belongs at the back, and the array is a deque. With varying
 * prices it nearly always belongs near the back. A line that belongs far inside is turned away, so
 * that every operation takes amortised constant time. The functions are inline because they are
 * the whole of the envelope's inner loop. */
#pragma once

#include <string.h>

#include "solver/core/host.h"
#include "solver/paper/line.h"

enum { LOT_HULL_REACH = 32, LOT_HULL_BUILT_IN = 128 };

typedef struct {
    lot_line *lines;
    size_t first, end, room;
    int64_t now, beyond; /* only points in [now, beyond) will be asked */
    lot_line built_in[LOT_HULL_BUILT_IN];
} lot_hull;

static inline void lot_hull_open(lot_hull *hull, int64_t last_point) {
    hull->lines = hull->built_in;
    hull->first = hull->end = 0;
    hull->room = LOT_HULL_BUILT_IN;
    hull->now = 0;
    hull->beyond = last_point + 1;
}

static inline void lot_hull_close(lot_hull *hull, const lot_host *host) {
    if (hull->lines != hull->built_in) {
        lot_release(host, hull->lines);
    }
}

/* Makes room for one more line; false if memory ran out. */
static inline bool lot_hull_reserve(lot_hull *hull, const lot_host *host) {
    if (hull->end < hull->room) {
        return true;
    }
    const size_t count = hull->end - hull->first;
    const bool grow = count > hull->room / 2;
    lot_line *lines = grow ? lot_allocate(host, 2 * hull->room, sizeof *lines) : hull->lines;
    if (!lines) {
        return false;
    }
    memmove(lines, hull->lines + hull->first, count * sizeof *lines);
    if (grow) {
        lot_hull_close(hull, host);
        hull->room *= 2;
    }
    hull->lines = lines;
    hull->first = 0;
    hull->end = count;
    return true;
}

/* Moves on to point x, after which lines[first] is the best there. */
static inline void lot_hull_advance(lot_hull *hull, int64_t x) {
    while (hull->first + 1 < hull->end && hull->lines[hull->first + 1].from <= x) {
        hull->first++;
    }
    hull->now = x;
}

/* The first point, from `now` up to `beyond`, at which `flat` beats `steep`. */
static inline int64_t lot_hull_takeover(const lot_hull *hull, const lot_line *steep,
                                        const lot_line *flat) {
    const lot_wide gap = flat->intercept - steep->intercept - (flat->period < steep->period);
    const lot_wide closing = steep->slope - flat->slope;
    if (gap < 0) {
        return hull->now;
    }
    if (closing == 0) {
        return hull->beyond;
    }
    const lot_wide last_loss = (gap | closing) <= UINT64_MAX
                                   ? (lot_wide)((uint64_t)gap / (uint64_t)closing)
                                   : gap / closing;
    return last_loss >= hull->beyond ? hull->beyond : lot_max((int64_t)last_loss + 1, hull->now);
}

/* Needs room for a line. False if the line belongs too far inside and must be kept elsewhere. */
static inline bool lot_hull_add(lot_hull *hull, const lot_line *line) {
    lot_line *const lines = hull->lines;
    const size_t first = hull->first;
    const size_t end = hull->end;
    size_t left = end;
    while (left > first && lines[left - 1].slope < line->slope) {
        if (end - --left > LOT_HULL_REACH) {
            return false;
        }
    }
    size_t right = left;
    int64_t from = left > first ? lot_hull_takeover(hull, &lines[left - 1], line) : hull->now;
    int64_t until = right < end ? lot_hull_takeover(hull, line, &lines[right]) : hull->beyond;
    if (from >= until) {
        return true;
    }
    while (left > first && from <= lot_max(lines[left - 1].from, hull->now)) {
        left--;
        from = left > first ? lot_hull_takeover(hull, &lines[left - 1], line) : hull->now;
    }
    while (right < end && until >= (right + 1 < end ? lines[right + 1].from : hull->beyond)) {
        right++;
        until = right < end ? lot_hull_takeover(hull, line, &lines[right]) : hull->beyond;
    }
    if (right < end) {
        lines[right].from = until;
        memmove(&lines[left + 1], &lines[right], (end - right) * sizeof *lines);
    }
    lines[left] = (lot_line){line->slope, line->intercept, from, line->period};
    hull->end = left + 1 + (end - right);
    return true;
}
