/* A random joint problem that is set up, for the tests of the search's parts. */
#pragma once

#include "solver/suppliers/setup.h"
#include "tests/solver/suppliers/groups.h"
#include "tests/support/suites.h"

typedef struct {
    group_sample sample;
    lot_joint_problem joint;
    lot_joint_solution alone;
} joint_sample;

/* The caller ends with lot_close_joint_problem. */
static inline void set_up_joint_sample(joint_sample *s) {
    s->joint = (lot_joint_problem){0};
    lot_set_up(&s->sample.group, &s->joint, &s->alone, s->sample.plans, &(lot_fault){0});
    ck_assert_int_eq(s->joint.status, LOT_OK);
}
