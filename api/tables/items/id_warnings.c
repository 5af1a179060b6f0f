#include "api/tables/items/id_warnings.h"

#include "api/text/folding.h"

/* Also without the zeros that a spreadsheet takes from a number, or that a data frame adds. */
static const char *likeness_of(const char *name, char out[static API_FOLDED_SIZE]) {
    char *folded = api_fold(api_text_of(name), out);
    char *end = folded + strspn(folded, "0123456789");
    *end = (char)(end > folded && strcmp(end, ".0") == 0 ? '\0' : *end);
    return folded + strspn(folded, "0'");
}

/* Also without ASCII's punctuation, and the dashes, quotes and dots of U+2010 to U+2027. */
static const char *letters_of(const char *name, char out[static API_FOLDED_SIZE]) {
    char *end = api_fold_word(api_text_of(likeness_of(name, (char[API_FOLDED_SIZE]){0})), out);
    for (const char *at = out; *at; at++) {
        if (strncmp(at, "\xE2\x80", 2) == 0 && (unsigned char)at[2] <= 0xA7) {
            at += 2;
        } else {
            *end++ = *at;
        }
    }
    *end = '\0';
    return out;
}

static bool is_apart(unsigned own, unsigned other) {
    return !(own & other) || (!(own & (own - 1)) && own != other);
}

/* Names that differ in punctuation alone are two if the table that lists such names has both. */
static bool differ_in_punctuation(const api_name_list *names, size_t a, size_t b) {
    const api_table_kind list =
        names->role == API_KEY_SUPPLIER ? API_SUPPLIERS_TABLE : API_ITEMS_TABLE;
    char likenesses[2][API_FOLDED_SIZE];
    return !((names->tables[a] & names->tables[b]) >> list & 1) &&
           strcmp(likeness_of(names->index->names[a], likenesses[0]),
                  likeness_of(names->index->names[b], likenesses[1])) != 0;
}

/* A table's names that look like others, and the first such pair. */
typedef struct {
    size_t count, own, other;
} near_misses;

static void find_near_misses(lot_arena *arena, const api_name_list *names, size_t count,
                             bool by_letters, near_misses found[static API_TABLE_COUNT]) {
    api_index likenesses = {.arena = arena};
    size_t *firsts = lot_new(arena, count, sizeof *firsts);
    for (size_t i = 0; firsts && i < count; i++) {
        const size_t known = likenesses.count;
        const size_t number =
            api_number_of(&likenesses, (by_letters ? letters_of : likeness_of)(
                                           names->index->names[i], (char[API_FOLDED_SIZE]){0}));
        if (number >= known) {
            firsts[known] = i;
            continue;
        }
        const bool is_own = is_apart(names->tables[i], names->tables[firsts[number]]);
        const size_t own = is_own ? i : firsts[number];
        near_misses *misses = &found[__builtin_ctz(names->tables[own])];
        if ((is_own || is_apart(names->tables[own], names->tables[i])) &&
            (!by_letters || differ_in_punctuation(names, i, firsts[number])) &&
            misses->count++ == 0) {
            misses->own = own;
            misses->other = is_own ? firsts[number] : i;
        }
    }
}

static void warn_of_unmatched(const api_import *import, const api_table *tables,
                              const api_name_list *names) {
    const size_t count = names->index->count < API_MAX_ITEMS ? names->index->count : API_MAX_ITEMS;
    bool all_agree = true;
    for (size_t i = 1; i < count; i++) {
        all_agree &= names->tables[i] == names->tables[0];
    }
    near_misses found[API_TABLE_COUNT] = {0};
    if (!all_agree) {
        find_near_misses(import->reader.arena, names, count, false, found);
        find_near_misses(import->reader.arena, names, count, true, found);
    }
    for (const api_table *table = tables; table < tables + API_TABLE_COUNT; table++) {
        const size_t own = found[table->kind].own;
        const size_t other = found[table->kind].other;
        if (found[table->kind].count > 0) {
            api_warn(import, API_UNMATCHED_ID, table, API_NO_ROW, table->by_role[names->role],
                     "\"%s\" here is not \"%s\" of the %s table, though it looks like it. There "
                     "are %zu such %ss in all. Write each in one way.",
                     API_SHORT(names->index->names[own]), API_SHORT(names->index->names[other]),
                     api_table_names[__builtin_ctz(names->tables[other] & ~(1U << table->kind))],
                     found[table->kind].count, api_role_name(names->role));
        }
    }
}

/* Two tables that share no item at all most likely name them in different ways. */
static void warn_of_strangers(const api_import *import, const api_table *tables,
                              const api_name_list *names) {
    const api_table *sales =
        tables[API_HISTORY_TABLE].encoding ? &tables[API_HISTORY_TABLE] : api_sales_table(tables);
    for (const api_table *table = tables; table < tables + API_TABLE_COUNT; table++) {
        size_t own = 0;
        size_t shared = 0;
        size_t sold = 0;
        for (size_t i = 0; table->encoding && table != sales && i < names->index->count; i++) {
            own += names->tables[i] >> table->kind & 1;
            sold += names->tables[i] >> sales->kind & 1;
            shared += names->tables[i] >> table->kind & names->tables[i] >> sales->kind & 1;
        }
        if (shared == 0 && own > 1 && sold > 1) {
            api_warn(import, API_UNMATCHED_ID, table, API_NO_ROW, table->by_role[names->role],
                     "None of these %zu %ss is in the %s table. Check that both tables name them "
                     "by the same kind of id.",
                     own, api_role_name(names->role), api_table_names[sales->kind]);
        }
    }
}

void api_warn_of_ids(const api_import *import, const api_table tables[static API_TABLE_COUNT],
                     const api_name_list *names) {
    const size_t warned = import->warnings->count;
    warn_of_unmatched(import, tables, names);
    if (import->warnings->count == warned && names->index->count <= API_MAX_ITEMS &&
        names->role != API_KEY_SUPPLIER) {
        warn_of_strangers(import, tables, names);
    }
}
