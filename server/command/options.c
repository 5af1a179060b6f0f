#include "server/command/options.h"

#include <strings.h>
#include <time.h>

static const char plan_help[] =
    "Usage: lotsize plan [FILE] [--FIELD VALUE]...\n"
    "Plans purchase orders. FILE is a table of demand, a workbook with a sheet for each table, or\n"
    "a /plan body, and - is standard input.\n"
    "\n"
    "  lotsize plan --history sales.xlsx --stock stock.csv --items items.csv --receipts open.csv "
    "\\\n"
    "    --start today --period week --week-start mon --fill-rate 97% > orders.csv\n"
    "\n"
    "Release the orders whose release_date comes before your next run, and then plan again.\n"
    "\n"
    "Tables, each a CSV or XLSX file:\n"
    "  FILE                  item, date, quantity; or item and a column for each period\n"
    "  --history FILE        past sales, in the same shapes; with it, FILE is the known orders\n"
    "  --stockouts FILE      days without stock: item, from, to\n"
    "  --events FILE         promotions: from, to, and perhaps name, factor, item, group\n"
    "  --items FILE          item, and its keys: unit_cost, min_order, supplier, ...\n"
    "  --stock FILE          item, quantity, and perhaps expires\n"
    "  --receipts FILE       open orders: item, date, quantity, and perhaps id\n"
    "  --prices FILE         price breaks: item, from, unit_cost\n"
    "  --sources FILE        item, supplier, and that supplier's keys for the item\n"
    "  --suppliers FILE      supplier, fixed_cost, min_value, small_order_fee\n"
    "\n"
    "The calendar:\n"
    "  --start DATE          the first day, or today\n"
    "  --end DATE            by default the last date with demand, or half a year ahead\n"
    "  --period LENGTH       day, week or month; by default the table's\n"
    "  --week-start DAY      such as mon: weeks then stay put from run to run\n"
    "  --review-days NUMBER  the days until the next run; by default until the next period\n"
    "  --working-days LIST   such as mon-fri; by default every day\n"
    "  --holidays LIST       dates, with commas between them\n"
    "  --utc-offset OFFSET   such as +11:00: the zone of today, and of timestamps\n"
    "\n"
    "Any item key sets its default, as in --fixed-cost 40 --annual-carrying-rate 25%.\n"
    "With a history, --fill-rate (by default 95%) or --shortage-cost sets the safety stock.\n"
    "\n"
    "Where a file leaves something open:\n"
    "  --column ROLE=HEADER  such as item=Article or demand.date=requiredDate; repeatable\n"
    "  --where HEADER=LIST   the rows to take, as in demand.Status=Open or Status!=Blocked\n"
    "  --sheet TABLE=NAME    such as demand=Sales\n"
    "  --by-location         plan each item at each location apart\n"
    "  --encoding NAME       of files that are not Unicode, such as windows-1251\n"
    "  --decimal-mark MARK   point or comma\n"
    "  --date-order ORDER    dmy or mdy\n"
    "  --strict              refuse to plan where there would be a warning\n"
    "\n"
    "The answer:\n"
    "  --format FORMAT       csv (the default), xlsx, json, or request: the tables as a body\n"
    "  --due-only            leave out the orders and advice that can wait for the next run\n"
    "  --replay NUMBER       also show how the last so many periods of the history would have "
    "gone\n"
    "  --compare LIST        rules of thumb to compare with, in json\n"
    "  --brief               leave the arrays by period out of json\n"
    "  --effort NUMBER       0.1 to 100: how long to work on each supplier; by default 1\n"
    "\n"
    "A summary goes to standard error. The exit status is 0, or 1 if some item failed, or 2 if\n"
    "nothing was planned.\n";

static const char solve_help[] = "Usage: lotsize solve FILE\n"
                                 "Answers a /solve body. - is standard input.\n"
                                 "\n"
                                 "  echo '{\"demand\": [90, 120, 80], \"fixed_cost\": 500, "
                                 "\"holding_cost\": 2}' | lotsize solve -\n"
                                 "\n"
                                 "The exit status is 0, or 2 if there is no answer.\n";

void server_print_command_help(const server_options *options, FILE *out) {
    fputs(options->solves ? solve_help : plan_help, out);
}

bool server_is_command(const char *word) {
    return word && (strcmp(word, "plan") == 0 || strcmp(word, "solve") == 0);
}

#define REFUSE(...) (snprintf(message, SERVER_MESSAGE_SIZE, __VA_ARGS__), false)

static api_key calendar_key(const api_part *part) {
    return api_find_key(part->name, API_IN_CALENDAR);
}

/* The date at --utc-offset, or else the local one. A machine without zone files has only UTC. */
static void fill_in_today(server_options *options) {
    api_part *const end = options->parts + options->part_count;
    int minutes = 0;
    bool has_offset = false;
    for (const api_part *part = options->parts; part < end && !has_offset; part++) {
        has_offset = calendar_key(part) == API_KEY_UTC_OFFSET &&
                     api_read_zone(part->value.text, part->value.length, &minutes);
    }
    const time_t now = time(NULL) + (has_offset ? 60 * minutes : 0);
    struct tm parts;
    strftime(options->today, sizeof options->today, "%Y-%m-%d",
             (has_offset ? gmtime_r : localtime_r)(&now, &parts));
    for (api_part *part = options->parts; part < end; part++) {
        if ((calendar_key(part) == API_KEY_START || calendar_key(part) == API_KEY_END) &&
            strcasecmp(part->value.text, "today") == 0) {
            part->value = api_text_of(options->today);
            options->is_today_in_utc = !has_offset && parts.tm_gmtoff == 0;
        }
    }
}

/* A switch needs no value, and must not take the file for one. */
static const char *value_of_switch(const char *const **rest, const server_argument *argument) {
    static const char *const words[] = {"true", "false", "yes", "no", "1", "0"};
    for (size_t i = 0; **rest && i < sizeof words / sizeof *words; i++) {
        if (strcasecmp(**rest, words[i]) == 0) {
            return server_take_value(rest, argument);
        }
    }
    return argument->value ? argument->value : "true";
}

static bool take_flag(const char *const **rest, const server_argument *argument,
                      server_options *options, char *message) {
    if (options->solves || argument->text[1] != '-' || options->part_count == API_MAX_PARTS) {
        return REFUSE("cannot take %.100s. See lotsize %s --help.", argument->text,
                      options->solves ? "solve" : "plan");
    }
    const char *name =
        api_excerpt(argument->text + 2, argument->length - 2, options->names[options->part_count]);
    const api_key key = api_find_key(name, API_IN_DEFAULTS | API_IN_BATCH | API_IN_CALENDAR);
    const char *value =
        (key < API_KEY_COUNT && api_keys[key].type == API_FLAG) || api_is_switch(name)
            ? value_of_switch(rest, argument)
            : server_take_value(rest, argument);
    if (!value) {
        return REFUSE("--%s needs a value. See lotsize plan --help.", name);
    }
    options->parts[options->part_count++] = (api_part){.name = name, .value = api_text_of(value)};
    return true;
}

bool server_read_options(const char *const *arguments, server_options *options,
                         char message[static SERVER_MESSAGE_SIZE]) {
    options->solves = strcmp(arguments[0], "solve") == 0;
    options->wants_help = options->is_today_in_utc = false;
    options->file = NULL;
    options->part_count = 0;
    const char *const *rest = arguments + 1;
    for (server_argument argument; server_next_argument(&rest, &argument);) {
        if (server_is_flag(&argument, "--help")) {
            options->wants_help = true;
            return true;
        }
        if (argument.length == 0 && options->file) {
            return REFUSE("%.200s is a second file. Give any other table after its flag, as in "
                          "--items items.csv.",
                          argument.text);
        }
        if (argument.length == 0) {
            options->file = argument.text;
        } else if (!take_flag(&rest, &argument, options, message)) {
            return false;
        }
    }
    fill_in_today(options);
    bool has_file = options->file != NULL;
    for (size_t i = 0; i < options->part_count; i++) {
        has_file |= api_is_file_part(options->parts[i].name);
    }
    return has_file ||
           REFUSE("name a file, or - for standard input. See lotsize %s --help.", arguments[0]);
}
