#include "api/tables/files/form.h"

#include <stdio.h>
#include <string.h>

#include "api/request/suggestion.h"
#include "api/tables/files/grid.h"
#include "api/text/encoding.h"

const char *const api_table_names[API_TABLE_COUNT] = {
    "demand",   "items",  "history", "stockouts", "stock",
    "receipts", "prices", "sources", "suppliers", "events"};

const api_question_row api_questions[2] = {{"decimal_mark", {"point", "comma"}},
                                           {"date_order", {"dmy", "mdy"}}};

api_table_kind api_table_named(const char *name) {
    api_table_kind kind = 0;
    while (kind < API_TABLE_COUNT && !api_spells(name, api_table_names[kind])) {
        kind++;
    }
    return kind;
}

bool api_is_file_part(const char *name) {
    return api_table_named(name) < API_TABLE_COUNT || api_spells(name, "workbook");
}

bool api_is_switch(const char *name) { return api_spells_one_of(name, "by_location strict"); }

/* A trimmed copy in UTF-8. NULL if it fails. */
static char *clean(const api_reader *reader, api_text sent, const char *charset) {
    api_decoded_file decoded;
    if (!api_decode_file(reader->arena, sent, charset, &decoded, reader->problem)) {
        if (reader->problem->code) {
            api_describe(reader->problem, API_WRONG_TYPE, NULL,
                         "A field holds something that is not text. Send a file only as one of the "
                         "tables, such as demand.");
        }
        return NULL;
    }
    return api_copy_text(reader->arena, api_trim(decoded.text));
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
    char others[API_EXCERPT_SIZE] = "";
    for (int i = 0; i + 1 < count; i++) {
        stpcpy(stpcpy(strchr(others, '\0'), i ? ", " : ""), words[i]);
    }
    api_describe(problem, API_OUT_OF_RANGE, NULL, "%s is \"%s\". It must be %s or %s.", name,
                 api_excerpt(value, strlen(value), sent), others, words[count - 1]);
    problem->field = name;
    return -1;
}

/* Moves past a table's name and the mark after it, if they are there. */
static api_table_kind take_table(char **text, char mark) {
    char *end = strchr(*text, mark);
    if (!end) {
        return API_TABLE_COUNT;
    }
    *end = '\0';
    const api_table_kind table = api_table_named(*text);
    *end = mark;
    *text = table < API_TABLE_COUNT ? end + 1 : *text;
    return table;
}

static bool take_rule(api_problem *problem, bool is_filter, char *value, api_rules *rules) {
    const api_table_kind table = take_table(&value, '.');
    char *equals = strchr(value, '=');
    if (!equals || (!is_filter && memchr(value, '.', (size_t)(equals - value)))) {
        api_describe(problem, API_WRONG_TYPE, NULL,
                     is_filter ? "where says which rows to take, as in "
                                 "demand.Status=Open,Confirmed or stock.Status!=Blocked."
                               : "column says what a header holds, as in item=Article. For one "
                                 "table, write its name first: demand.date=requiredDate.");
        problem->field = is_filter ? "where" : "column";
        return false;
    }
    const bool is_negated = is_filter && equals > value && equals[-1] == '!';
    equals[is_negated ? -1 : 0] = '\0';
    rules->list[rules->count++] =
        (api_rule){table, value, equals + 1 + strspn(equals + 1, " "), is_negated, false};
    return true;
}

static bool take_switch(api_problem *problem, const char *name, const char *value, bool *is_on) {
    *is_on = api_spells_one_of(value, "true yes on 1");
    return *is_on || !*value || api_spells_one_of(value, "false no off 0") ||
           choose(problem, name, value, (const char *const[]){"true", "false"}, 2) >= 0;
}

static bool refuse_unknown(api_problem *problem, const char *name) {
    const char *sent = API_SHORT(name);
    const char *nearest = api_nearest_key(name, API_IN_DEFAULTS | API_IN_CALENDAR);
    if (nearest && !api_spells(name, nearest)) {
        return API_FAIL(problem, API_UNKNOWN_FIELD, NULL,
                        "\"%s\" is not a known field. Did you mean \"%s\"? If not, remove it.",
                        sent, nearest);
    }
    return API_FAIL(
        problem, API_UNKNOWN_FIELD, NULL,
        "\"%s\" is not a known field. The files are demand, history, stockouts, events, items, "
        "stock, receipts, prices, sources, suppliers and workbook. The other fields are an item's "
        "or the calendar's keys, compare, brief, due_only, effort, replay, column, where, sheet, "
        "encoding, decimal_mark, date_order, by_location, strict and format.",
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
    static const char *const formats[] = {"json", "csv", "xlsx", "request"};
    /* A browser adds this to say that it sends UTF-8. */
    if (strcmp(name, "_charset_") == 0) {
        return true;
    }
    if (api_spells_one_of(name, "column where")) {
        const bool is_filter = api_spells(name, "where");
        return !*value ||
               take_rule(problem, is_filter, value, is_filter ? &form->filters : &form->columns);
    }
    if (api_spells(name, "sheet")) {
        const api_table_kind table = take_table(&value, '=');
        form->sheets.list[form->sheets.count] = (api_rule){.table = table, .value = value};
        form->sheets.count += *value != '\0';
        return true;
    }
    if (api_spells(name, "encoding")) {
        form->encoding = *value ? value : form->encoding;
        return !*value || api_check_encoding(value, problem);
    }
    if (api_is_switch(name)) {
        return api_spells(name, "strict")
                   ? take_switch(problem, "strict", value, &form->is_strict)
                   : take_switch(problem, "by_location", value, &form->by_location);
    }
    if (api_spells(name, "format")) {
        const int format =
            *value ? choose(problem, "format", value, formats, API_REQUEST + 1) : (int)form->format;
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

static bool take_file(api_problem *problem, const api_part *part, api_form *form) {
    const api_table_kind table = api_table_named(part->name);
    const api_part **file = table < API_TABLE_COUNT ? &form->files[table] : &form->workbook;
    if (*file) {
        return refuse_twice(problem, table < API_TABLE_COUNT ? api_table_names[table] : "workbook");
    }
    /* A browser sends an empty part for a file that was not chosen. */
    *file = part->value.length > 0 || table == API_DEMAND_TABLE ? part : NULL;
    return true;
}

bool api_read_form(const api_reader *reader, const api_part *parts, size_t count, api_form *form) {
    api_rule *rules = lot_new(reader->arena, 3 * count, sizeof *rules);
    if (!rules) {
        return false;
    }
    *form = (api_form){.format = form->format,
                       .columns.list = rules,
                       .filters.list = rules + count,
                       .sheets.list = rules + 2 * count};
    for (const api_part *part = parts; part < parts + count; part++) {
        if (api_is_file_part(part->name)) {
            if (!take_file(reader->problem, part, form)) {
                return false;
            }
            continue;
        }
        const char *name = clean(reader, api_text_of(part->name), NULL);
        char *value = name ? clean(reader, part->value, part->charset) : NULL;
        if (!value || !take_field(reader->problem, name, value, form)) {
            return false;
        }
    }
    const api_part **demand = &form->files[API_DEMAND_TABLE];
    *demand = *demand && (*demand)->value.length == 0 &&
                      (form->workbook || form->files[API_HISTORY_TABLE])
                  ? NULL
                  : *demand;
    return true;
}
