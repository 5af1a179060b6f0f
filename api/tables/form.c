#include "api/tables/form.h"

#include <stdio.h>
#include <string.h>

#include "api/request/suggestion.h"
#include "api/tables/grid.h"
#include "api/text/encoding.h"

const char *const api_table_names[API_TABLE_COUNT] = {"demand", "items",   "stock",    "receipts",
                                                      "prices", "sources", "suppliers"};

const api_question_row api_questions[2] = {{"decimal_mark", {"point", "comma"}},
                                           {"date_order", {"dmy", "mdy"}}};

api_table_kind api_table_named(const char *name) {
    api_table_kind kind = 0;
    while (kind < API_TABLE_COUNT && !api_spells(name, api_table_names[kind])) {
        kind++;
    }
    return kind;
}

/* A trimmed copy in UTF-8. NULL if it fails. */
static char *clean(const api_reader *reader, api_text sent) {
    const char *encoding = NULL;
    api_text text;
    if (!api_decode_file(reader->arena, sent, &text, &encoding, reader->problem)) {
        if (reader->problem->code) {
            api_describe(reader->problem, API_WRONG_TYPE, NULL,
                         "A field holds something that is not text. Send a file only as one of the "
                         "tables, such as demand.");
        }
        return NULL;
    }
    return api_copy_text(reader->arena, api_trim(text));
}

static bool refuse_twice(api_problem *problem, const char *name) {
    api_describe(problem, API_DUPLICATE_FIELD, NULL, "%s is given twice. Keep one of them.", name);
    problem->field = name;
    return false;
}

/* The position of `value` among `count` words, or −1 with the problem set. */
static int choose(api_problem *problem, const char *name, const char *value,
                  const char *const *words, int count) {
    for (int i = 0; i < count; i++) {
        if (api_spells(value, words[i])) {
            return i;
        }
    }
    char sent[API_EXCERPT_SIZE];
    api_describe(problem, API_OUT_OF_RANGE, NULL, "%s is \"%s\". It must be %s%s%s or %s.", name,
                 api_excerpt(value, strlen(value), sent), words[0], count > 2 ? ", " : "",
                 count > 2 ? words[1] : "", words[count - 1]);
    problem->field = name;
    return -1;
}

static bool take_column_rule(api_problem *problem, char *value, api_form *form) {
    char *equals = strchr(value, '=');
    char *dot = equals ? memchr(value, '.', (size_t)(equals - value)) : NULL;
    if (dot) {
        *dot = '\0';
    }
    const api_table_kind table = dot ? api_table_named(value) : API_TABLE_COUNT;
    if (!equals || (dot && table == API_TABLE_COUNT)) {
        api_describe(problem, API_WRONG_TYPE, NULL,
                     "column says what a header holds, as in item=Article. For one table, write "
                     "its name first: demand.date=requiredDate.");
        problem->field = "column";
        return false;
    }
    *equals = '\0';
    form->rules[form->rule_count++] = (api_column_rule){
        table, dot ? dot + 1 : value, equals + 1 + strspn(equals + 1, " "), false};
    return true;
}

static bool refuse_unknown(api_problem *problem, const char *name) {
    char sent[API_EXCERPT_SIZE];
    api_excerpt(name, strlen(name), sent);
    const char *nearest = api_nearest_key(name, API_IN_DEFAULTS | API_IN_CALENDAR);
    if (nearest && !api_spells(name, nearest)) {
        return API_FAIL(problem, API_UNKNOWN_FIELD, NULL,
                        "\"%s\" is not a known field. Did you mean \"%s\"? If not, remove it.",
                        sent, nearest);
    }
    return API_FAIL(problem, API_UNKNOWN_FIELD, NULL,
                    "\"%s\" is not a known field. The tables are demand, items, stock, receipts, "
                    "prices, sources and suppliers. "
                    "The other fields are an item's keys with one value, the calendar's, compare, "
                    "brief, effort, column, decimal_mark, date_order and format.",
                    sent);
}

static bool take_key(api_problem *problem, const char *name, const char *value, api_form *form) {
    const api_key key = api_find_key(name, API_IN_DEFAULTS | API_IN_CALENDAR | API_IN_BATCH);
    if (key == API_KEY_COUNT ||
        !(api_fits_a_cell(&api_keys[key]) || api_keys[key].scopes & API_IN_CALENDAR ||
          key == API_KEY_COMPARE)) {
        return refuse_unknown(problem, name);
    }
    if (form->values[key] && *value) {
        return refuse_twice(problem, api_keys[key].name);
    }
    form->values[key] = *value ? value : form->values[key];
    return true;
}

static bool take_field(api_problem *problem, const char *name, char *value, api_form *form) {
    static const char *const formats[] = {"json", "csv", "request"};
    /* A browser adds this to say that it sends UTF-8. */
    if (strcmp(name, "_charset_") == 0) {
        return true;
    }
    if (api_spells(name, "column")) {
        return !*value || take_column_rule(problem, value, form);
    }
    if (api_spells(name, "format")) {
        const int format =
            *value ? choose(problem, "format", value, formats, 3) : (int)form->format;
        form->format = format < 0 ? form->format : (api_format)format;
        return format >= 0;
    }
    for (api_question question = 0; question <= API_DATE_ORDER; question++) {
        const api_question_row *row = &api_questions[question];
        if (!api_spells(name, row->field)) {
            continue;
        }
        if (!*value || form->answers[question]) {
            return !*value || refuse_twice(problem, row->field);
        }
        form->answers[question] =
            (api_evidence)(1 + choose(problem, row->field, value, row->answers, 2));
        return form->answers[question] != API_SAYS_NOTHING;
    }
    return take_key(problem, name, value, form);
}

bool api_read_form(const api_reader *reader, const api_part *parts, size_t count, api_form *form) {
    *form = (api_form){.format = form->format,
                       .rules = api_allocate(reader->arena, count, sizeof *form->rules)};
    for (const api_part *part = parts; form->rules && part < parts + count; part++) {
        const api_table_kind table = api_table_named(part->name);
        if (table < API_TABLE_COUNT && form->files[table].text) {
            return refuse_twice(reader->problem, api_table_names[table]);
        }
        if (table < API_TABLE_COUNT) {
            /* A browser sends an empty part for a file that was not chosen. */
            form->files[table] =
                part->value.length > 0 || table == API_DEMAND_TABLE ? part->value : (api_text){0};
            continue;
        }
        const char *name = clean(reader, (api_text){part->name, strlen(part->name)});
        char *value = name ? clean(reader, part->value) : NULL;
        if (!value || !take_field(reader->problem, name, value, form)) {
            return false;
        }
    }
    return form->rules != NULL;
}
