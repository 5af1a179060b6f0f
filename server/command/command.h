/* `lotsize plan` and `lotsize solve`: a request from files, with no server. */
#pragma once

/* `arguments` begin with the command and end with NULL. Returns the exit status. */
int server_run_command(const char *const *arguments);
