#include "solver/suppliers/solution.h"

#include <string.h>

bool lot_open_schedule(lot_team *team, lot_schedule *schedule) {
    *schedule = (lot_schedule){.cost = INFINITY, .breaches = SIZE_MAX};
    schedule->lines = lot_take_room(team, team->cells, sizeof *schedule->lines);
    schedule->shares = lot_take_room(team, team->member_count, sizeof *schedule->shares);
    schedule->loads = lot_take_room(team, team->slot_count, sizeof *schedule->loads);
    return team->status == LOT_OK;
}

void lot_copy_plan(const lot_team *team, size_t index, const lot_schedule *from, lot_schedule *to) {
    const size_t first = team->members[index].first_cell;
    to->shares[index] = from->shares[index];
    memcpy(to->lines + first, from->lines + first, from->shares[index].count * sizeof *to->lines);
}

void lot_copy_schedule(lot_team *team, const lot_schedule *from, lot_schedule *to) {
    for (size_t i = 0; i < team->member_count; i++) {
        lot_copy_plan(team, i, from, to);
    }
    memcpy(to->loads, from->loads, team->slot_count * sizeof *to->loads);
    to->cost = from->cost;
    to->breaches = from->breaches;
    lot_spend(team, 2 * team->member_count + team->slot_count / 16);
}

void lot_lines_from_totals(const lot_member *member, lot_lane *lane) {
    lane->line_count = 0;
    for (size_t cell = 0; cell < member->cells; cell++) {
        if (lane->totals[cell] > 0) {
            const lot_tariff *tariff = &member->needs.ways[lot_way_at(member, cell)].tariff;
            lane->lines[lane->line_count++] = (lot_item_line){
                (uint32_t)cell, (uint32_t)lot_slot_at(member, cell), lane->totals[cell],
                lot_purchase(tariff, lot_period_at(member, cell), lane->totals[cell])};
        }
    }
}

void lot_totals_from_lines(const lot_member *member, const lot_item_line *lines, size_t count,
                           lot_quantity *totals) {
    memset(totals, 0, member->cells * sizeof *totals);
    for (size_t i = 0; i < count; i++) {
        totals[lines[i].cell] = lines[i].total;
    }
}

void lot_take_lines(const lot_team *team, size_t index, const lot_lane *lane,
                    lot_schedule *schedule) {
    const lot_member *member = &team->members[index];
    double cost = member->constant;
    for (size_t i = 0; i < lane->line_count; i++) {
        const lot_item_line line = schedule->lines[member->first_cell + i] = lane->lines[i];
        const size_t period = lot_period_at(member, line.cell);
        cost +=
            lot_fixed_cost(&member->needs.ways[lot_way_at(member, line.cell)], period, line.total) +
            line.value + member->carry[period] * lot_units(line.total);
    }
    schedule->shares[index] = (lot_share){lane->line_count, cost};
}

void lot_move_load(const lot_team *team, size_t index, int sign, lot_schedule *schedule) {
    const lot_item_line *lines = schedule->lines + team->members[index].first_cell;
    for (const lot_item_line *line = lines; line < lines + schedule->shares[index].count; line++) {
        lot_load *load = &schedule->loads[line->slot];
        load->lines += (size_t)sign;
        load->value = load->lines > 0 ? load->value + sign * line->value : 0;
    }
}

void lot_add_up(lot_team *team, lot_schedule *schedule) {
    lot_sum cost = {0};
    size_t lines = 0;
    memset(schedule->loads, 0, team->slot_count * sizeof *schedule->loads);
    for (size_t i = 0; i < team->member_count; i++) {
        lot_move_load(team, i, 1, schedule);
        lot_sum_add(&cost, schedule->shares[i].cost);
        lines += schedule->shares[i].count;
    }
    schedule->breaches = 0;
    for (size_t s = 0; s < team->slot_count; s++) {
        const lot_slot *slot = &team->slots[s];
        const bool is_short = lot_is_short(slot, schedule->loads[s]);
        if (schedule->loads[s].lines > 0) {
            lot_sum_add(&cost, slot->fixed + (is_short && !slot->is_hard ? slot->fee : 0));
            schedule->breaches += is_short && slot->is_hard;
        }
    }
    schedule->cost = lot_sum_value(cost);
    lot_spend(team, team->member_count + (lines + team->slot_count) / 4);
}

typedef struct {
    const lot_team *team;
    lot_schedule *schedule;
} costing;

/* A plan with more orders than can be listed is no plan. */
static void cost_exactly(void *context, size_t index, lot_lane *lane) {
    const costing *c = context;
    const lot_member *member = &c->team->members[index];
    const lot_needs *needs = &member->needs;
    const lot_item_line *lines = c->schedule->lines + member->first_cell;
    lot_share *share = &c->schedule->shares[index];
    int64_t orders = 0;
    for (const lot_item_line *line = lines; line < lines + share->count; line++) {
        orders += lot_period_at(member, line->cell) <= needs->given
                      ? lot_orders_in(&needs->ways[lot_way_at(member, line->cell)], line->total)
                      : 0;
    }
    lot_totals_from_lines(member, lines, share->count, lane->totals);
    share->cost =
        orders > LOT_MAX_ORDERS
            ? INFINITY
            : lot_cost_of_orders(needs, lane->totals, needs->periods, needs->net_demand).total;
    lane->steps += 5 + member->cells / 2;
}

void lot_add_up_exactly(lot_team *team, lot_schedule *schedule) {
    lot_for_members(team, team->member_count, cost_exactly, &(costing){team, schedule});
    lot_add_up(team, schedule);
    schedule->breaches = isfinite(schedule->cost) ? schedule->breaches : SIZE_MAX;
}

bool lot_propose(lot_team *team, lot_schedule *schedule, lot_schedule *best) {
    if (!lot_is_better(schedule, best)) {
        return false;
    }
    lot_add_up_exactly(team, schedule);
    if (team->status != LOT_OK || !lot_is_better(schedule, best)) {
        return false;
    }
    lot_copy_schedule(team, schedule, best);
    return true;
}

double lot_overhead(const lot_team *team, const lot_schedule *schedule) {
    double overhead = schedule->cost;
    for (size_t s = 0; s < team->slot_count; s++) {
        overhead -= schedule->loads[s].value;
    }
    return overhead;
}
