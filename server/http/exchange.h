/* A request's way from its headers to its end. */
#pragma once

#include "server/http/client.h"
#include "server/http/socket_state.h"

#define SERVER_INTERIM_ANSWER "HTTP/1.1 100 Continue\r\n\r\n"

void server_open_client(server_client *client, server_loop *loop, int fd);

/* The daemon calls this for the headers, for each piece of the body, and then until it is
 * answered. */
enum MHD_Result server_handle(void *user, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *data,
                              size_t *data_length, void **context);

/* The daemon calls this however a request ends. */
void server_end_exchange(void *user, struct MHD_Connection *connection, void **context,
                         enum MHD_RequestTerminationCode reason);

/* The daemon says nothing of a request until its headers are whole. This moves an idle client on to
 * receiving if bytes have come. */
void server_notice_request(server_client *client, const server_socket_state *socket, double now);

/* Counts a request that ended with its connection before its headers were whole. */
void server_end_connection(server_client *client);

/* For a client whose job is done. */
void server_resume(server_client *client);

void server_cancel_work(server_client *client);
