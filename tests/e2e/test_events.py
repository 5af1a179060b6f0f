"""Promotions and feasts, from JSON and from a table."""
from datetime import date, timedelta

from tests.support.service import ServiceTest

START = date(2027, 3, 1)
CALENDAR = {"start": str(START), "end": "2027-04-25", "period": "week"}


def days(first, last, **keys):
    return {"from": str(START + timedelta(first)), "to": str(START + timedelta(last)), **keys}


PAST = [days(-140, -134, name="leaflet"), days(-70, -64, name="leaflet")]
WEEKS = [210 if week in (10, 20) else 70 for week in range(30)]


class Events(ServiceTest):
    def plan(self, *items, calendar=(), **keys):
        return self.service.post("/plan", {
            "calendar": {**CALENDAR, **dict(calendar)}, "items": items,
            "defaults": {"holding_cost": 1, **keys.pop("defaults", {})}, **keys}).json

    def assert_forecast(self, item, *expected):
        for found, units in zip(item["forecast"]["demand"], expected):
            self.assertAlmostEqual(found, units, delta=0.03 * units)

    def test_a_coming_event_multiplies_its_own_days_at_any_grain(self):
        events = PAST + [days(9, 10, name="leaflet")]
        daily = [units // 7 for units in WEEKS for _ in range(7)]
        lines = [{"date": str(START + timedelta(day - 210)), "quantity": units}
                 for day, units in enumerate(daily)]
        sundays = [{"date": str(START + timedelta(7 * week - 204)), "quantity": units}
                   for week, units in enumerate(WEEKS)]
        for history in WEEKS, lines, sundays:
            self.assert_forecast(self.plan({"history": history, "events": events})["items"][0],
                                 70, 110, 70)
        by_day, = self.plan({"history": daily, "events": events},
                            calendar={"period": "day"})["items"]
        self.assert_forecast(by_day, *[10] * 9, 30, 30, 10)

    def test_own_events_add_to_the_defaults_and_a_name_counts_once(self):
        shared = PAST + [days(0, 6, name="leaflet")]
        own = [days(0, 6, name="leaflet", factor=2), days(0, 13, name="fair", factor=1.5)]
        plain, more, known = self.plan(
            {"history": WEEKS}, {"history": WEEKS, "events": own}, {"demand": [1] * 8},
            defaults={"events": shared})["items"]
        self.assert_forecast(plain, 210, 70)
        self.assert_forecast(more, 210, 105, 70)
        self.assertEqual(known["plan"], [1] * 8)

    def test_only_its_group_teaches_an_item(self):
        coming = [days(7, 13, name="leaflet")]
        _, taught, other = self.plan(
            {"history": WEEKS, "events": PAST}, {"history": [10] * 5, "events": coming},
            {"history": [10] * 5, "events": coming, "group": "other"})["items"]
        self.assert_forecast(taught, 10, 29.5)
        self.assert_forecast(other, 10, 10)
        self.assertNotIn("notes", taught)
        self.assertEqual(other["notes"][0]["code"], "unknown_event")
        self.assertIn("leaflet from 2027-03-08 to 2027-03-14", other["notes"][0]["detail"])

    def test_a_replay_knows_each_event_ahead(self):
        item = {"history": WEEKS, "lead_time": 1, "fill_rate": 0.99}
        blind, told = (self.plan({**item, **keys}, replay=12)["replay"]["lotsize"]["fill_rate"]
                       for keys in ({}, {"events": PAST}))
        self.assertTrue(blind < 0.98 < told, (blind, told))

    def test_faults_are_placed(self):
        for item, code, place in [
                ({"demand": [1] * 8, "events": PAST}, "missing_field", ""),
                ({"history": [1], "events": [days(2, 1)]}, "out_of_range", "/0/to"),
                ({"history": [1], "events": [days(1, 2, factor=-1)]}, "out_of_range", "/0/factor"),
                ({"history": [1], "events": [days(1, 2, factor=1e9)]}, "out_of_range", "/0/factor"),
                ({"history": [1], "events": [{"from": str(START)}]}, "missing_field", "/0")]:
            error = self.plan(item)["items"][0]["error"]
            self.assertEqual((error["code"], error["pointer"]), (code, f"/items/0/events{place}"))
        self.assertEqual(self.plan({"history": [1]}, defaults={"events": [days(2, 1)]})["pointer"],
                         "/defaults/events/0/to")


class Table(ServiceTest):
    HISTORY = "SKU,Store,Group,W1,W2,W3\n" + "".join(
        f"{key},10,10,10\n" for key in ("a,x,g", "a,y,g", "b,x,h"))

    def send(self, events, **fields):
        return self.service.tables(**{
            "history": self.HISTORY, "events": events, "start": START, "by_location": "true",
            "holding_cost": 1, **fields}).json

    def test_an_empty_cell_means_all(self):
        events = ("SKU;Group;Store;Promotion;Start date;End date;Factor\n"
                  ";;;all;01.03.2027;07.03.2027;2\na;;;id;08.03.2027;14.03.2027;3\n"
                  ";h;;group;15.03.2027;21.03.2027;0\n;;y;store;22.03.2027;28.03.2027;1,5\n"
                  "a;;x;both;29.03.2027;;8\n")
        answer = self.send(events)
        self.assertNotIn("warnings", answer)
        self.assertEqual([item["forecast"]["demand"][:5] for item in answer["items"]],
                         [[20, 30, 10, 10, 20], [20, 30, 10, 15, 10], [20, 10, 0, 10, 10]])
        again = self.service.post("/plan", self.send(events, format="request")).json
        self.assertEqual(again["items"], answer["items"])

    def test_a_row_for_no_item_makes_none_and_is_warned_of(self):
        for row in "c,,", ",k,", ",,z":
            answer = self.send(f"item,group,location,from,to\n{row},2027-03-01,2027-03-02\n")
            warning, = answer["warnings"]
            self.assertEqual((len(answer["items"]), warning["code"], warning["row"]),
                             (3, "skipped_rows", 2))

    def test_faults_name_their_cell(self):
        answer = self.send("item,from,to\nb,2027-03-01,2027-02-30\n")
        self.assertEqual([answer["items"][2]["error"][key] for key in ("table", "row", "column")],
                         ["events", 2, "to"])
        answer = self.send("from,to\n2027-03-09,2027-03-01\n")
        self.assertEqual((answer["code"], answer["table"], answer["row"]),
                         ("out_of_range", "events", 2))
        answer = self.send("from,to\n2027-03-01,2027-03-02\n", history="", demand=self.HISTORY)
        self.assertEqual((answer["code"], answer["table"]), ("missing_field", "events"))
