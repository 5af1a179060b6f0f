#include "solver/suppliers/column_generation.h"

#include <string.h>

#include "solver/suppliers/simplex.h"
#include "solver/suppliers/subproblem.h"

enum { MOST_CELLS = 256, MOST_DEPTH = 3000, MOST_ROUNDS = 60 };
/* The rounding errors of doubles, as shares: of a price, a weight, a bound and the penalty. */
static const double price_noise = 2e-13, weight_noise = 1e-13;
static const double bound_noise = 5e-11, penalty_noise = 1e-10;
static const double quantity_noise = 0.01; /* in millionths */
/* A kink in the price is split first, then a mix of whole packs, then the dearest pack. */
static const double kink_urgency = 1e30, whole_urgency = 1e20;
/* The penalty on a missed minimum grows until it outweighs any plan, as far as doubles can tell. */
static const double penalty_growth = 8, most_times_big_m = 1e10;

struct lot_column_generation {
    lot_lagrangian *bound;
    lot_joint_solution *best;
    size_t breaches;
    uint64_t limit;
    size_t slots[LOT_MOST_ROWS]; /* the deliveries that must reach a minimum */
    double paid;                 /* for the decided slots */
    lot_span spans[MOST_CELLS];
    lot_program program;
    /* A ring of the plans found, and each one's totals. */
    size_t found;
    lot_column columns[LOT_MOST_COLUMNS];
    lot_quantity totals[LOT_MOST_COLUMNS][MOST_CELLS];
};

lot_column_generation *lot_open_column_generation(lot_lagrangian *bound, lot_joint_solution *best) {
    lot_joint_problem *joint = bound->joint;
    lot_column_generation *leaf =
        joint->has_minimum && joint->cells <= MOST_CELLS && joint->item_count <= LOT_MOST_ROWS / 2
            ? lot_allocate_for_group(joint, 1, sizeof *leaf)
            : NULL;
    if (leaf) {
        leaf->bound = bound;
        leaf->best = best;
    }
    return leaf;
}

static const lot_quantity *totals_of(const lot_column_generation *leaf, const lot_column *column) {
    return leaf->totals[column - leaf->columns];
}

static void add_column(lot_column_generation *leaf, size_t index, const lot_workspace *workspace) {
    const lot_joint_problem *joint = leaf->bound->joint;
    const lot_joint_item *item = &joint->items[index];
    lot_column *column = &leaf->columns[leaf->found % LOT_MOST_COLUMNS];
    memcpy(leaf->totals[leaf->found++ % LOT_MOST_COLUMNS], workspace->totals,
           item->cells * sizeof *workspace->totals);
    *column = (lot_column){.item = index,
                           .cost = lot_cost_of_orders(&item->net, workspace->totals,
                                                      item->net.periods, item->net.net_demand)
                                       .total};
    for (const lot_item_line *line = workspace->lines;
         line < workspace->lines + workspace->line_count; line++) {
        for (size_t d = 0; d < leaf->program.delivery_count; d++) {
            column->fills[d] += leaf->slots[d] == line->slot
                                    ? fmin(line->value / joint->slots[line->slot].minimum, 1)
                                    : 0;
        }
    }
}

/* Plans each item under the program's prices. Returns the bound, or NaN if a search gave up. */
static double find_columns(lot_column_generation *leaf) {
    lot_lagrangian *bound = leaf->bound;
    lot_joint_problem *joint = bound->joint;
    lot_workspace *workspace = joint->workspaces;
    double sum = leaf->paid;
    for (size_t d = 0; d < leaf->program.delivery_count; d++) {
        bound->slot_prices[leaf->slots[d]].reward =
            leaf->program.prices[d] / joint->slots[leaf->slots[d]].minimum;
        sum += leaf->program.prices[d] * (1 - price_noise);
    }
    for (size_t i = 0; i < joint->item_count; i++) {
        const lot_joint_item *item = &joint->items[i];
        lot_adjust_by_prices(joint, item, bound->slot_prices, NULL, workspace);
        for (size_t cell = 0; cell < item->cells; cell++) {
            workspace->adjustments[cell].total = leaf->spans[item->first_cell + cell];
        }
        const lot_estimate found = lot_search_item(joint, item, workspace);
        if (!lot_count_steps(joint, 0) || !isfinite(found.cost)) {
            return found.cost > 0 && joint->status == LOT_OK ? INFINITY : NAN;
        }
        sum += found.cost;
        add_column(leaf, i, workspace);
        lot_take_lines(joint, i, workspace, &bound->plans);
    }
    lot_add_up(joint, &bound->plans);
    lot_update_incumbent(joint, &bound->plans, leaf->best);
    return sum;
}

static void solve_master(lot_column_generation *leaf) {
    lot_joint_problem *joint = leaf->bound->joint;
    lot_program *program = &leaf->program;
    program->column_count = 0;
    for (size_t k = leaf->found > LOT_MOST_COLUMNS ? leaf->found - LOT_MOST_COLUMNS : 0;
         k < leaf->found; k++) {
        const lot_column *column = &leaf->columns[k % LOT_MOST_COLUMNS];
        const lot_joint_item *item = &joint->items[column->item];
        const lot_span *spans = leaf->spans + item->first_cell;
        const lot_quantity *totals = totals_of(leaf, column);
        size_t cell = 0;
        while (cell < item->cells && totals[cell] >= spans[cell].low &&
               totals[cell] <= spans[cell].high) {
            cell++;
        }
        program->columns[program->column_count] = column;
        program->column_count += cell == item->cells;
    }
    lot_count_steps(joint, LOT_MOST_COLUMNS / 2 + lot_solve_program(program));
}

/* Proposes each item's plan of the greatest weight. */
static void round_master(lot_column_generation *leaf) {
    lot_joint_problem *joint = leaf->bound->joint;
    const lot_program *program = &leaf->program;
    for (size_t i = 0; i < joint->item_count; i++) {
        size_t heaviest = SIZE_MAX;
        for (size_t c = 0; c < program->column_count; c++) {
            heaviest =
                program->columns[c]->item == i &&
                        (heaviest == SIZE_MAX || program->weights[c] > program->weights[heaviest])
                    ? c
                    : heaviest;
        }
        memcpy(joint->workspaces->totals, totals_of(leaf, program->columns[heaviest]),
               joint->items[i].cells * sizeof(lot_quantity));
        lot_lines_from_totals(&joint->items[i], joint->workspaces);
        lot_take_lines(joint, i, joint->workspaces, &leaf->bound->plans);
    }
    lot_add_up(joint, &leaf->bound->plans);
    lot_update_incumbent(joint, &leaf->bound->plans, leaf->best);
}

typedef struct {
    size_t cell;       /* among those of all items */
    lot_quantity last; /* of the lower part */
    bool leans_up;
    double urgency;
} cell_split;

/* The last total before the cost jumps or bends between two totals, or −1 if it does not. */
static lot_quantity find_kink(const lot_source_rules *source, lot_span used) {
    if (used.low == 0) {
        return 0;
    }
    for (size_t tier = 1; tier < source->model.tier_count; tier++) {
        if (source->model.tiers[tier].from > used.low &&
            source->model.tiers[tier].from <= used.high) {
            return source->model.tiers[tier].from - 1;
        }
    }
    const int64_t fewest = lot_orders_in(source, used.low);
    const int64_t most = lot_orders_in(source, used.high);
    return fewest < most ? (fewest + most) / 2 * source->most : -1;
}

/* Kinks come first, and then the largest packs. */
static cell_split split_of(const lot_column_generation *leaf, size_t index, size_t cell) {
    const lot_program *program = &leaf->program;
    const lot_joint_item *item = &leaf->bound->joint->items[index];
    const lot_source_rules *source = &item->net.sources[lot_source_at(item, cell)];
    lot_span used = {LOT_NO_LIMIT, 0};
    double mean = 0;
    for (size_t c = 0; c < program->column_count; c++) {
        if (program->columns[c]->item == index && program->weights[c] > weight_noise) {
            const lot_quantity total = totals_of(leaf, program->columns[c])[cell];
            used = (lot_span){lot_min(used.low, total), lot_max(used.high, total)};
            mean += program->weights[c] * (double)total;
        }
    }
    if (used.low >= used.high) {
        return (cell_split){0};
    }
    const lot_quantity kink = find_kink(source, used);
    const lot_quantity below = lot_max(
        lot_min((lot_quantity)fmin(mean + quantity_noise, (double)used.high), used.high - 1),
        used.low);
    const lot_quantity last = kink >= 0 ? kink : below - below % source->pack;
    const bool is_whole = kink < 0 && fabs(remainder(mean, (double)source->pack)) < quantity_noise;
    return (cell_split){item->first_cell + cell, last,
                        kink >= 0 ? mean > (double)(used.low + used.high) / 2
                                  : mean > (double)last + quantity_noise,
                        kink >= 0 ? kink_urgency
                        : is_whole
                            ? whole_urgency
                            : (double)source->pack *
                                  (1 + lot_price(&source->model, 0, lot_period_at(item, cell)))};
}

static cell_split choose_split(const lot_column_generation *leaf) {
    const lot_joint_problem *joint = leaf->bound->joint;
    cell_split best = {0};
    for (size_t i = 0; i < joint->item_count; i++) {
        for (size_t cell = 0; cell < joint->items[i].cells; cell++) {
            const cell_split split = split_of(leaf, i, cell);
            best = split.urgency > best.urgency ? split : best;
        }
    }
    return best;
}

static double cutoff_of(const lot_column_generation *leaf) {
    return lot_cutoff(leaf->bound->joint, leaf->best, leaf->breaches);
}

/* Adds plans until the mix is as cheap as the bound says it can be. Returns that bound, or NaN. */
static double generate_columns(lot_column_generation *leaf) {
    double highest = -INFINITY;
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        const double bound = find_columns(leaf);
        if (isnan(bound) || bound >= cutoff_of(leaf)) {
            return bound;
        }
        highest = fmax(highest, bound);
        solve_master(leaf);
        if (leaf->paid + leaf->program.cost <=
            highest + bound_noise * fabs(highest) +
                penalty_noise * leaf->program.penalty * (leaf->program.missing > 0)) {
            break;
        }
    }
    round_master(leaf);
    return highest;
}

/* Takes a bound for the present spans, and returns a better one. */
static double settle_spans(lot_column_generation *leaf, double lowest, size_t depth) {
    const lot_joint_problem *joint = leaf->bound->joint;
    lot_program *program = &leaf->program;
    program->penalty = 2 * leaf->best->cost + 1;
    /* A mix that still lacks something may just be cheaper than the penalty. */
    do {
        const double bound =
            depth < MOST_DEPTH && lot_may_go_on(joint, leaf->limit) ? generate_columns(leaf) : NAN;
        lowest = fmax(lowest, bound);
        if (isnan(bound) || lowest >= cutoff_of(leaf)) {
            return lowest;
        }
        program->penalty *= penalty_growth;
    } while (program->missing > 0 && program->penalty < most_times_big_m * joint->big_m);
    const cell_split split = choose_split(leaf);
    if (split.urgency == 0) {
        return lowest;
    }
    const lot_span whole = leaf->spans[split.cell];
    const lot_span parts[] = {{whole.low, split.last}, {split.last + 1, whole.high}};
    double lower_part = INFINITY;
    for (size_t i = 0; i < 2; i++) {
        leaf->spans[split.cell] = parts[i ^ split.leans_up];
        lower_part = fmin(lower_part, settle_spans(leaf, lowest, depth + 1));
    }
    leaf->spans[split.cell] = whole;
    return lower_part;
}

double lot_solve_leaf(lot_column_generation *leaf, double lowest, size_t breaches, uint64_t limit) {
    lot_lagrangian *bound = leaf->bound;
    const lot_joint_problem *joint = bound->joint;
    lot_program *program = &leaf->program;
    leaf->breaches = breaches;
    leaf->limit = limit;
    leaf->found = program->delivery_count = 0;
    leaf->paid = 0;
    program->item_count = joint->item_count;
    for (size_t s = 0; s < joint->slot_count; s++) {
        const lot_slot *slot = &joint->slots[s];
        const lot_decision decision = bound->decisions[s];
        leaf->paid += decision >= LOT_FULL
                          ? slot->fixed + (decision == LOT_SMALL && !slot->is_hard ? slot->fee : 0)
                          : 0;
        bound->slot_prices[s] = (lot_slot_prices){0};
        if (decision == LOT_FULL && slot->minimum > 0) {
            if (program->item_count + program->delivery_count == LOT_MOST_ROWS) {
                return lowest;
            }
            program->prices[program->delivery_count] = 0;
            leaf->slots[program->delivery_count++] = s;
        }
    }
    for (const lot_joint_item *item = joint->items; item < joint->items + joint->item_count;
         item++) {
        for (size_t cell = 0; cell < item->cells; cell++) {
            leaf->spans[item->first_cell + cell] = (lot_span){
                0, bound->decisions[lot_slot_at(item, cell)] == LOT_CLOSED ? 0 : LOT_NO_LIMIT};
        }
    }
    return settle_spans(leaf, lowest, 0);
}
