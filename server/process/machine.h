/* What the kernel allows this process. */
#pragma once

#include <stddef.h>

typedef struct {
    size_t cpus, memory; /* SIZE_MAX where there is no limit */
} server_allowance;

/* The tightest limits of the process's cgroups (version 1 or 2) and of those above them.
 * `membership` and `mount` are /proc/self/cgroup and /sys/fs/cgroup, except in tests. */
server_allowance server_read_cgroups(const char *membership, const char *mount);

/* The same, and no more CPUs than affinity allows. */
server_allowance server_find_allowance(void);

/* Raises the limit on open files as far as allowed, and returns it. */
size_t server_raise_file_limit(void);
