#include "api/tables/layout/headers.h"

#include <stdlib.h>

#include "api/tables/layout/frame.h"
#include "api/text/decimal.h"
#include "api/text/folding.h"

static bool is_key_in(api_role role, api_scope scope) {
    return role < API_KEY_COUNT && role != API_KEY_ID && api_keys[role].scopes & scope &&
           api_fits_a_cell(&api_keys[role]);
}

bool api_is_item_key(api_role role) { return is_key_in(role, API_IN_ITEM); }

bool api_takes_role(api_table_kind kind, bool wide, api_role role) {
    const bool of_line = is_key_in(role, API_IN_LINE) || role == API_ROLE_DELIVERED ||
                         role == API_ROLE_YEAR || role == API_KEY_LOCATION;
    if (role == API_ROLE_ITEM || role == API_ROLE_IGNORE) {
        return role == API_ROLE_IGNORE || kind != API_SUPPLIERS_TABLE;
    }
    role = role == API_ROLE_PRICE_UNIT ? API_KEY_UNIT_COST : role;
    switch (kind) {
    case API_DEMAND_TABLE:
        return api_is_item_key(role) || (wide ? role == API_KEY_DEMAND : of_line);
    case API_HISTORY_TABLE:
        return api_is_item_key(role) ||
               (wide ? role == API_KEY_DEMAND : of_line && role != API_ROLE_DELIVERED);
    case API_STOCKOUTS_TABLE:
        return is_key_in(role, API_IN_STOCKOUT) || role == API_KEY_LOCATION;
    case API_EVENTS_TABLE:
        return is_key_in(role, API_IN_EVENT) || role == API_KEY_GROUP || role == API_KEY_LOCATION;
    case API_ITEMS_TABLE:
        return api_is_item_key(role);
    case API_STOCK_TABLE:
        return role == API_KEY_QUANTITY || role == API_ROLE_EXPIRES ||
               (api_is_item_key(role) && role != API_KEY_INITIAL_INVENTORY);
    case API_RECEIPTS_TABLE:
        return of_line || role == API_KEY_ID;
    case API_PRICES_TABLE:
        return is_key_in(role, API_IN_TIER | API_IN_BREAKS) || role == API_KEY_SUPPLIER;
    case API_SOURCES_TABLE:
        return is_key_in(role, API_IN_SOURCE) || role == API_KEY_LOCATION;
    default:
        return is_key_in(role, API_IN_SUPPLIER) || role == API_KEY_SUPPLIER;
    }
}

api_role api_role_named(api_table_kind kind, const char *name) {
    api_role role = 0;
    while (role < API_ROLE_COUNT &&
           !(api_spells(name, api_role_name(role)) &&
             (api_takes_role(kind, false, role) || api_takes_role(kind, true, role)))) {
        role++;
    }
    return role;
}

static void count_cell(const char *cell, api_cell_counts *counts) {
    char number[API_CELL_NUMBER_SIZE];
    api_date_cell date;
    const bool is_date = api_read_date_cell(cell, &date);
    const bool is_number = api_read_number_cell(cell, '.', &(bool){false}, number) ||
                           api_read_number_cell(cell, ',', &(bool){false}, number);
    counts->filled++;
    counts->dates += is_date;
    counts->days += is_date && date.span == LOT_DAY;
    counts->texts += !is_number && !is_date && !api_is_missing(cell);
    if (is_number) {
        const double value = strtod(number, NULL);
        const long whole = value > -1e9 && value < 1e9 ? (long)value : 0;
        counts->numbers++;
        counts->zeros += value == 0;
        counts->ones += value == 1;
        counts->negatives += value < 0;
        counts->fractions += whole != 0 && (double)whole != value;
        counts->money += *api_currency_in(cell) != '\0';
        counts->tens += whole > 0 && whole < 1000 && whole % 10 == 0;
        counts->day_numbers += api_day_numbered(cell) > 0;
    }
}

void api_count_cells(api_table *table) {
    size_t full = 0;
    for (size_t row = table->header_row + 1; row < table->grid.row_count && full < table->width;
         row++) {
        const bool is_lone = api_filled_width(table, row) == 1;
        for (api_cursor cell = api_cells_of(table, row); !is_lone && api_next_cell(&cell);) {
            api_cell_counts *counts = &cell.column->cells;
            /* A header may be repeated on each page, and have a rule of dashes below it. */
            if (counts->filled < API_CELLS_COUNTED && *api_unless_null(cell.text) &&
                strcmp(cell.text, cell.column->header) != 0 && strncmp(cell.text, "--", 2) != 0) {
                count_cell(cell.text, counts);
                full += counts->filled == API_CELLS_COUNTED;
            }
        }
    }
}

static bool fits_hint(api_hint hint, bool by_pattern, const api_cell_counts *cells) {
    const bool is_flag =
        cells->dates == 0 && (cells->texts > 0 || cells->zeros + cells->ones == cells->numbers);
    return hint == API_STATUS                         ? is_flag || (by_pattern && cells->dates == 0)
           : hint == API_EXCLUDING_FLAG               ? is_flag
           : hint == API_UNIT || hint == API_CURRENCY ? cells->numbers <= cells->texts
           : hint == API_MONEY                        ? cells->texts <= cells->numbers
                                                      : true;
}

static bool fits_role(api_role role, api_rank rank, const api_cell_counts *cells) {
    const int least = api_is_common(rank) ? 1 : cells->filled / 2 + 1;
    if (api_is_date_role(role)) {
        return cells->dates + (api_is_common(rank) ? cells->numbers : cells->day_numbers) >= least;
    }
    if (role == API_KEY_QUANTITY || role == API_ROLE_DELIVERED) {
        return cells->numbers >= least && (api_is_common(rank) || cells->dates < least);
    }
    const bool is_numeric =
        role == API_ROLE_PRICE_UNIT ||
        (role < API_KEY_COUNT && role != API_KEY_PERIOD && api_keys[role].type <= API_WHOLE);
    return api_is_common(rank) ||
           (cells->filled > 0 && (!is_numeric || cells->numbers == cells->filled));
}

typedef struct {
    api_table_kind kind;
    bool wide;
    const api_cell_counts *cells;
} context;

/* A name whose cells do not fit is still a guess, so that those cells get their errors. */
static bool try_term(const context *c, const api_term *term, bool by_pattern,
                     api_meaning *meaning) {
    const bool is_hint = term->role == API_ROLE_IGNORE;
    const bool fits = !c->cells ? api_is_common(term->rank) || term->role == API_ROLE_ITEM
                      : is_hint ? fits_hint(term->hint, by_pattern, c->cells)
                                : fits_role(term->role, term->rank, c->cells);
    const bool is_guess = c->cells && !is_hint && !meaning->rank &&
                          (api_is_common(term->rank) || c->cells->filled == 0);
    if (fits || is_guess) {
        *meaning = (api_meaning){.role = term->role,
                                 .rank = fits ? term->rank : API_GUESS,
                                 .hint = term->hint,
                                 .factor = term->hint == API_IN_WEEKS    ? 7
                                           : term->hint == API_IN_MONTHS ? 365.0 / 12
                                                                         : 0};
    }
    return fits;
}

static api_meaning look_up(const context *c, const char *word) {
    api_meaning meaning = {.role = API_ROLE_IGNORE};
    for (api_role role = API_KEY_DEMAND + 1; role < API_ROLE_IGNORE; role++) {
        const bool is_rare = role == API_KEY_LOCATION || role >= API_ROLE_DELIVERED;
        /* "date" beside "shipped date" is not thereby the one that is meant. */
        const bool of_line =
            role == API_KEY_DATE || role == API_KEY_PERIOD || role == API_KEY_QUANTITY;
        if (api_spells(word, api_role_name(role)) &&
            (api_takes_role(c->kind, c->wide, role) || api_is_item_key(role)) &&
            try_term(c,
                     &(api_term){.role = role,
                                 .rank = is_rare   ? API_PREFERRED
                                         : of_line ? API_STRONG
                                                   : API_EXACT,
                                 .hint = role == API_KEY_DISCONTINUED ? API_EXCLUDING_FLAG
                                                                      : API_NO_HINT},
                     false, &meaning)) {
            return meaning;
        }
    }
    for (int by_pattern = 0; by_pattern < 2; by_pattern++) {
        for (const api_term *term = api_vocabulary; term->names; term++) {
            if (term->tables >> c->kind & 1 && api_is_named(term, word, by_pattern) &&
                try_term(c, term, by_pattern, &meaning)) {
                return meaning;
            }
        }
    }
    return meaning;
}

/* Beside a header in another script, as in "数量 Qty", the Latin letters count alone. */
static api_meaning read_words(const context *c, api_text text) {
    char word[API_FOLDED_SIZE];
    const api_meaning meaning = look_up(c, api_fold_word(text, word));
    char *end = word;
    const size_t length = strlen(word);
    for (const char *at = word; *at; at++) {
        *end = *at;
        end += !(*at & 0x80);
    }
    *end = '\0';
    return meaning.rank || meaning.hint || strlen(word) == length ? meaning : look_up(c, word);
}

/* "Price per 100" or "Cost/1000". Returns where that begins, or NULL. */
static const char *find_price_unit(const char *header, double *factor) {
    const char *per = strcasestr(header, "per ");
    const char *at = per ? per : strchr(header, '/');
    char *end = NULL;
    const long count = at ? strtol(at + (per ? strlen("per ") : 1), &end, 10) : 0;
    *factor =
        count > 0
            ? 1.0 / (double)(count * (strncmp(end, ",000", 4) == 0 || strncmp(end, ".000", 4) == 0
                                          ? 1000
                                          : 1))
            : 0;
    return count > 0 && count <= 1000000 ? at : NULL;
}

/* What stands in brackets may change the meaning, as "(days)" does for a safety stock. */
/* A unit that is no measure changes what a column holds, unless no table can do without it. */
static api_meaning with_foreign_unit(api_meaning meaning, api_meaning whole) {
    if (meaning.role == API_ROLE_ITEM || meaning.role == API_KEY_DATE) {
        return (api_meaning){.role = meaning.role, .rank = API_PLAUSIBLE, .hint = meaning.hint};
    }
    return whole.hint ? whole : meaning.rank ? (api_meaning){.role = API_ROLE_IGNORE} : meaning;
}

static api_meaning read_with_unit(const context *c, const char *header, api_text unit,
                                  api_meaning whole) {
    char word[API_FOLDED_SIZE];
    api_fold_word(unit, word);
    const bool is_thousands =
        api_spells_one_of(word, "000 000s 1000 1000s k thousands inthousands tsd");
    const bool is_plain = !*word || *word & 0x80 || api_is_word(unit, API_PIECE_WORD) ||
                          api_is_word(unit, API_MEASURE_WORD);
    api_meaning meaning = read_words(c, (api_text){header, (size_t)(unit.text - header)});
    const bool is_quantity = meaning.role == API_KEY_QUANTITY || meaning.role == API_ROLE_DELIVERED;
    if (whole.rank > API_GUESS &&
        (whole.role != meaning.role || whole.hint != meaning.hint || (!is_quantity && !is_plain))) {
        return whole;
    }
    meaning.factor = is_thousands && is_quantity ? 1000 : meaning.factor;
    meaning.is_in_packs = is_quantity && api_is_word(unit, API_PACK_WORD);
    if (!is_plain && !is_quantity) {
        return with_foreign_unit(meaning, whole);
    }
    meaning.rank = is_plain || whole.rank > API_GUESS || meaning.rank < API_PLAUSIBLE
                       ? meaning.rank
                       : API_PLAUSIBLE;
    return meaning.rank || meaning.hint ? meaning : whole;
}

api_meaning api_read_header(api_table_kind kind, bool wide, const char *header,
                            const api_cell_counts *cells) {
    const context c = {kind, wide, cells};
    double factor = 0;
    const char *per = find_price_unit(header, &factor);
    api_meaning meaning =
        read_words(&c, per ? (api_text){header, (size_t)(per - header)} : api_text_of(header));
    if (per && meaning.role == API_KEY_UNIT_COST) {
        return (api_meaning){.role = meaning.role,
                             .rank = meaning.hint ? API_PLAUSIBLE : API_FAIR,
                             .hint = meaning.hint,
                             .factor = factor};
    }
    meaning = per ? read_words(&c, api_text_of(header)) : meaning;
    const char *unit = strpbrk(header, "([");
    if (unit && unit > header) {
        return read_with_unit(&c, header, api_text_of(unit), meaning);
    }
    /* A path, such as "Order Lines/Product". */
    const char *last = strrchr(header, '/');
    api_meaning named = last && !meaning.rank ? read_words(&c, api_text_of(last)) : meaning;
    named.rank = named.role == API_ROLE_ITEM && !meaning.rank ? API_VAGUE : named.rank;
    return named.role == API_ROLE_ITEM ? named : meaning;
}

bool api_could_be(api_table_kind kind, api_role role, const char *header) {
    char word[API_FOLDED_SIZE];
    api_fold_word(api_text_of(header), word);
    const api_term *term = api_vocabulary;
    while (term->names &&
           !(term->role == role && term->tables >> kind & 1 && api_is_named(term, word, true))) {
        term++;
    }
    return term->names != NULL;
}

bool api_rule_names(const api_rule *rule, api_table_kind kind, const char *header) {
    return api_rule_covers(rule, kind) && strcasecmp(rule->value, header) == 0 &&
           api_role_named(kind, rule->name) < API_ROLE_COUNT;
}

bool api_is_total(const char *text) {
    /* Each row's item is asked, so most are ruled out by their first two letters. */
    static const char seconds[32][2] = {['c' % 32] = "e",        ['e' % 32] = {'i', 'r'},
                                        ['g' % 32] = {'e', 'r'}, ['o' % 32] = "v",
                                        ['r' % 32] = {'a', 'e'}, ['s' % 32] = {'o', 'u'},
                                        ['t' % 32] = "o",        ['z' % 32] = "w"};
    const char *allowed = seconds[(unsigned char)*text % 32];
    const int second = *text ? text[1] | 0x20 : 1;
    return (*text & 0x80 || second == allowed[0] || second == allowed[1]) &&
           !strpbrk(text, "0123456789") && api_is_word(api_text_of(text), API_TOTAL_WORD);
}

bool api_mentions_total(const char *text) {
    const char *last = text + strlen(text);
    while (last > text && !strchr(" _", last[-1])) {
        last--;
    }
    char first[API_EXCERPT_SIZE];
    return api_is_total(text) ||
           (last > text &&
            (api_is_total(last) || api_is_total(api_excerpt(text, strcspn(text, " _"), first))));
}
