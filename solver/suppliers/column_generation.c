#include "solver/suppliers/column_generation.h"

#include <string.h>

#include "solver/suppliers/simplex.h"
#include "solver/suppliers/subproblem.h"

enum { MOST_CELLS = 256, MOST_DEPTH = 3000, MOST_ROUNDS = 60 };

struct lot_leaf {
    lot_bound *bound;
    lot_schedule *best;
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

lot_leaf *lot_open_leaf(lot_bound *bound, lot_schedule *best) {
    lot_team *team = bound->team;
    lot_leaf *leaf =
        team->has_minimum && team->cells <= MOST_CELLS && team->member_count <= LOT_MOST_ROWS / 2
            ? lot_take_room(team, 1, sizeof *leaf)
            : NULL;
    if (leaf) {
        leaf->bound = bound;
        leaf->best = best;
    }
    return leaf;
}

static const lot_quantity *totals_of(const lot_leaf *leaf, const lot_column *column) {
    return leaf->totals[column - leaf->columns];
}

static void add_column(lot_leaf *leaf, size_t index, const lot_lane *lane) {
    const lot_team *team = leaf->bound->team;
    const lot_member *member = &team->members[index];
    lot_column *column = &leaf->columns[leaf->found % LOT_MOST_COLUMNS];
    memcpy(leaf->totals[leaf->found++ % LOT_MOST_COLUMNS], lane->totals,
           member->cells * sizeof *lane->totals);
    *column =
        (lot_column){.item = index,
                     .cost = lot_cost_of_orders(&member->needs, lane->totals, member->needs.periods,
                                                member->needs.net_demand)
                                 .total};
    for (const lot_item_line *line = lane->lines; line < lane->lines + lane->line_count; line++) {
        for (size_t d = 0; d < leaf->program.delivery_count; d++) {
            column->fills[d] += leaf->slots[d] == line->slot
                                    ? fmin(line->value / team->slots[line->slot].minimum, 1)
                                    : 0;
        }
    }
}

/* Plans each member under the program's prices. Returns the bound, or NaN if a search gave up. */
static double find_columns(lot_leaf *leaf) {
    lot_bound *bound = leaf->bound;
    lot_team *team = bound->team;
    lot_lane *lane = team->lanes;
    double sum = leaf->paid;
    for (size_t d = 0; d < leaf->program.delivery_count; d++) {
        bound->lures[leaf->slots[d]].reward =
            leaf->program.prices[d] / team->slots[leaf->slots[d]].minimum;
        sum += leaf->program.prices[d] * (1 - 2e-13);
    }
    for (size_t i = 0; i < team->member_count; i++) {
        const lot_member *member = &team->members[i];
        lot_nudge_by_lures(team, member, bound->lures, NULL, lane);
        for (size_t cell = 0; cell < member->cells; cell++) {
            lane->nudges[cell].total = leaf->spans[member->first_cell + cell];
        }
        const lot_estimate found = lot_search_member(team, member, lane);
        if (!lot_spend(team, 0) || !isfinite(found.cost)) {
            return found.cost > 0 && team->status == LOT_OK ? INFINITY : NAN;
        }
        sum += found.cost;
        add_column(leaf, i, lane);
        lot_take_lines(team, i, lane, &bound->plans);
    }
    lot_add_up(team, &bound->plans);
    lot_propose(team, &bound->plans, leaf->best);
    return sum;
}

static void mix_columns(lot_leaf *leaf) {
    lot_team *team = leaf->bound->team;
    lot_program *program = &leaf->program;
    program->column_count = 0;
    for (size_t k = leaf->found > LOT_MOST_COLUMNS ? leaf->found - LOT_MOST_COLUMNS : 0;
         k < leaf->found; k++) {
        const lot_column *column = &leaf->columns[k % LOT_MOST_COLUMNS];
        const lot_member *member = &team->members[column->item];
        const lot_span *spans = leaf->spans + member->first_cell;
        const lot_quantity *totals = totals_of(leaf, column);
        size_t cell = 0;
        while (cell < member->cells && totals[cell] >= spans[cell].low &&
               totals[cell] <= spans[cell].high) {
            cell++;
        }
        program->columns[program->column_count] = column;
        program->column_count += cell == member->cells;
    }
    lot_spend(team, LOT_MOST_COLUMNS / 2 + lot_solve_program(program));
}

/* Proposes each item's plan of the greatest weight. */
static void round_mix(lot_leaf *leaf) {
    lot_team *team = leaf->bound->team;
    const lot_program *program = &leaf->program;
    for (size_t i = 0; i < team->member_count; i++) {
        size_t heaviest = SIZE_MAX;
        for (size_t c = 0; c < program->column_count; c++) {
            heaviest =
                program->columns[c]->item == i &&
                        (heaviest == SIZE_MAX || program->weights[c] > program->weights[heaviest])
                    ? c
                    : heaviest;
        }
        memcpy(team->lanes->totals, totals_of(leaf, program->columns[heaviest]),
               team->members[i].cells * sizeof(lot_quantity));
        lot_lines_from_totals(&team->members[i], team->lanes);
        lot_take_lines(team, i, team->lanes, &leaf->bound->plans);
    }
    lot_add_up(team, &leaf->bound->plans);
    lot_propose(team, &leaf->bound->plans, leaf->best);
}

typedef struct {
    size_t cell;       /* among those of all members */
    lot_quantity last; /* of the lower part */
    bool leans_up;
    double urgency;
} cell_split;

/* The last total before the cost jumps or bends between two totals, or −1 if it does not. */
static lot_quantity find_kink(const lot_way *way, lot_span used) {
    if (used.low == 0) {
        return 0;
    }
    for (size_t tier = 1; tier < way->tariff.tier_count; tier++) {
        if (way->tariff.tiers[tier].from > used.low && way->tariff.tiers[tier].from <= used.high) {
            return way->tariff.tiers[tier].from - 1;
        }
    }
    const int64_t fewest = lot_orders_in(way, used.low);
    const int64_t most = lot_orders_in(way, used.high);
    return fewest < most ? (fewest + most) / 2 * way->most : -1;
}

/* Kinks come first, and then the largest packs. */
static cell_split split_of(const lot_leaf *leaf, size_t index, size_t cell) {
    const lot_program *program = &leaf->program;
    const lot_member *member = &leaf->bound->team->members[index];
    const lot_way *way = &member->needs.ways[lot_way_at(member, cell)];
    lot_span used = {LOT_NO_LIMIT, 0};
    double mean = 0;
    for (size_t c = 0; c < program->column_count; c++) {
        if (program->columns[c]->item == index && program->weights[c] > 1e-13) {
            const lot_quantity total = totals_of(leaf, program->columns[c])[cell];
            used = (lot_span){lot_min(used.low, total), lot_max(used.high, total)};
            mean += program->weights[c] * (double)total;
        }
    }
    if (used.low >= used.high) {
        return (cell_split){0};
    }
    const lot_quantity kink = find_kink(way, used);
    const lot_quantity below = lot_max(
        lot_min((lot_quantity)fmin(mean + 0.01, (double)used.high), used.high - 1), used.low);
    const lot_quantity last = kink >= 0 ? kink : below - below % way->pack;
    const bool is_whole = kink < 0 && fabs(remainder(mean, (double)way->pack)) < 0.01;
    return (cell_split){
        member->first_cell + cell, last,
        kink >= 0 ? mean > (double)(used.low + used.high) / 2 : mean > (double)last + 0.01,
        kink >= 0 ? 1e30
        : is_whole
            ? 1e20
            : (double)way->pack * (1 + lot_price(&way->tariff, 0, lot_period_at(member, cell)))};
}

static cell_split choose_split(const lot_leaf *leaf) {
    const lot_team *team = leaf->bound->team;
    cell_split best = {0};
    for (size_t i = 0; i < team->member_count; i++) {
        for (size_t cell = 0; cell < team->members[i].cells; cell++) {
            const cell_split split = split_of(leaf, i, cell);
            best = split.urgency > best.urgency ? split : best;
        }
    }
    return best;
}

static double cutoff_of(const lot_leaf *leaf) {
    return lot_cutoff(leaf->bound->team, leaf->best, leaf->breaches);
}

/* Adds plans until the mix is as cheap as the bound says it can be. Returns that bound, or NaN. */
static double price_and_mix(lot_leaf *leaf) {
    double highest = -INFINITY;
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        const double bound = find_columns(leaf);
        if (isnan(bound) || bound >= cutoff_of(leaf)) {
            return bound;
        }
        highest = fmax(highest, bound);
        mix_columns(leaf);
        if (leaf->paid + leaf->program.cost <=
            highest + 5e-11 * fabs(highest) +
                1e-10 * leaf->program.penalty * (leaf->program.missing > 0)) {
            break;
        }
    }
    round_mix(leaf);
    return highest;
}

/* Takes a bound for the present spans, and returns a better one. */
static double settle_spans(lot_leaf *leaf, double lowest, size_t depth) {
    const lot_team *team = leaf->bound->team;
    lot_program *program = &leaf->program;
    program->penalty = 2 * leaf->best->cost + 1;
    /* A mix that still lacks something may just be cheaper than the penalty. */
    do {
        const double bound =
            depth < MOST_DEPTH && lot_may_go_on(team, leaf->limit) ? price_and_mix(leaf) : NAN;
        lowest = fmax(lowest, bound);
        if (isnan(bound) || lowest >= cutoff_of(leaf)) {
            return lowest;
        }
        program->penalty *= 8;
    } while (program->missing > 0 && program->penalty < 1e10 * team->vast);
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

double lot_settle_leaf(lot_leaf *leaf, double lowest, size_t breaches, uint64_t limit) {
    lot_bound *bound = leaf->bound;
    const lot_team *team = bound->team;
    lot_program *program = &leaf->program;
    leaf->breaches = breaches;
    leaf->limit = limit;
    leaf->found = program->delivery_count = 0;
    leaf->paid = 0;
    program->item_count = team->member_count;
    for (size_t s = 0; s < team->slot_count; s++) {
        const lot_slot *slot = &team->slots[s];
        const lot_decision decision = bound->decisions[s];
        leaf->paid += decision >= LOT_FULL
                          ? slot->fixed + (decision == LOT_SMALL && !slot->is_hard ? slot->fee : 0)
                          : 0;
        bound->lures[s] = (lot_lure){0};
        if (decision == LOT_FULL && slot->minimum > 0) {
            if (program->item_count + program->delivery_count == LOT_MOST_ROWS) {
                return lowest;
            }
            program->prices[program->delivery_count] = 0;
            leaf->slots[program->delivery_count++] = s;
        }
    }
    for (const lot_member *member = team->members; member < team->members + team->member_count;
         member++) {
        for (size_t cell = 0; cell < member->cells; cell++) {
            leaf->spans[member->first_cell + cell] = (lot_span){
                0, bound->decisions[lot_slot_at(member, cell)] == LOT_CLOSED ? 0 : LOT_NO_LIMIT};
        }
    }
    return settle_spans(leaf, lowest, 0);
}
