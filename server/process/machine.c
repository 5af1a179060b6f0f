#include "server/process/machine.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* The first or second number in a file. NaN if there is none, or it is "max" or −1. */
static double read_number(const char *folder, const char *name, int position) {
    char text[PATH_MAX + 32];
    snprintf(text, sizeof text, "%s/%s", folder, name);
    FILE *file = fopen(text, "re");
    if (!file) {
        return NAN;
    }
    char *at = fgets(text, sizeof text, file);
    fclose(file);
    double number = 0;
    for (int i = 0; at && i <= position; i++) {
        number = strtod(at, &at);
    }
    return number > 0 ? number : NAN;
}

static void lower(size_t *limit, double to) {
    if (to < 0x1p62 && (size_t)to < *limit) {
        *limit = (size_t)to;
    }
}

static void read_folder(const char *folder, server_allowance *allowance) {
    lower(&allowance->memory, read_number(folder, "memory.max", 0));
    lower(&allowance->memory, read_number(folder, "memory.limit_in_bytes", 0));
    lower(&allowance->cpus,
          ceil(read_number(folder, "cpu.max", 0) / read_number(folder, "cpu.max", 1)));
    lower(&allowance->cpus, ceil(read_number(folder, "cpu.cfs_quota_us", 0) /
                                 read_number(folder, "cpu.cfs_period_us", 0)));
}

server_allowance server_read_cgroups(const char *membership, const char *mount) {
    server_allowance allowance = {SIZE_MAX, SIZE_MAX};
    FILE *file = fopen(membership, "re");
    if (!file) {
        return allowance;
    }
    /* A line is "number:controllers:path". Version 2 names no controllers. */
    char line[PATH_MAX / 2];
    while (fgets(line, sizeof line, file)) {
        char *path = line;
        strsep(&path, ":");
        const char *controllers = strsep(&path, ":");
        if (!path) {
            continue;
        }
        path[strcspn(path, "\n")] = '\0';
        for (char *slash = path + strlen(path); slash; slash = strrchr(path, '/')) {
            *slash = '\0';
            char folder[PATH_MAX];
            snprintf(folder, sizeof folder, "%s/%s%s", mount, controllers, path);
            read_folder(folder, &allowance);
        }
    }
    fclose(file);
    return allowance;
}

server_allowance server_find_allowance(void) {
    server_allowance allowance = server_read_cgroups("/proc/self/cgroup", "/sys/fs/cgroup");
    cpu_set_t cpus;
    lower(&allowance.cpus, sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? CPU_COUNT(&cpus) : 1);
    return allowance;
}

size_t server_raise_file_limit(void) {
    struct rlimit limit = {1024, 1024};
    getrlimit(RLIMIT_NOFILE, &limit);
    const struct rlimit raised = {limit.rlim_max, limit.rlim_max};
    return setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}
