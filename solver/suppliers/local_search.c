#include "solver/suppliers/local_search.h"

static const double least_price = 1e-9; /* goods without a price still need deliveries spread */
enum { SPREAD_PART = 12 }; /* each try has this part fewer deliveries, so that few tries suffice */
enum { LONGEST_RUN = 8 };  /* of deliveries in one move, which then stays a local one */
enum { RESPACED_COUNTS = 3 }; /* one delivery fewer, as many, or one more */
/* The cumulative chances of the moves; the rest adds a delivery. */
static const double shift_one = 0.35, shift_run = 0.6, respace_run = 0.85, drop_run = 0.92;
/* Annealing starts at this share of a delivery's overhead, and ends from the best plan so far. */
static const double first_temperature = 0.08, cooled_share = 0.8;
/* Usage is rounded at a random threshold around a half. Less than a trace is noise. */
static const double least_threshold = 0.3, threshold_range = 0.4;
static const double trace_usage = 0.05, first_usage = 0.1;

/* Periods count from 0 here, so that they index a supplier's row of slots. */
typedef struct {
    lot_repair *repair;
    const lot_slot *slots;
    const double *worth; /* has one more, for the end */
    bool *is_open;
    size_t n;
} slot_row;

bool lot_open_local_search(lot_repair *repair, lot_local_search *search) {
    lot_joint_problem *joint = repair->joint;
    const size_t n = joint->periods;
    search->repair = repair;
    search->worth =
        lot_allocate_for_group(joint, (joint->supplier_count + 1) * (n + 1), sizeof *search->worth);
    search->periods = lot_allocate_for_group(joint, n + 1, sizeof *search->periods);
    for (const lot_joint_item *item = joint->items;
         joint->status == LOT_OK && item < joint->items + joint->item_count; item++) {
        const lot_net_requirements *net = &item->net;
        for (size_t source = 0; source < net->source_count; source++) {
            double *worth = search->worth + item->rows[source] / n * (n + 1);
            const double price = fmax(lot_price(&net->sources[source].model, 0, 1), least_price) /
                                 (double)net->source_count;
            for (size_t j = 1; j <= n; j++) {
                worth[j] += price * lot_units(item->floor[j < net->periods ? j : net->periods]);
            }
        }
    }
    return joint->status == LOT_OK;
}

static slot_row row_of_supplier(const lot_local_search *search, size_t supplier) {
    lot_repair *f = search->repair;
    const size_t n = f->joint->periods;
    return (slot_row){f, f->joint->slots + supplier * n, search->worth + supplier * (n + 1),
                      f->is_open + supplier * n, f->joint->ordinary};
}

/* Opens the period or else the last usable one before it, or else the first after it. */
static void open_near(const slot_row *row, size_t period) {
    while (period > 0 && !row->slots[period].is_usable) {
        period--;
    }
    while (period + 1 < row->n && !row->slots[period].is_usable) {
        period++;
    }
    row->is_open[period] = true;
}

/* Leaves `count` deliveries strictly between two periods, so that they and the first cover even
 * values. `bias`, from 0 to 1, says how readily one comes a period later. */
static void respace(const slot_row *row, size_t from, size_t to, size_t count, double bias) {
    for (size_t j = from + 1; j < to; j++) {
        row->is_open[j] = !lot_slot_has_terms(&row->slots[j]);
    }
    size_t j = from + 1;
    for (size_t k = 1; k <= count && j < to; k++, j++) {
        const double wanted = row->worth[from] +
                              (row->worth[to] - row->worth[from]) * (double)k / (double)(count + 1);
        while (j + 1 < to &&
               row->worth[j] + (1 - bias) * (row->worth[j + 1] - row->worth[j]) < wanted) {
            j++;
        }
        open_near(row, j);
    }
}

void lot_spread_deliveries(const lot_local_search *search, uint64_t limit) {
    enum { PATIENCE = 3 };
    lot_repair *f = search->repair;
    for (size_t supplier = 0; supplier < f->joint->supplier_count; supplier++) {
        const slot_row row = row_of_supplier(search, supplier);
        size_t first = 0;
        while (first + 1 < row.n && row.worth[first + 1] == 0) {
            first++;
        }
        double lowest = INFINITY;
        size_t count = row.slots->minimum > 0
                           ? (size_t)fmin(row.worth[row.n] / row.slots->minimum + 1, (double)row.n)
                           : 0;
        for (size_t worse = 0;
             count > 0 && worse < PATIENCE && (isinf(lowest) || lot_may_go_on(f->joint, limit)) &&
             f->joint->status == LOT_OK;
             count -= 1 + count / SPREAD_PART) {
            respace(&row, 0, first + 1, 0, 0);
            row.is_open[0] = false;
            respace(&row, first, row.n, count - 1, 0.5);
            open_near(&row, first);
            const double score = lot_repair_solution(f, f->item_lists[supplier], INFINITY);
            worse = score < lowest ? 0 : worse + 1;
            lowest = fmin(lowest, score);
        }
        if (row.slots->minimum > 0) {
            lot_return_to_best(f);
        }
    }
}

/* To the next usable period, if there is one. */
static void shift(const slot_row *row, size_t period, bool later) {
    size_t to = period;
    do {
        to += later ? 1 : SIZE_MAX;
    } while (to < row->n && !row->slots[to].is_usable);
    if (to < row->n) {
        row->is_open[period] = !lot_slot_has_terms(&row->slots[period]);
        row->is_open[to] = true;
    }
}

static void make_move(const lot_local_search *search, const slot_row *row) {
    lot_repair *f = row->repair;
    size_t *periods = search->periods;
    size_t count = 0;
    for (size_t j = 0; j < row->n; j++) {
        periods[count] = j;
        count += row->is_open[j];
    }
    periods[count] = row->n;
    const size_t first = lot_random_index(f, count);
    const size_t longest = count - first < LONGEST_RUN ? count - first : LONGEST_RUN;
    const size_t run = 1 + lot_random_index(f, longest);
    const bool later = lot_random(f) < 0.5;
    const double kind = count > 0 ? lot_random(f) : 1;
    if (kind < shift_one) {
        shift(row, periods[first], later);
    } else if (kind < shift_run) {
        for (size_t k = 0; k < run; k++) {
            shift(row, periods[later ? first + run - 1 - k : first + k], later);
        }
    } else if (kind < respace_run) {
        const size_t wanted = run - 1 + lot_random_index(f, RESPACED_COUNTS);
        respace(row, periods[first], periods[first + run], wanted > 0 ? wanted - 1 : 0,
                lot_random(f));
    } else if (kind < drop_run) {
        for (size_t k = 0; k < (f->joint->supplier_count > 1 && later ? run : 1); k++) {
            row->is_open[periods[first + k]] = !lot_slot_has_terms(&row->slots[periods[first + k]]);
        }
    } else {
        open_near(row, lot_random_index(f, row->n));
    }
}

void lot_move_deliveries(const lot_local_search *search, uint64_t limit, size_t most_moves) {
    lot_repair *f = search->repair;
    lot_joint_problem *joint = f->joint;
    const uint64_t start = joint->steps;
    lot_return_to_best(f);
    size_t deliveries = 1;
    for (size_t s = 0; s < joint->slot_count; s++) {
        deliveries += f->best->loads[s].lines > 0;
    }
    const double temperature =
        lot_overhead(joint, f->best) / (double)deliveries * first_temperature;
    bool has_cooled = false;
    for (size_t moves = 0; moves < most_moves && lot_may_go_on(joint, limit); moves++) {
        const double done = fmax((double)(joint->steps - start) / (double)(limit - start),
                                 (double)moves / (double)most_moves);
        if (done > cooled_share && !has_cooled) {
            lot_return_to_best(f);
            has_cooled = true;
        }
        const size_t supplier = lot_random_index(f, joint->supplier_count);
        const slot_row row = row_of_supplier(search, supplier);
        const double chance = lot_random(f);
        make_move(search, &row);
        lot_repair_solution(f, f->item_lists[supplier],
                            f->score + temperature * (1 - done) * chance * chance);
    }
}

void lot_follow_usage(lot_repair *f, const double *usage) {
    const lot_joint_problem *joint = f->joint;
    const double threshold = least_threshold + threshold_range * lot_random(f);
    for (size_t row = 0; row < joint->slot_count; row += joint->periods) {
        double owed = 0;
        bool has_begun = false;
        for (size_t s = row; s < row + joint->periods; s++) {
            owed = usage[s] < trace_usage ? 0 : owed + usage[s];
            const bool is_due = (owed > threshold && usage[s] > threshold / 2) ||
                                (!has_begun && usage[s] > first_usage);
            f->is_open[s] = is_due || !lot_slot_has_terms(&joint->slots[s]);
            owed = is_due ? fmin(owed - 1, 0) : owed;
            has_begun |= is_due;
        }
    }
    lot_repair_solution(f, f->item_lists[joint->supplier_count], f->score);
}
