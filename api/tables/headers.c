#include "api/tables/headers.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static bool is_key_in(api_role role, api_scope scope) {
    return role < API_KEY_COUNT && role != API_KEY_ID && api_keys[role].scopes & scope &&
           api_fits_a_cell(&api_keys[role]);
}

bool api_takes_role(api_table_kind kind, bool wide, api_role role) {
    const bool of_line = is_key_in(role, API_IN_LINE);
    if (role == API_ROLE_ITEM || role == API_ROLE_IGNORE) {
        return role == API_ROLE_IGNORE || kind != API_SUPPLIERS_TABLE;
    }
    switch (kind) {
    case API_DEMAND_TABLE:
        return wide ? role == API_KEY_DEMAND || is_key_in(role, API_IN_ITEM) : of_line;
    case API_ITEMS_TABLE:
        return is_key_in(role, API_IN_ITEM);
    case API_STOCK_TABLE:
        return role == API_KEY_QUANTITY || role == API_ROLE_EXPIRES;
    case API_RECEIPTS_TABLE:
        return of_line || role == API_KEY_ID;
    case API_PRICES_TABLE:
        return is_key_in(role, API_IN_TIER | API_IN_BREAKS) || role == API_KEY_SUPPLIER;
    case API_SOURCES_TABLE:
        return is_key_in(role, API_IN_SOURCE);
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

/* Names that mean a role only in a table. The others are in the key's row. */
static const struct {
    api_role role;
    api_table_kind kind; /* API_TABLE_COUNT for any */
    const char *names;
} names_in_tables[] = {
    {API_ROLE_ITEM, API_TABLE_COUNT,
     "sku stock_code item_id item_code item_no item_nr item_number product_id product_code "
     "product_no product_number "
     "part_id part_no part_number article_id article_no article_number material_no material_number "
     "matnr artikel_nr artikelnummer | "
     "product part article material artikel produit"},
    {API_ROLE_EXPIRES, API_TABLE_COUNT,
     "expiry expiry_date expiration expiration_date expires_on exp_date best_before use_by mhd"},
    {API_KEY_QUANTITY, API_STOCK_TABLE,
     "on_hand qty_on_hand quantity_on_hand on_hand_qty stock_on_hand units_in_stock in_stock stock "
     "inventory bestand menge | units"},
    {API_KEY_QUANTITY, API_DEMAND_TABLE,
     "demand forecast units_sold menge bedarf quantit cantidad | units sales sold"},
    {API_KEY_QUANTITY, API_RECEIPTS_TABLE,
     "units_on_order on_order menge quantit cantidad | units"},
    {API_KEY_DATE, API_TABLE_COUNT,
     "due need_by needed_by required_by timestamp date_time eta termin liefertermin fecha | day"},
    {API_KEY_PERIOD, API_TABLE_COUNT, "| week month"},
    {API_KEY_ID, API_RECEIPTS_TABLE,
     "po po_no po_number po_id purchase_order order_id order_no order_number | order reference"},
    {API_KEY_SUPPLIER, API_SUPPLIERS_TABLE, "| id"},
    {API_KEY_FIXED_COST, API_SUPPLIERS_TABLE, "delivery_cost cost_per_delivery"},
};

static api_match match_names(const char *word, const char *names) {
    const char *less_sure = names ? strchr(names, '|') : NULL;
    return api_spells_one_of(word, less_sure) ? API_WEAK_MATCH
           : api_spells_one_of(word, names)   ? API_STRONG_MATCH
                                              : API_NO_MATCH;
}

static bool has_at_an_end(const char *word, const char *part) {
    const size_t length = strlen(word);
    return length >= strlen(part) && (strncmp(word, part, strlen(part)) == 0 ||
                                      strcmp(word + length - strlen(part), part) == 0);
}

/* requiredDate and QtyShipped could be the date and the quantity, whatever else they say. */
static bool could_be(api_role role, const char *word) {
    return role == API_KEY_DATE ? (has_at_an_end(word, "date") && !strstr(word, "update")) ||
                                      has_at_an_end(word, "datum")
           : role == API_KEY_QUANTITY
               ? (has_at_an_end(word, "qty") || has_at_an_end(word, "quantity")) &&
                     !strstr(word, "yper") &&
                     !api_spells_one_of(word, api_keys[API_KEY_MIN_ORDER].other_names) &&
                     !strstr(word, "hand")
               : false;
}

static api_match match_role(api_table_kind kind, api_role role, const char *word) {
    if (api_spells(word, api_role_name(role))) {
        return API_EXACT_MATCH;
    }
    for (size_t i = 0; i < sizeof names_in_tables / sizeof *names_in_tables; i++) {
        const bool applies =
            names_in_tables[i].role == role &&
            (names_in_tables[i].kind == kind || names_in_tables[i].kind == API_TABLE_COUNT);
        if (applies && match_names(word, names_in_tables[i].names)) {
            return match_names(word, names_in_tables[i].names);
        }
    }
    if (role == API_ROLE_ITEM) {
        return api_spells_one_of(word, "id code") ? API_WEAK_MATCH : API_NO_MATCH;
    }
    return could_be(role, word) ? API_STRONG_MATCH
           : role < API_KEY_COUNT && role != API_KEY_ID
               ? match_names(word, api_keys[role].other_names)
               : API_NO_MATCH;
}

enum { LONGEST_WORD = 47 };

/* The ASCII letters and digits, in lower case. Empty if there are too many for any name. */
static const char *word_of(const char *text, size_t length, char word[static LONGEST_WORD + 1]) {
    size_t used = 0;
    for (size_t i = 0; i < length && used < LONGEST_WORD; i++) {
        if (isalnum((unsigned char)text[i])) {
            word[used++] = (char)tolower((unsigned char)text[i]);
        }
    }
    word[used < LONGEST_WORD ? used : 0] = '\0';
    return word;
}

api_role api_match_header(api_table_kind kind, bool wide, const char *header, api_match *match) {
    char word[LONGEST_WORD + 1];
    /* A unit in brackets is dropped only if it cannot change the meaning, as "(weeks)" could. */
    const size_t before = strcspn(header, "([");
    const bool has_unit = api_spells_one_of(word_of(header + before, strlen(header + before), word),
                                            "pcs ea units stk eur usd gbp chf");
    word_of(header, has_unit ? before : strlen(header), word);
    api_role best = API_ROLE_IGNORE;
    *match = API_NO_MATCH;
    for (api_role role = API_KEY_DEMAND + 1; *word && role < API_ROLE_IGNORE; role++) {
        const api_match found =
            api_takes_role(kind, wide, role) ? match_role(kind, role, word) : API_NO_MATCH;
        if (found > *match) {
            *match = found;
            best = role;
        }
    }
    return best;
}

bool api_rule_names(const api_column_rule *rule, api_table_kind kind, const char *header) {
    return (rule->table == kind || rule->table == API_TABLE_COUNT) &&
           strcasecmp(rule->header, header) == 0 &&
           api_role_named(kind, rule->role) < API_ROLE_COUNT;
}

static bool is_total_word(const char *text, size_t length) {
    char word[LONGEST_WORD + 1];
    return api_spells_one_of(word_of(text, length, word),
                             "total totals grand_total sub_total sum summe gesamt gesamtsumme "
                             "gesamtergebnis ergebnis totaal totale total_gnral");
}

bool api_is_total(const char *text) {
    /* Each row's item is asked, so most are ruled out by their first two letters. */
    const int first = *text | 0x20;
    const int second = *text ? text[1] | 0x20 : 0;
    return ((first == 't' && second == 'o') || (first == 's' && second == 'u') || first == 'g' ||
            (first == 'e' && second == 'r')) &&
           is_total_word(text, strlen(text));
}

bool api_mentions_total(const char *text) {
    const char *last = text + strlen(text);
    while (last > text && !strchr(" _", last[-1])) {
        last--;
    }
    return api_is_total(text) || api_is_total(last) || is_total_word(text, strcspn(text, " _"));
}
