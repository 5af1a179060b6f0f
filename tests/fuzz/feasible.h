/* Checks an answer against its request, in doubles and without the code that read the request. */
#pragma once

#include <cJSON.h>
#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), abort()))

void check_solution(const cJSON *request, const cJSON *answer);
void check_batch(const cJSON *request, const cJSON *answer);
