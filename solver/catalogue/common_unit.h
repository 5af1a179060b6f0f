/* Finds the unit of which some decimals are whole multiples, as far as their digits tell. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* In millionths. */
typedef struct {
    double size, doubt;
    bool is_long; /* it has more than six places */
    bool is_rule; /* a pack or a limit, not a demand, a receipt or stock */
} lot_sample;

typedef struct {
    double unit;   /* in millionths; 0 if there is none worth having */
    double factor; /* makes the unit, and each millionth if it can, a whole number */
} lot_common_unit;

/* The samples that matter most come first. One that fits no unit with those before it is passed
 * over. */
lot_common_unit lot_find_common_unit(const lot_sample *samples, size_t count);

bool lot_is_multiple(const lot_sample *sample, double unit);
