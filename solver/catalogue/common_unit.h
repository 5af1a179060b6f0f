/* Finds the unit of which some decimals are whole multiples, as far as their digits tell. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* In millionths. */
typedef struct {
    double size, doubt;
    bool is_long; /* it has more than six places */
    bool is_rule; /* a pack or a limit, not a demand, a receipt or stock */
} api_sample;

typedef struct {
    double unit;   /* in millionths; 0 if there is none worth having */
    double factor; /* makes the unit, and each millionth if it can, a whole number */
} api_common_unit;

/* The samples that matter most come first. One that fits no unit with those before it is passed
 * over. */
api_common_unit api_find_common_unit(const api_sample *samples, size_t count);

bool api_is_multiple(const api_sample *sample, double unit);
