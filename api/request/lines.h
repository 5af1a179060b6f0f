/* Lists of dated lines: demand, open orders and stock that expires. */
#pragma once

#include "api/request/calendar.h"

enum { API_MAX_OPEN_LINES = 100000 }; /* of open orders or of expiring stock; demand has no limit */

/* Sets a line's quantity from a field of the key `quantity`. */
bool api_set_line_quantity(const api_reader *reader, api_field *lines, size_t index,
                           const api_field *quantity);

/* Places the lines in their periods, once JSON's have been read. Gives a copy of the field with a
 * quantity and a line for each entry. NULL if it fails. `calendar` may be NULL; lines then name
 * periods. */
const api_field *api_read_lines(const api_reader *reader, const api_field *sent,
                                const lot_calendar *calendar, const int *offset, size_t periods);

/* Lines that lay outside the periods. */
typedef struct {
    size_t count;
    double total; /* in millionths */
} api_out_of_horizon;

/* A copy of a field that api_read_lines gave, with the total of each period. Adds to
 * `out_of_horizon` the lines before the first period, and then those after the last. NULL if it
 * fails. */
const api_field *api_total_lines(const api_reader *reader, const api_field *lines, size_t periods,
                                 api_out_of_horizon out_of_horizon[static 2]);
