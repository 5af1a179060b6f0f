/* Sends answers. Each function that returns a result returns it for the daemon's handler. If memory
 * fails on the way, the client still gets a 503. */
#pragma once

#include "server/http/client.h"

/* Moves the client to its last phase, with time enough for the answer to leave. */
void server_begin_sending(server_client *client);

/* 200 with the route's content type. `mode` says whether the text outlasts the call. */
enum MHD_Result server_reply_text(server_client *client, api_text text,
                                  enum MHD_ResponseMemoryMode mode);

enum MHD_Result server_reply_preflight(server_client *client);

/* Sends what the job gave. */
enum MHD_Result server_reply_answer(server_client *client);

enum MHD_Result server_reply_problem(server_client *client, const api_problem *problem);

/* Writes to the socket itself and ends the connection, for the daemon takes no answer in the middle
 * of a body. This needs no memory. */
enum MHD_Result server_interrupt(server_client *client, const api_problem *problem);

/* Sends 503 on a socket that the daemon could not take, and closes it. */
void server_turn_away(server_loop *loop, int fd);
