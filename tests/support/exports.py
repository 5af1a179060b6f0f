"""Small tables in the shapes that ERPs export, in the form of cases/tables.json.

The right orders follow from arithmetic: with these costs every need is ordered in its own period.
`warns` is the code that must be among the warnings."""
COSTS = {"fixed_cost": 1, "holding_cost": 1}
WEEKLY = {**COSTS, "start": "2027-03-01", "period": "week"}
DEMAND = "SKU,Date,Qty\nA,2027-03-01,10\nA,2027-03-15,20\n"
CASES = []


def case(name, orders, fields=WEEKLY, **keys):
    """`orders` is a text such as "A 03-01 10, B 2 5", or None."""
    def read(item, when, quantity):
        return [item.replace("_", " "),
                int(when) if when.isdigit() else when if len(when) > 5 else f"2027-{when}",
                float(quantity)]

    tables = {key: keys.pop(key) for key in
              ("demand", "items", "stock", "receipts", "prices", "sources", "suppliers")
              if key in keys}
    CASES.append({"name": name, "tables": {"demand": DEMAND, **tables}, "fields": fields, **keys,
                  **({} if orders is None else
                     {"orders": [read(*order.split()) for order in orders.split(",") if order]})})


def quiet(name, orders, fields=WEEKLY, **keys):
    case(name, orders, fields, quiet=True, **keys)


def weekly(**fields):
    return {**WEEKLY, **fields}


BOTH = "A 03-01 10, A 03-15 20"
MONTHS = "A 03-01 1, A 04-01 2, A 05-01 3"

# Periods
for headers in ["mrt-27,apr-27,mei-27", "mar-27,apr-27,mag-27", "mar/2027,abr/2027,mai/2027",
                "März 2027,April 2027,Mai 2027", "marzo de 2027,abril de 2027,mayo de 2027",
                "Forecast Mar 2027,Forecast Apr 2027,Forecast May 2027", "03.2027,04.2027,05.2027",
                "2027M03,2027M04,2027M05", "46447,46478,46508",
                "Mar 2027 Qty,Apr 2027 Qty,May 2027 Qty"]:
    quiet(headers, MONTHS, COSTS, demand=f"SKU,{headers}\nA,1,2,3\n")
for headers in ["W9,W10,W11", "KW 09/2027,KW 10/2027,KW 11/2027", "202709,202710,202711",
                "Week 1,Week 2,Week 3", "W0,W1,W2", "Mar 1,Mar 8,Mar 15", "Mar-01,Mar-08,Mar-15"]:
    quiet(headers, "A 03-01 1, A 03-08 2, A 03-15 3", demand=f"SKU,{headers}\nA,1,2,3\n")
quiet("months in falling order", MONTHS, COSTS, demand="SKU,2027-05,2027-04,2027-03\nA,3,2,1\n")
quiet("months sorted by name", MONTHS, {**COSTS, "start": "2027-03-01"},
      demand="SKU,Apr,Mar,May\nA,2,1,3\n")
quiet("months over New Year", "A 11-01 1, A 12-01 2, A 2028-01-01 3",
      {**COSTS, "start": "2027-11-01"}, demand="SKU,Nov,Dec,Jan\nA,1,2,3\n")
quiet("weeks over New Year", "A 1 1, A 2 2, A 3 3", COSTS, demand="SKU,W51,W52,W1\nA,1,2,3\n")
quiet("a 53rd week", "A 2026-12-21 1, A 01-04 3", weekly(start="2026-12-21"),
      demand="SKU,KW,Menge\nA,1,3\nA,52,1\n")
quiet("weeks with their year", "A 12-27 1, A 2028-01-03 2", weekly(start="2027-12-27"),
      demand="SKU,Year,Week,Qty\nA,2028,1,2\nA,2027,52,1\n")
quiet("month names in a column", MONTHS, {**COSTS, "start": "2027-03-01"},
      demand="SKU,Year,Month,Qty\nA,2027,March,1\nA,2027,April,2\nA,2027,May,3\n")
quiet("months planned by week", "A 03-01 1, A 03-29 2", demand="SKU,M1,M2\nA,1,2\n")
quiet("quarters", "A 04-01 1, A 07-01 2", {**COSTS, "start": "2027-04-01"},
      demand="SKU,Q2 2027,Q3 2027\nA,1,2\n")
quiet("an open order by week number", "A 03-01 10", demand="SKU,W9,W10,W11\nA,10,0,20\n",
      receipts="SKU,Week,Qty\nA,11,20\n")
quiet("a value beside each month", "A 03-01 1, A 04-01 2", COSTS,
      demand="SKU,Qty 2027-03,Value 2027-03,Qty 2027-04,Value 2027-04\nA,1,50,2,100\n")
case("weeks that begin later", None, demand="SKU,W14,W15\nA,1,2\n", warns="doubtful_value")
case("months that begin later", "A 04-01 1, A 05-01 2", {**COSTS, "start": "2027-03-20"},
     demand="SKU,Apr,May\nA,1,2\n", warns="doubtful_value")
case("actuals before the forecast", None, weekly(period="month"), warns="past_demand",
     demand="SKU,2027-02,2027-03,2027-04\nA,5,10,20\n")
case("a number beside the series", "A 1 1, A 2 2", COSTS, warns="unused_column",
     demand="SKU,Zapas,W1,W2\nA,70,1,2\n")
case("seasons", "A 1 1, A 2 2", COSTS, demand="SKU,Spring,Summer\nA,1,2\n", warns="doubtful_value")
case("stores are no periods", None, COSTS, demand="SKU,Store 1,Store 2\nA,1,2\n", asks=["Store 1"])
case("months in Polish", None, COSTS, demand="SKU,lut-27,mar-27,kwi-27\nA,1,2,3\n", asks=["kwi"])
quiet("past due, taken", "A 03-01 15, A 04-01 20",
      {**COSTS, "column": ["demand=Past due", "demand=2027-03"]},
      demand="SKU,Past due,2027-03,2027-04\nA,5,10,20\n")

# Columns
quiet("SAP's open orders", "A 03-01 6, A 03-15 20", receipts=(
    "Purchasing Document;Item;Material;Short Text;Document Date;Delivery date;Order Quantity;"
    "Still to be delivered (qty);Order Unit;Net price;Currency\n"
    "4500000001;10;A;Bolt;01.02.2027;01.03.2027;30;4;ST;2,50;EUR\n"))
quiet("SAP's stock", "A 03-15 15", stock=(
    "Material;Plant;Storage Location;Base Unit of Measure;Unrestricted;Value Unrestricted;Blocked\n"
    "A;1000;0001;ST;15;37,50;40\n"))
quiet("Odoo's order lines", "A 03-01 6, A 03-15 20", demand=(
    "Order Reference,Customer,Product,Order Date,Delivery Date,Quantity,Delivered,Invoiced,"
    "Unit Price,Status\nS1,Shop,A,2027-01-05,2027-03-01,10,4,4,9.5,Sales Order\n"
    "S2,Shop,A,2027-01-09,2027-03-15,20,0,0,9.5,Sales Order\n"))
quiet("Shopify's orders", BOTH, weekly(where="Financial Status=paid"), demand=(
    "Name,Email,Financial Status,Created at,Lineitem quantity,Lineitem name,Lineitem price,"
    "Lineitem sku,Id\n#1,,paid,2027-03-01 10:00:00 +0000,10,Bolt,4.50,A,551\n"
    "#2,,voided,2027-03-02 10:00:00 +0000,99,Bolt,4.50,A,552\n"
    "#3,,paid,2027-03-15 10:00:00 +0000,20,Bolt,4.50,A,553\n"))
quiet("Shopify's products", "A 03-15 15", purchase=30, items=(
    "Handle,Title,Vendor,Variant SKU,Variant Inventory Qty,Variant Price,Cost per item,Status\n"
    "bolt,Bolt,Acme,A,15,9.00,2.00,active\n"))
quiet("AdventureWorks' purchase lines", "A 03-01 3, A 03-15 20", receipts=(
    "PurchaseOrderID,PurchaseOrderDetailID,DueDate,OrderQty,ProductID,UnitPrice,LineTotal,"
    "ReceivedQty,ModifiedDate\n1,1,2027-03-01 00:00:00.000,10,A,2,20,3,2027-02-01\n"))
quiet("German headers", "A 03-01 5, A 03-15 20",
      receipts="Bestellung;Artikel;Liefertermin;Bestellt;Geliefert\n1;A;01.03.2027;30;25\n")
quiet("Russian headers", BOTH, demand="Артикул;Дата;Количество\nA;2027-03-01;10\nA;2027-03-15;20\n")
case("Finnish headers", BOTH, demand="Tuote;Päivä;Määrä\nA;2027-03-01;10\nA;2027-03-15;20\n",
     warns="doubtful_value")
quiet("an over-delivered line", "A 03-15 20",
      demand="SKU,Due,Qty,Shipped\nA,2027-03-01,10,12\nA,,5,5\nA,2027-03-15,20,\n")
quiet("a quantity not shipped", BOTH,
      demand="SKU,Due,Qty,Not shipped\nA,2027-03-01,40,10\nA,2027-03-15,20,20\n")
quiet("a cost for a thousand", BOTH, items="SKU,Cost per 1000\nA,500\n", purchase=15)
quiet("a price unit among breaks", BOTH, prices="SKU,From,Price,Per\nA,1,300,100\n", purchase=90)
quiet("thousands", "A 03-01 1500", demand="SKU,Date,Qty (000)\nA,2027-03-01,1.5\n")
quiet("half weeks of lead time", "A 03-15 20", demand="SKU,Date,Qty\nA,2027-03-15,20\n",
      items="SKU,Lieferzeit (Wochen)\nA,1.5\n", release="2027-03-04")
quiet("a cost in the stock table, taken", BOTH, weekly(column="stock.unit_cost=Cost"),
      stock="SKU,On hand,Cost\nA,0,4\n", purchase=120)
quiet("each item has its own unit", "A 03-01 1, B 03-01 2",
      demand="SKU,Date,Qty,Unit\nA,2027-03-01,1,EA\nB,2027-03-01,2,KG\n",
      stock="SKU,Qty,Unit\nA,0,pcs\n")
quiet("all that is left, ignored", BOTH, weekly(column="items.ignore=*"),
      items="SKU,Foo,Bar\nA,3,4\n")
for table, text in [
        ("items", "SKU,Safety stock (days)\nA,14\n"), ("items", "SKU,Toimitusaika\nA,14\n"),
        ("items", "SKU,Discontinued\nA,1\n"), ("items", "SKU,Min,Max\nA,5,50\n"),
        ("items", "SKU,Standard cost,Last cost\nA,4,5\n"), ("items", "SKU,On order\nA,30\n"),
        ("items", "SKU,Base UoM,Purchase UoM\nA,EA,BOX\n"),
        ("items", "SKU,Cost,Currency\nA,4,EUR\nB,4,USD\n"),
        ("stock", "SKU,On hand,Reserved\nA,15,5\n"), ("stock", "SKU,On hand,MOQ\nA,15,50\n"),
        ("stock", "SKU,Qty,Stock type\nA,5,Unrestricted\nA,50,Blocked\n"),
        ("stock", "SKU,Location,Qty\nA,Main,5\nA,Quarantine,50\n"),
        ("receipts", "PO,SKU,Due,Qty,State\nP1,A,2027-03-01,30,draft\n"),
        ("receipts", "PO,SKU,Due,Qty,Dostarczono\nP1,A,2027-03-01,30,25\n"),
        ("suppliers", "Vendor,Lead time days\nAcme,14\n"),
        ("demand", "SKU,Date,Qty,Status\nA,2027-03-01,5,Closed\n"),
        ("demand", "SKU,Date,Qty,Tila\nA,2027-03-01,5,Avoin\nA,2027-03-01,9,Peruttu\n"),
        ("demand", "SKU,Date,Qty,Kind\nA,2027-03-01,5,Order\nB,2027-03-01,9,Quote\n"),
        ("demand", "SKU,Size,Date,Qty\nA,M,2027-03-01,5\nA,L,2027-03-01,9\n"),
        ("demand", "SKU,Date,Qty,Toimitus\nA,2027-03-01,5,2027-04-01\n")]:
    case(text.split("\n")[0], None, **{table: text}, warns="unused_column")
for table, text in [
        ("items", "SKU,Lieferzeit\nA,14\n"), ("items", "SKU,Cost\nA,$4\nB,€4\n"),
        ("items", "SKU,Cost,carrying_rate\nA,4,25%\n"),
        ("receipts", "SKU,Order date,Qty\nA,2027-02-01,5\n"),
        ("receipts", "SKU,Due,Received Qty\nA,2027-03-01,5\n"),
        ("demand", "SKU,Date,Qty (cases)\nA,2027-03-01,5\n"),
        ("demand", "SKU,Date,Sales\nA,2027-03-01,125.50\n"),
        ("demand", "Item,Date,Qty\n10,2027-03-01,5\n20,2027-03-01,5\n")]:
    case(text.split("\n")[0], None, **{table: text}, warns="doubtful_value")
case("nothing but stock on order", None, stock="SKU,Qty on order\nA,50\n", asks=["Qty on order"])
case("a rate of 25 in a field", None, weekly(annual_carrying_rate=25, holding_cost=""),
     warns="doubtful_value")
case("no cost at all", None, {"start": "2027-03-01"}, warns="doubtful_value")
case("every item fails", None, demand="SKU,Date,Qty\nA,2027-03-01,x\n", warns="doubtful_value")

# Rows
quiet("a group under its heading", BOTH, demand="SKU,Date,Qty\nA\n,2027-03-01,10\n,2027-03-15,20\n")
quiet("a grouped report with totals", BOTH + ", B 03-01 4", demand=(
    "SKU,Name,Date,Qty\nA,Bolt,2027-03-01,10\n,,2027-03-15,20\n,,,30\nB,Nut,2027-03-01,4\n,,,4\n"
    ",,,34\n"))
quiet("grouped stock", "A 03-15 18", stock="SKU,Warehouse,Qty\nA,North,5\n,South,7\n,Summe,12\n")
quiet("a sum without a word", "A 03-15 18", stock="SKU,Qty\nA,5\nA,7\n,12\n")
quiet("a customer named Total", BOTH,
      demand="Customer,SKU,Date,Qty\nShop,A,2027-03-01,10\nTotal,A,2027-03-15,20\n")
quiet("a total in French", "A 03-01 1, B 03-01 2", COSTS,
      demand="SKU,2027-03\nA,1\nB,2\nSous-total,3\nTotal général,3\n")
case("a total in Finnish", None, COSTS, warns="doubtful_value",
     demand="SKU,2027-03,2027-04\nA,1,2\nB,3,4\nYhteensä,4,6\n")
case("an item that begins with Total", "Total_Care 03-01 9, A 03-01 1", COSTS,
     demand="SKU,2027-03\nTotal Care,9\nA,1\n")
case("freight among the lines", BOTH, warns="skipped_rows",
     demand="SKU,Description,Date,Qty\nA,Bolt,2027-03-01,10\n,Freight,2027-03-01,1\n"
            "A,Bolt,2027-03-15,20\n")
case("a section of blocked stock", None, stock="SKU,Qty\nA,5\nBlocked stock\nA,50\n",
     warns="skipped_rows")
case("a status on an order's first line only", "A 03-01 10", weekly(where="Status=paid"),
     demand="SKU,Date,Qty,Status\nA,2027-03-01,10,paid\nB,2027-03-01,5,\n", warns="skipped_rows")
case("a misspelt status", "", weekly(where="Status=Opne"), warns="skipped_rows",
     demand="SKU,Date,Qty,Status\nA,2027-03-01,10,Open\n")
quiet("blocked stock, left out", "A 03-01 5, A 03-15 20", weekly(where="stock.status!=BLOCKED"),
      stock="SKU,Qty,Status\nA,5,Free\nA,50,Blocked\n")
quiet("a bare quote in a quoted cell", BOTH,
      demand='SKU,Name,Date,Qty\nA,"12" pipe, steel",2027-03-01,10\nA,x,2027-03-15,20\n')
case("two stray quotes", None, warns="skipped_rows",
     demand='SKU,Name,Date,Qty\nA,"pipe,2027-03-01,10\nB,tube 3",2027-03-15,20\n')

# Ids and locations
for name in ["a", "Ａ"]:
    case(f"{name} for A", None, stock=f"SKU,Qty\n{name},5\n", warns="unmatched_id")
case("two forms of an accent", None, demand="SKU,Date,Qty\n\u00e9,2027-03-01,1\n",
     stock="SKU,Qty\ne\u0301,5\n", warns="unmatched_id")
case("a supplier in capitals", None, items="SKU,Vendor\nA,ACME\n",
     suppliers="Vendor,Min value\nAcme,50\n", warns="unmatched_id")
case("another kind of id", None, demand="SKU,Date,Qty\nA,2027-03-01,1\nB,2027-03-01,1\n",
     stock="SKU,Qty\n1001,5\n1002,5\n", warns="unmatched_id")
case("an id that went through a data frame", None, demand="SKU,Date,Qty\n17,2027-03-01,1\n",
     stock="SKU,Qty\n17.0,5\n", warns="unmatched_id")
case("stock at another site", None, demand="SKU,Site,Date,Qty\nA,N,2027-03-01,1\n",
     stock="SKU,Site,Qty\nA,S,5\n", warns="locations_pooled")
case("wide rows, pooled", "A 03-01 3", COSTS, demand="Store,SKU,2027-03\n1,A,1\n2,A,2\n",
     warns="locations_pooled")
quiet("rules for every location, and for one", "A@N 03-01 12, A@S 03-01 50",
      weekly(by_location="true"), demand="SKU,Site,Date,Qty\nA,N,2027-03-01,7\nA,S,2027-03-01,7\n",
      items="SKU,Site,MOQ,Cost\nA,,12,2\nA,S,50,\n", purchase=124)
case("stock without a location", None, weekly(by_location="true"), stock="SKU,Qty\nA,5\n",
     demand="SKU,Site,Date,Qty\nA,N,2027-03-01,7\n", asks=["by_location"])

# Encodings
for encoding, name in [("windows-1250", "Łożysko"), ("windows-1251", "Болт"),
                       ("windows-1253", "Βίδα"), ("windows-1254", "Dişli"),
                       ("windows-1255", "בורג"), ("windows-1256", "برغي"),
                       ("windows-1257", "Varžtas"), ("iso-8859-2", "Šroub"), ("shift_jis", "ねじ")]:
    quiet(encoding, f"{name} 03-01 1", weekly(encoding=encoding), saved_as=encoding,
          demand=f"SKU,Date,Qty\n{name},2027-03-01,1\n")


quiet("a discontinued item, left out", "B 03-01 1", weekly(where="items.Discontinued!=1"),
      demand=DEMAND + "B,2027-03-01,1\n", items="SKU,Discontinued\nA,1\nB,0\n")

# What the first rows show does not hold for the later ones.
MANY = "".join(f"I{i},2027-03-01,1\n" for i in range(250))
case("a rounded id after many rows", None, demand=f"SKU,Date,Qty\n{MANY}4.00638E+12,2027-03-01,1\n",
     warns="doubtful_value")
case("two currencies after many rows", None, warns="doubtful_value",
     items="SKU,Unit cost\nA,1\n" + MANY.replace("2027-03-01,", "") + "B,$5\nC,€5\n")
case("rows with another separator", "A 03-01 10, A 03-15 20", demand=DEMAND + "B;2027-03-01;5\n",
     warns="skipped_rows")
quiet("a day after many months", "A 03-01 250", weekly(period="month"),
      demand="SKU,Date,Qty\n" + "A,2027-03,1\n" * 250 + "B,2027-04-20,5\n",
      receipts="SKU,Date,Qty\nB,2027-04-15,5\n")

case("an id with other punctuation", None, demand="SKU,Date,Qty\nAB–1,2027-03-01,5\n",
     stock="SKU,On hand\nAB.1,5\n", warns="unmatched_id")
quiet("two listed items that differ in punctuation", "M1.5 03-01 5", items="SKU\nM1.5\nM15\n",
      demand="SKU,Date,Qty\nM1.5,2027-03-01,5\n")
