/* Flags, variables and the limits of the machine. */
#include <stdlib.h>
#include <string.h>

#include "server/http/settings.h"
#include "tests/support/suites.h"

#define FLAGS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const server_allowance roomy = {4, SIZE_MAX};

static server_settings settings_of(const char *const *flags, server_allowance allowance) {
    server_settings settings;
    char message[SERVER_MESSAGE_SIZE];
    EXPECT(server_read_settings(flags, allowance, &settings, message), "%s", message);
    return settings;
}

START_TEST(the_defaults_follow_the_machine) {
    clearenv();
    const server_settings s = settings_of(FLAGS(NULL), roomy);
    ck_assert_str_eq(s.host, "127.0.0.1");
    ck_assert(s.port == 8080 && s.threads == 4 && s.max_body == 32 << 20 && s.memory == 1 << 30);
    ck_assert(s.deadline == 30 && s.drain == 5 && !s.access_log && !s.token_file);
    ck_assert_uint_eq(settings_of(FLAGS(NULL), (server_allowance){1, 400 << 20}).memory, 300 << 20);
}

START_TEST(the_budget_and_the_connections_fit_the_cgroup) {
    clearenv();
    for (size_t limit = 32 << 20; limit <= (size_t)4 << 30; limit *= 2) {
        const server_settings s = settings_of(FLAGS(NULL), (server_allowance){2, limit});
        /* The process takes 10 MB, 1 MB a thread and 40 KB a connection. */
        ck_assert_uint_lt(s.memory + (12 << 20) + s.connections * 40000, limit);
    }
    ck_assert_uint_eq(settings_of(FLAGS(NULL), roomy).connections, 10000);
}

START_TEST(a_flag_beats_its_variables) {
    clearenv();
    setenv("PORT", "1", 1);
    ck_assert_uint_eq(settings_of(FLAGS(NULL), roomy).port, 1);
    setenv("LOTSIZE_PORT", "2", 1);
    ck_assert_uint_eq(settings_of(FLAGS(NULL), roomy).port, 2);
    ck_assert_uint_eq(settings_of(FLAGS("--port=3"), roomy).port, 3);
    setenv("LOTSIZE_ACCESS_LOG", "true", 1);
    ck_assert(settings_of(FLAGS(NULL), roomy).access_log);
    ck_assert(!settings_of(FLAGS("--access-log", "off"), roomy).access_log);
}

START_TEST(sizes_and_times_take_units) {
    clearenv();
    const server_settings s =
        settings_of(FLAGS("--memory", "1.5Gi", "--max-body", "500k", "--drain", "0.5s"), roomy);
    ck_assert(s.memory == 1536 << 20 && s.max_body == 500 << 10 && s.drain == 0.5);
}

static const char *const bad[][3] = {
    {"--port", "65536"},
    {"--port", "-1"},
    {"--port", "0x50"},
    {"--port", "80x"},
    {"--port"},
    {"--threads", "1.5"},
    {"--memory", "256"},
    {"--memory", "1T"},
    {"--deadline", "0"},
    {"--drain", "nan"},
    {"--deadline", "5min"},
    {"--access-log", "maybe"},
    {"--host", ""},
    {"--allow-origin", "erp.example.com"},
    {"--allow-origin", "https://erp.example.com/orders"},
    {"serve"},
};

START_TEST(a_bad_setting_is_named) {
    clearenv();
    server_settings settings;
    char message[SERVER_MESSAGE_SIZE];
    ck_assert(!server_read_settings(bad[_i], roomy, &settings, message));
    ck_assert_ptr_nonnull(strstr(message, bad[_i][0]));
}

#define CGROUPS(version)                                                                           \
    "tests/server/process/cgroups/" version "/membership", "tests/server/process/cgroups/" version

START_TEST(the_tightest_cgroup_counts) {
    const server_allowance v1 = server_read_cgroups(CGROUPS("v1"));
    ck_assert(v1.cpus == 3 && v1.memory == 256 << 20);
    const server_allowance v2 = server_read_cgroups(CGROUPS("v2"));
    ck_assert(v2.cpus == 2 && v2.memory == 512 << 20);
    const server_allowance none = server_read_cgroups(CGROUPS("none"));
    ck_assert(none.cpus == SIZE_MAX && none.memory == SIZE_MAX);
}

void add_settings_tests(TCase *tests) {
    tcase_add_test(tests, the_defaults_follow_the_machine);
    tcase_add_test(tests, the_budget_and_the_connections_fit_the_cgroup);
    tcase_add_test(tests, a_flag_beats_its_variables);
    tcase_add_test(tests, sizes_and_times_take_units);
    tcase_add_loop_test(tests, a_bad_setting_is_named, 0, COUNT(bad));
    tcase_add_test(tests, the_tightest_cgroup_counts);
}
