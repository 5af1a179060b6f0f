/* lot_plan_together: the baselines, the best schedule, and what each comes to in the given
 * periods. */
#include <string.h>

#include "solver/core/fault.h"
#include "solver/rules/report.h"
#include "solver/suppliers/fixed_cycle.h"
#include "solver/suppliers/postponement.h"
#include "solver/suppliers/search.h"
#include "solver/suppliers/setup.h"

typedef struct {
    const lot_group *group;
    lot_team team;
    lot_group_plan *result;
    const lot_schedule *schedule; /* that is being reported */
} reporter;

static void report_member(void *context, size_t index, lot_lane *lane) {
    const reporter *r = context;
    const lot_member *member = &r->team.members[index];
    lot_totals_from_lines(member, r->schedule->lines + member->first_cell,
                          r->schedule->shares[index].count, lane->totals);
    lane->status = lot_report(&member->needs, lane->totals, lane->host, &r->result->items[index]);
    r->result->items[index].steps = member->alone_steps;
    lane->steps += 2 * member->cells;
}

/* Fills in the result's items and deliveries. */
static lot_group_baseline report_schedule(reporter *r, const lot_schedule *schedule) {
    lot_team *team = &r->team;
    lot_group_baseline outcome = {.comparable = true};
    r->schedule = schedule;
    if (!lot_for_members(team, team->member_count, report_member, r)) {
        return outcome;
    }
    lot_sum cost = {0};
    for (size_t i = 0; i < team->member_count; i++) {
        lot_sum_add(&cost, r->result->items[i].cost.total);
    }
    for (size_t at = 0; at < team->supplier_count * team->given; at++) {
        const lot_supplier *supplier = &r->group->suppliers[at / team->given];
        const size_t s = at / team->given * team->periods + at % team->given;
        const lot_load load = schedule->loads[s];
        const bool is_short = load.lines > 0 && !lot_is_enough(load.value, supplier->min_value);
        const lot_delivery delivery = {.value = load.value,
                                       .fee = is_short ? supplier->small_order_fee : 0,
                                       .arrives = load.lines > 0,
                                       .below_minimum = is_short};
        r->result->deliveries[at] = delivery;
        lot_sum_add(&cost, delivery.arrives ? team->slots[s].fixed + delivery.fee : 0);
        outcome.comparable &= !is_short || supplier->accepts_less;
    }
    outcome.cost = lot_sum_value(cost);
    return outcome;
}

static lot_quantity bought_by(const lot_member *member, const lot_share *share,
                              const lot_schedule *schedule) {
    const lot_item_line *lines = schedule->lines + member->first_cell;
    lot_quantity total = 0;
    for (const lot_item_line *line = lines; line < lines + share->count; line++) {
        total += lot_period_at(member, line->cell) <= member->needs.given ? line->total : 0;
    }
    return total;
}

static void plan_team(reporter *r, const lot_schedule *alone) {
    lot_team *team = &r->team;
    lot_group_plan *result = r->result;
    lot_schedule best;
    lot_schedule cycle;
    if (!lot_open_schedule(team, &best) || !lot_open_schedule(team, &cycle)) {
        return;
    }
    lot_copy_schedule(team, alone, &best);
    const size_t every =
        lot_find_cycle(team, alone, team->steps + lot_usual_steps(team), &cycle, &best);
    const double lowest = lot_improve(team, r->group->effort > 0 ? r->group->effort : 1, &best);
    result->each_alone = report_schedule(r, alone);
    result->fixed_cycle = every ? report_schedule(r, &cycle) : (lot_group_baseline){0};
    result->fixed_cycle.every = every;
    result->cost = report_schedule(r, &best).cost;
    /* Plans are weighed as if all open orders came early, but only those that must are reported so.
     * That can leave a baseline cheaper. Each-alone is the cycle of 1. */
    const bool prefers_alone =
        result->each_alone.comparable && result->each_alone.cost < result->fixed_cycle.cost;
    const lot_schedule *chosen = &best;
    if (every && team->periods == team->given &&
        (prefers_alone ? result->each_alone : result->fixed_cycle).cost <
            result->cost * (1 - 1e-12)) {
        chosen = prefers_alone ? alone : &cycle;
        result->cost = report_schedule(r, chosen).cost;
    }
    result->gap = chosen->cost - lowest > 1e-9 * chosen->cost ? chosen->cost - lowest : 0;
    for (size_t i = 0; team->status == LOT_OK && i < team->member_count; i++) {
        const lot_member *member = &team->members[i];
        result->items[i].raised = lot_max(bought_by(member, &chosen->shares[i], chosen) -
                                              bought_by(member, &alone->shares[i], alone),
                                          0);
    }
    lot_check_postponements(team, r->group, chosen, result->items);
    result->steps = team->steps;
}

static bool has_room_for(const lot_group *group, const lot_group_plan *result) {
    bool has_room = result && result->items && (result->deliveries || group->supplier_count == 0);
    for (size_t i = 0; has_room && i < group->item_count; i++) {
        has_room = result->items[i].plan && result->items[i].inventory;
    }
    return has_room;
}

lot_status lot_plan_together(const lot_group *group, const lot_host *host, lot_group_plan *result,
                             lot_fault *fault) {
    lot_fault found = {0};
    lot_status status = lot_check_group(group, &found);
    if (status != LOT_OK || !has_room_for(group, result)) {
        return lot_refuse(fault, status == LOT_OK ? LOT_MISSING : status, found);
    }
    reporter r = {.group = group, .team.host = host, .result = result};
    lot_schedule alone;
    lot_muster(group, &r.team, &alone, result->items, &found);
    if (r.team.status == LOT_OK) {
        plan_team(&r, &alone);
    }
    status = r.team.status;
    found.field = status == LOT_TOO_MANY ? LOT_FIELD_MAX_ORDER : LOT_FIELD_NONE;
    lot_close_team(&r.team);
    return lot_refuse(fault, status, found);
}
