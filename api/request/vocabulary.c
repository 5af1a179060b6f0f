#include "api/request/vocabulary.h"

#include "api/text/folding.h"

enum {
    DEMAND = 1 << API_DEMAND_TABLE,
    ITEMS = 1 << API_ITEMS_TABLE,
    STOCK = 1 << API_STOCK_TABLE,
    RECEIPTS = 1 << API_RECEIPTS_TABLE,
    PRICES = 1 << API_PRICES_TABLE,
    SOURCES = 1 << API_SOURCES_TABLE,
    SUPPLIERS = 1 << API_SUPPLIERS_TABLE,
    HISTORY = 1 << API_HISTORY_TABLE,
    STOCKOUTS = 1 << API_STOCKOUTS_TABLE,
    EVENTS = 1 << API_EVENTS_TABLE,
    SALES = DEMAND | HISTORY,
    ORDERS = DEMAND | RECEIPTS,
    LINES = SALES | RECEIPTS,
    TERMS = ITEMS | PRICES | SOURCES | SUPPLIERS,
    ALL = (1 << API_TABLE_COUNT) - 1,
};

#define KEY(key, rank, hint, tables, names)                                                        \
    { API_KEY_##key, API_##rank, API_##hint, tables, names }
#define ROLE(role, rank, hint, tables, names)                                                      \
    { API_ROLE_##role, API_##rank, API_##hint, tables, names }
#define HINT(hint, tables, names)                                                                  \
    { API_ROLE_IGNORE, API_NO_MATCH, API_##hint, tables, names }

/* Whole names go before patterns, and among either the first term holds. */
const api_term api_vocabulary[] = {
    /* What shows a column to be something else, whatever more its header says. */
    HINT(HARMLESS, ALL,
         "*weight* *gewicht* *poids* peso* *comment* *remark* bemerkung* note notes *email* "
         "*phone* *address* customer*lead* sales_lead* *update* *modified* *percent* margin*"),
    HINT(HARMLESS, HISTORY, "closed *completed erledigt *open_q* *outstanding* *remain*"),
    HINT(HARMLESS, STOCKOUTS | EVENTS, "days* *days duration reason*"),
    HINT(HARMLESS, EVENTS, "item_name product_name part_name item_description product_description"),
    HINT(STATUS, ALL,
         "*status* state active enabled published approved confirmed released open stage "
         "stock_type stock_category disposition condition statut etat estado situacao stato stan "
         "bestandsart статус состояние"),
    HINT(EXCLUDING_FLAG, ALL,
         "cancel* *cancelled *canceled closed *completed void* delet* discontinu* obsolete "
         "inactive archived blocked on_hold hold draft *rejection* storn* gesperrt erledigt losch* "
         "annul* anulad*"),
    HINT(CURRENCY, ALL, "*currency* curr crcy ccy *wahrung devise moneda moeda valuta"),
    HINT(UNIT, ALL,
         "*uom* *unit_of_measure* unit units* *unit um bun oun me bme *einheit unite unidad "
         "unidade unita eenheid jm ед_изм"),
    HINT(REORDER_LEVEL, ALL & ~PRICES,
         "reorder* rop order_point min minimum min_level min_stock* minimum_stock* stock_min* "
         "meldebestand mindestbestand point_de_commande punto_de_*"),
    HINT(PAST_DUE, SALES | ITEMS | STOCK,
         "*past_due* *overdue* backlog* *arrears* ruckstand* retard atrasado"),
    HINT(ON_ORDER, ITEMS | STOCK,
         "*on_order* *on_purch* *on_po *incoming* *in_transit* *ordered* open_po* bestellt* "
         "bestellbestand en_commande"),
    HINT(NOT_FREE, ITEMS | STOCK,
         "*reserv* *allocat* *committed* *on_sales* *outgoing* unavailable *blocked* *quarantin* "
         "*inspection* *quality* *damaged* restricted* *backorder* *sperr*"),
    ROLE(YEAR, FAIR, NO_HINT, LINES,
         "yr fiscal_year calendar_year fy jahr annee ano anno jaar rok год"),
    HINT(SUMMARY, ALL, "average* avg* mean ytd* *last_year* *prior_year* *previous_year* vorjahr*"),

    ROLE(ITEM, STRONG, NO_HINT, ALL,
         "sku stock_code item_id item_code item_no item_nr item_number product_id product_code "
         "product_no product_number part_id part_no part_number article_id article_no "
         "article_number material_no material_number matnr artikel_nr artikelnummer"),
    ROLE(ITEM, WEAK, NO_HINT, ALL, "product part article material artikel produit"),
    HINT(HARMLESS, ALL,
         "supplier_sku vendor_sku supplier_part* vendor_part* supplier_item* vendor_item* "
         "manufacturer* mfr* mpn"),
    ROLE(ITEM, PLAUSIBLE, NO_HINT, ALL,
         "*sku internal_reference default_code material_code material_id materialnummer part_code "
         "article_code art_nr stock_item inventory_id code_article articulo producto articolo "
         "prodotto artigo produto artikelcode indeks towar артикул товар номенклатура"),
    KEY(SUPPLIER, WEAK, NO_HINT, SUPPLIERS, "id"),
    ROLE(ITEM, VAGUE, NO_HINT, ALL, "id code codigo codice код"),
    ROLE(ITEM, GUESS, NO_HINT, ITEMS | STOCK, "no number nr nummer ref reference referencia"),
    ROLE(ITEM, GUESS, BARCODE, ALL,
         "*barcode ean* gtin upc isbn asin variant variant_id variant_code"),

    KEY(NAME, STRONG, NO_HINT, EVENTS,
        "event event_name promotion promotion_name promo campaign holiday aktion"),
    KEY(NAME, STRONG, NO_HINT, ALL, "item_name product_name part_name"),
    KEY(NAME, WEAK, NO_HINT, ALL, "description item_description product_description bezeichnung"),
    KEY(NAME, PLAUSIBLE, NO_HINT, ALL,
        "title product_title lineitem_name display_name *description* desc short_text *kurztext "
        "*bezeichnung designation libelle descripcion descrizione descricao omschrijving nazwa "
        "наименование"),
    KEY(LOCATION, GOOD, NO_HINT, ALL,
        "warehouse warehouse_id warehouse_code warehouse_no warehouse_name whse wh site site_id "
        "site_code store store_id store_no store_code store_name shop branch plant plnt depot "
        "facility dc location_id location_code location_name werk lager filiale standort entrepot "
        "magasin almacen tienda magazzino armazem loja magazijn magazyn склад"),
    KEY(LOCATION, PLAUSIBLE, NO_HINT, ALL, "storage_location sloc lagerort stock_location loc"),

    KEY(ID, STRONG, NO_HINT, RECEIPTS,
        "po po_no po_number po_id purchase_order order_id order_no order_number"),
    KEY(ID, WEAK, NO_HINT, RECEIPTS, "order reference"),
    KEY(ID, PLAUSIBLE, NO_HINT, RECEIPTS,
        "purchasing_doc* purchase_order_* order_reference document_no bestellnummer bestellung "
        "einkaufsbeleg"),
    KEY(SUPPLIER, STRONG, NO_HINT, ALL,
        "supplier_id supplier_code supplier_no vendor vendor_id vendor_code vendor_no "
        "default_supplier lieferant fournisseur"),
    KEY(SUPPLIER, WEAK, NO_HINT, ALL, "supplier_name vendor_name"),
    KEY(SUPPLIER, PLAUSIBLE, NO_HINT, ALL,
        "preferred_vendor preferred_supplier primary_vendor primary_supplier main_supplier "
        "proveedor fornitore fornecedor leverancier dostawca поставщик"),

    HINT(NO_HINT, ALL, "safety*lead*"),
    KEY(LEAD_TIME_SD_DAYS, FAIR, NO_HINT, ALL, "*lead*dev*day* *lead*time_sd*day*"),
    KEY(LEAD_TIME_DAYS, STRONG, NO_HINT, ALL, "lead_time_in_days lead_days"),
    KEY(LEAD_TIME_WORKING_DAYS, STRONG, NO_HINT, ALL,
        "lead_time_work_days lead_time_business_days"),
    KEY(LEAD_TIME_WORKING_DAYS, FAIR, NO_HINT, ALL,
        "*lead*work* *lead*business* lieferzeit*werktag* lieferzeit*arbeitstag*"),
    KEY(LEAD_TIME_DAYS, FAIR, IN_WEEKS, ALL,
        "*lead*week* *lead*wk* lt_weeks lt_wks lieferzeit*woche* delai*semaine* plazo*semana* "
        "levertijd*weken"),
    KEY(LEAD_TIME_DAYS, FAIR, IN_MONTHS, ALL,
        "*lead*month* lieferzeit*monat* delai*mois plazo*meses"),
    KEY(LEAD_TIME_DAYS, FAIR, NO_HINT, ALL,
        "*lead*day* lt_days delivery_days planned_deliv*time planlieferzeit lieferzeit*tag* "
        "delai*jour* plazo*dias levertijd*dagen"),
    KEY(LEAD_TIME_DAYS, GUESS, NO_HINT, ALL,
        "*lead_time delivery_time lieferzeit wiederbeschaffungszeit delai* plazo* levertijd"),
    KEY(FIXED_COST, STRONG, NO_HINT, SUPPLIERS, "delivery_cost cost_per_delivery"),
    KEY(FIXED_COST, STRONG, NO_HINT, ALL, "setup_cost order_cost ordering_cost cost_per_order"),
    KEY(FIXED_COST, FAIR, NO_HINT, SUPPLIERS,
        "freight freight_cost shipping_cost delivery_fee fracht frachtkosten"),
    KEY(HOLDING_COST, STRONG, NO_HINT, ALL, "carrying_cost"),
    KEY(ANNUAL_CARRYING_RATE, STRONG, NO_HINT, ALL, "annual_holding_rate"),
    KEY(SAFETY_STOCK, STRONG, NO_HINT, ALL, "safety_stock_qty buffer_stock sicherheitsbestand"),
    KEY(SAFETY_STOCK, FAIR, NO_HINT, ALL,
        "safety_stock_quantity safety_stock_level stock_de_securite stock_de_seguridad"),
    KEY(MIN_ORDER, STRONG, NO_HINT, ALL,
        "moq min_order_qty min_order_quantity minimum_order minimum_order_qty "
        "minimum_order_quantity"),
    KEY(MIN_ORDER, FAIR, NO_HINT, ALL,
        "min_lot_size minimum_lot_size mindestbestellmenge mindestmenge"),
    KEY(ORDER_MULTIPLE, STRONG, NO_HINT, ALL,
        "pack_size case_pack case_size pack_qty pack multiple rounding_value"),
    KEY(ORDER_MULTIPLE, FAIR, NO_HINT, ALL,
        "multiple_quantity units_per_case case_qty rundungswert vpe"),
    KEY(MAX_ORDER, STRONG, NO_HINT, ALL,
        "max_order_qty max_order_quantity maximum_order maximum_order_qty maximum_order_quantity "
        "max_lot_size"),
    KEY(MAX_INVENTORY, STRONG, NO_HINT, ALL, "max_stock maximum_stock maximum_inventory"),
    KEY(MIN_VALUE, STRONG, NO_HINT, ALL, "min_order_value minimum_order_value minimum_value mov"),
    KEY(MIN_VALUE, FAIR, NO_HINT, SUPPLIERS, "min*order_amount mindestbestellwert"),
    KEY(FROM, STRONG, NO_HINT, PRICES,
        "from_qty from_quantity min_qty min_quantity break_qty break_quantity"),
    KEY(FROM, WEAK, NO_HINT, PRICES, "quantity qty"),
    KEY(FROM, PLAUSIBLE, NO_HINT, PRICES,
        "minimum_quantity minimum_qty scale_quantity ab ab_menge staffelmenge"),

    ROLE(PRICE_UNIT, FAIR, NO_HINT, ALL,
         "per price_per price_qty price_quantity price_basis pricing_unit preiseinheit pe"),
    HINT(MONEY, SALES | RECEIPTS | STOCK | ITEMS,
         "*amount* *value* *revenue* *turnover* *total_cost *total_price line_total *umsatz* *wert "
         "*betrag montant importe"),
    HINT(MONEY, ALL,
         "sell* sale*price* retail* msrp rrp *compare_at* verkauf* vk* prix_de_vente precio*venta"),
    KEY(UNIT_COST, STRONG, NO_HINT, ALL, "purchase_price cost_price standard_cost"),
    KEY(UNIT_COST, GOOD, NO_HINT, ALL, "cost"),
    KEY(UNIT_COST, FAIR, NO_HINT, ALL,
        "purchase_cost buy_price buying_price cost_per_item cost_per_unit item_cost std_cost "
        "last_cost last_direct_cost direct_unit_cost average_cost avg_cost landed_cost "
        "supplier_price vendor_price last_purchase_price moving_average_price einkaufspreis ek "
        "ek_preis prix_d_achat cout costo coste custo inkoopprijs"),
    KEY(UNIT_COST, WEAK, PRICE, ALL, "unit_price price preis prix"),
    KEY(UNIT_COST, PLAUSIBLE, PRICE, PRICES | SOURCES,
        "*price precio prezzo preco prijs cena цена"),
    HINT(MONEY, LINES,
         "*price* *preis* prix* precio* prezzo* preco* *prijs discount* *discount tax* vat* *total "
         "rabatt mwst shipping freight"),
    HINT(MONEY, ITEMS | STOCK, "list_price variant_price"),

    ROLE(
        EXPIRES, STRONG, NO_HINT, STOCK,
        "expiry expiry_date expiration expiration_date expires_on exp_date best_before use_by mhd"),
    ROLE(EXPIRES, FAIR, NO_HINT, STOCK,
         "*expir* best_before* use_by* sled* bbd verfall* *peremption dlc *caducidad *scadenza "
         "validade tht"),
    HINT(HARMLESS, STOCK | TERMS,
         "last* *created* *creation* receipt_date received* date_received"),
    KEY(FROM_DAY, FAIR, NO_HINT, STOCKOUTS | EVENTS, "start* from* *from begin* first* since von"),
    KEY(TO_DAY, FAIR, NO_HINT, STOCKOUTS | EVENTS,
        "end* to_date date_to valid_to until* last* through bis"),
    KEY(FACTOR, FAIR, NO_HINT, EVENTS, "multiplier faktor facteur"),
    KEY(DATE, PREFERRED, NO_HINT, HISTORY,
        "order_date date_order* sale*date sold* invoice_date billing_date posting_date "
        "transaction_date *created* auftragsdatum rechnungsdatum belegdatum"),
    KEY(DATE, PLAUSIBLE, NO_HINT, HISTORY, "shipped* delivered* fulfilled* required*"),
    KEY(DATE, PREFERRED, NO_HINT, ORDERS,
        "due due_date* date_due *due_date need* required* date_required request* promise* "
        "expected* eta *arrival* *delivery_date deliv_date delivery scheduled* planned* confirmed* "
        "receipt_date commitment_date *termin lieferdatum bedarfsdatum *livraison echeance "
        "*entrega *consegna leverdatum"),
    KEY(DATE, FAIR, ORDER_DATE, ORDERS,
        "order_date date_order* ordered* po_date doc_date document_date invoice_date posting_date "
        "entry_date *created* *creation* bestelldatum auftragsdatum belegdatum besteldatum "
        "date*commande fecha*pedido data*ordine"),
    KEY(DATE, PLAUSIBLE, CLOSING_DATE, ORDERS,
        "shipped* date_shipped delivered* received* date_received fulfilled* actual*"),
    HINT(HARMLESS, LINES, "paid* payment* days* *days"),
    KEY(DATE, STRONG, NO_HINT, ALL,
        "due need_by needed_by required_by timestamp date_time eta termin liefertermin fecha date* "
        "*date datum* *datum"),
    KEY(DATE, WEAK, NO_HINT, LINES, "day"),
    KEY(PERIOD, WEAK, NO_HINT, LINES, "week month"),
    KEY(PERIOD, VAGUE, NO_HINT, LINES,
        "week_n* iso_week calendar_week wk cw kw woche semaine semana settimana month_n* monat "
        "mois mes mese maand quarter"),

    KEY(QUANTITY, PREFERRED, NET, ORDERS,
        "open *open_q* open_order_q* qty_open quantity_open *outstanding* *remain* balance_q* "
        "qty_balance qty_due quantity_due due_q* *to_deliver *to_be_* *to_receive *to_ship "
        "*unfulfilled* *undelivered* *unshipped* *unreceived* *not_shipped* *not_delivered* "
        "*not_received* *offen* rest restmenge reste* *restante *pendiente *pendente *residu* "
        "openstaand*"),
    ROLE(
        DELIVERED, FAIR, NO_HINT, ORDERS,
        "*received* *delivered* *shipped* *fulfilled* rcvd* *rcvd recd *geliefert* *livre *livree "
        "*recu *recue *recibid* *entregad* *entregue *consegnat* *ricevut* *geleverd* *ontvangen*"),
    KEY(QUANTITY, PREFERRED, NO_HINT, STOCK, "*on_hand* *in_hand* soh physical*"),
    KEY(QUANTITY, STRONG, NO_HINT, STOCK, "units_in_stock in_stock stock inventory bestand menge"),
    KEY(QUANTITY, FAIR, NET, STOCK, "unrestricted* frei_verwendbar"),
    KEY(QUANTITY, PLAUSIBLE, NET, STOCK,
        "available free free_stock free_to_use* verfugbar disponible"),
    KEY(QUANTITY, PLAUSIBLE, NO_HINT, STOCK,
        "current_stock stock_level closing_stock balance lagerbestand existencia* giacenza estoque "
        "voorraad остаток"),
    KEY(INITIAL_INVENTORY, STRONG, NO_HINT, ALL & ~STOCK,
        "on_hand qty_on_hand quantity_on_hand on_hand_qty stock_on_hand units_in_stock in_stock "
        "opening_stock current_stock"),
    KEY(INITIAL_INVENTORY, WEAK, NO_HINT, ALL & ~STOCK, "stock inventory bestand"),
    KEY(INITIAL_INVENTORY, PLAUSIBLE, NO_HINT, ALL & ~STOCK,
        "*on_hand* *in_hand* soh stock_qty stock_level *inventory_qty lagerbestand"),
    KEY(QUANTITY, STRONG, NO_HINT, SALES, "demand forecast units_sold bedarf"),
    KEY(QUANTITY, STRONG, NO_HINT, RECEIPTS, "units_on_order on_order"),
    KEY(QUANTITY, STRONG, NO_HINT, LINES, "menge quantite cantidad"),
    KEY(QUANTITY, WEAK, MONEY, SALES, "sales"),
    KEY(QUANTITY, WEAK, NO_HINT, SALES, "sold"),
    KEY(QUANTITY, WEAK, NO_HINT, LINES | STOCK, "units"),
    HINT(HARMLESS, LINES | STOCK, "qty_per* quantity_per*"),
    KEY(QUANTITY, FAIR, NO_HINT, HISTORY,
        "*shipped* *delivered* *invoiced* *billed* absatz verkauft"),
    KEY(QUANTITY, PLAUSIBLE, MONEY, ORDERS, "*invoiced* *billed*"),
    KEY(QUANTITY, STRONG, NO_HINT, LINES | STOCK, "qty qty* *qty quantity* *quantity"),
    KEY(QUANTITY, PLAUSIBLE, NO_HINT, LINES | STOCK,
        "*ordered pcs pieces *menge bestellt anzahl stuck quantit* qte cantidad* qta quantidade "
        "qtd aantal antal ilosc mnozstvi количество кол_во"),
    KEY(DEMAND, NO_MATCH, NO_HINT, 0, "forecast"),
    KEY(ID, NO_MATCH, NO_HINT, 0, "sku"),

    HINT(HARMLESS, ALL,
         "*name customer* cust* client* *kunde* klant* sold_to* ship_to* shipping* billing* buyer "
         "planner sales_rep* salesperson user* *contact* company country* region city *zip* "
         "postal* province territory channel *category* *group* family brand class abc* department "
         "vendor* supplier* text tags handle image* url length width height volume *grams "
         "dimensions quantity_per_unit priority project lot* batch* charge serial* bin* shelf "
         "aisle rack line line_no line_number line_id pos position row index unnamed* so order "
         "order_no order_nr order_id order_number order_ref* order_line* sales_order* sales_doc* "
         "*detail_id invoice* document* doc_no transaction* receipt_no po po_no po_number po_line "
         "ref reference auftrag* beleg* rechnung* land pays pais nom nombre nome naam"),
    HINT(HARMLESS, TERMS | STOCK,
         "colour color size tax* vat* hs_code tariff* origin payment* incoterm* website fax "
         "option*"),
    HINT(HARMLESS, ITEMS | SUPPLIERS, "*type"),

    HINT(TOTAL_WORD, 0,
         "total totals grand_total sub_total sum summe gesamt gesamtsumme gesamtergebnis ergebnis "
         "totaal totale total_general sous_total subtotaal subtotale total_geral zwischensumme "
         "eindtotaal result overall_result summa suma razem celkem toplam итого всего 合計 合计 "
         "总计 小計"),
    HINT(OPEN_WORD, 0,
         "open confirmed released approved active firm ordered sales_order purchase_order "
         "unfulfilled available unrestricted ok good in_stock offen bestatigt freigegeben frei "
         "aktiv ouvert ouverte confirme confirmee abierto confirmado aperto confermato aberto "
         "bevestigd"),
    HINT(CLOSED_WORD, 0,
         "closed complete completed done delivered shipped received invoiced billed fulfilled paid "
         "posted geliefert erledigt abgeschlossen livre livree cloture cerrado entregado chiuso "
         "evaso fechado entregue geleverd"),
    HINT(VOID_WORD, 0,
         "cancel* void* draft* quote quotation* rejected deleted refunded *blocked* on_hold hold "
         "*quarantin* damaged defect* *scrap* expired *inspection* qc *transit obsolete "
         "discontinued inactive storn* *sperr* entwurf angebot annul* anulad* brouillon devis "
         "bloque* borrador bloccato geannuleerd anulowan* отмен* брак"),
    HINT(YES_WORD, 0, "true yes y 1 x wahr ja oui si sim"),
    HINT(NO_WORD, 0, "false no n 0 00 000 0000 falsch nein non nee nao"),
    HINT(PIECE_WORD, 0, "ea each pc pcs pce piece pieces unit units un st stk stuck pz ud uds"),
    HINT(MEASURE_WORD, 0,
         "kg g t lb lbs l m m2 m3 eur usd gbp chf cad aud sek nok dkk pln czk jpy cny inr net "
         "base*"),
    HINT(PACK_WORD, 0, "case* cs box* carton* ctn* pack* pallet* dozen* dz karton*"),
    HINT(DAY_WORD, 0, "d day tag jour dia giorno dag"),
    HINT(WEEK_WORD, 0, "w wk week weeks cw kw woche sem semaine semana settimana"),
    HINT(MONTH_WORD, 0, "m mo mth month months monat mois mes mese maand"),
    HINT(QUARTER_WORD, 0, "q qtr quarter quartal trimestre"),
    {0},
};

static bool matches(const char *name, const char *word) {
    for (; (unsigned char)*name > ' '; name++) {
        if (*name == '*') {
            while (!matches(name + 1, word)) {
                if (!*word++) {
                    return false;
                }
            }
            return true;
        }
        if (*name != '_' && *name != *word++) {
            return false;
        }
    }
    return !*word;
}

bool api_is_named(const api_term *term, const char *word, bool by_pattern) {
    for (const char *name = term->names; *word && *name; name += *name == ' ') {
        const char *end = strchrnul(name, ' ');
        if ((*name == *word || *name == '*') &&
            (memchr(name, '*', (size_t)(end - name)) != NULL) == by_pattern &&
            matches(name, word)) {
            return true;
        }
        name = end;
    }
    return false;
}

bool api_is_word(api_text text, api_hint hint) {
    char word[API_FOLDED_SIZE];
    api_fold_word(text, word);
    const api_term *term = api_vocabulary;
    while (term->hint != hint) {
        term++;
    }
    return api_is_named(term, word, false) || api_is_named(term, word, true);
}

bool api_is_other_name(const char *text, api_key key) {
    char word[API_FOLDED_SIZE];
    api_fold_word(api_text_of(text), word);
    const api_term *term = api_vocabulary;
    while (term->names &&
           !(term->role == key && term->hint != API_IN_WEEKS && api_is_named(term, word, false))) {
        term++;
    }
    return term->names != NULL;
}
