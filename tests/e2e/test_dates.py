"""Dated lines against an oracle that walks the calendar a day at a time."""
import random
from datetime import date, timedelta

from tests.support.service import ServiceTest

DAY = timedelta(1)
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


class Calendar:
    def __init__(self, rng):
        self.start = date(rng.choice([2027, 2028, 2100]), rng.choice([1, 2, 12]), 1) + \
            rng.choice([0, 9, 26, 30]) * DAY
        length = rng.choice(["day", "week", "month"])
        end = self.start + rng.randint(0, {"day": 40, "week": 100, "month": 420}[length]) * DAY
        self.weekdays = rng.choice([WEEKDAYS, WEEKDAYS[:5], rng.sample(WEEKDAYS, 2)])
        self.holidays = [self.start + rng.randint(-3, 60) * DAY for _ in range(rng.randint(0, 9))]
        self.json = {"start": str(self.start), "end": str(end), "period": length,
                     "working_days": self.weekdays, "holidays": list(map(str, self.holidays))}
        self.periods = []
        for day in (self.start + i * DAY for i in range(999)):
            if day == self.start or {"day": True, "week": day.weekday() == self.start.weekday(),
                                     "month": day.day == 1}[length]:
                if day > end:
                    break
                self.periods.append([])
            self.periods[-1].append(day)

    def works(self, day):
        return WEEKDAYS[day.weekday()] in self.weekdays and day not in self.holidays

    def arrival(self, j):
        return next(filter(self.works, self.periods[j]), None)

    def release(self, j, key, lead):
        """None if no order can arrive in period j, counted from 0."""
        day = self.arrival(j)
        if not day or (key == "lead_time" and j < lead):
            return None
        if key == "lead_time":
            day = self.arrival(j - lead) or self.periods[j - lead][0]
        elif key == "lead_time_days":
            day -= lead * DAY
        while key == "lead_time_working_days" and lead > 0:
            day -= DAY
            lead -= self.works(day)
        while not self.works(day):
            day -= DAY
        return day if day >= self.start else None

    def bucket(self, lines):
        days = [(max(date.fromisoformat(line["date"]), self.start), line) for line in lines]
        return [sum(line["quantity"] for day, line in days if day in period)
                for period in self.periods]


def lines(rng, calendar, count):
    span = sum(map(len, calendar.periods))
    return [{"date": str(calendar.start + rng.randint(-4, span + 3) * DAY),
             "quantity": rng.randint(1, 40)} for _ in range(count)]


class Dates(ServiceTest):
    def test_a_calendar_costs_what_its_plain_periods_do(self):
        rng = random.Random(12)
        orders = 0
        for _ in range(300):
            calendar = Calendar(rng)
            key = rng.choice(["lead_time", "lead_time_days", "lead_time_working_days"])
            lead = rng.randint(0, 2 if key == "lead_time" else 12)
            terms = {"fixed_cost": rng.choice([5, 60]), "unit_cost": 73,
                     "min_order": rng.choice([0, 30]), "initial_inventory": rng.randint(0, 50)}
            dated = {"demand": lines(rng, calendar, rng.randint(0, 25)), key: lead, **terms,
                     "scheduled_receipts": lines(rng, calendar, 2), "annual_carrying_rate": 0.5}
            releases = [calendar.release(j, key, lead) for j in range(len(calendar.periods))]
            plain = {"demand": calendar.bucket(dated["demand"]), **terms,
                     "scheduled_receipts": calendar.bucket(dated["scheduled_receipts"]),
                     "holding_cost": [len(period) / 10 for period in calendar.periods],
                     "capacity": [None if day else 0 for day in releases]}
            if calendar.json["period"] != "day":
                dated["demand"] = plain["demand"]
            answer = self.service.post("/plan", {"calendar": calendar.json, "items": [dated]}).json
            expected, = self.service.post("/plan", {"items": [plain]}).json["items"]
            item, = answer["items"]
            self.assertEqual(answer["periods"], [str(period[0]) for period in calendar.periods])
            self.assertAlmostEqual(item["cost"], expected["cost"], 6, (calendar.json, dated))
            for order in item["orders"]:
                j = order["period"] - 1
                self.assertEqual((order["date"], order["release_date"]),
                                 (str(calendar.arrival(j)), str(releases[j])))
                self.assertTrue(order["release_period"] == j + 1 - lead if key == "lead_time" else
                                releases[j] in calendar.periods[order["release_period"] - 1])
                orders += 1
        self.assertGreater(orders, 500)

    def test_a_dated_need_is_late_only_if_no_order_can_reach_it(self):
        rng = random.Random(14)
        late = 0
        for _ in range(400):
            calendar, lead = Calendar(rng), rng.randint(0, 12)
            days = [day for period in calendar.periods for day in period]
            needs = {day: rng.randint(-9, 40) for day in rng.choices(days, k=rng.randint(1, 25))}
            item, = self.service.post("/plan", {"calendar": calendar.json, "items": [{
                "demand": [{"date": str(day), "quantity": units} for day, units in needs.items()],
                "lead_time_days": lead, "fixed_cost": 20, "holding_cost": 1}]}).json["items"]
            released = next(filter(calendar.works, days), days[-1])
            stock, reachable, short = 0, False, set()
            for j, period in enumerate(calendar.periods):
                for day in period:
                    reachable |= calendar.works(day) and day >= released + lead * DAY
                    stock += sum(o["quantity"] for o in item["orders"] if o["date"] == str(day))
                    stock -= needs.get(day, 0)
                    if stock < 0 and (needs.get(day, 0) > 0 or day == period[-1]):
                        self.assertFalse(reachable, (calendar.json, lead, needs, day))
                        short.add(j + 1)
            self.assertEqual({entry["period"] for entry in item["shortfalls"]}, short)
            late += bool(short)
        self.assertGreater(late, 50)

    def test_a_timestamp_moves_only_to_a_stated_zone(self):
        item = {"demand": [{"date": "2027-03-01T22:30:00Z", "quantity": 5}], "holding_cost": 1}
        for zone, plan in ({}, [5, 0]), ({"utc_offset": "+11:00"}, [0, 5]):
            answer = self.service.post("/plan", {"items": [item], "calendar": {
                "start": "20270301", "end": "2027-03-02", **zone}})
            self.assertEqual(answer.json["items"][0]["plan"], plan)

    def test_advice_is_what_a_plain_simulation_gives(self):
        rng = random.Random(13)
        actions = set()
        for _ in range(300):
            n, early = rng.randint(2, 9), rng.randint(0, 3)
            due = sorted(rng.randint(1, n) for _ in range(rng.randint(1, 4)))
            opened = [{"id": i, "period": j, "quantity": rng.randint(1, 15)}
                      for i, j in enumerate(due)]
            item = {"demand": [rng.randint(0, 9) for _ in range(n)], "fixed_cost": 9,
                    "holding_cost": 1, "lead_time": rng.randint(0, 3), "expedite_within": early,
                    "safety_stock": rng.randint(0, 3), "scheduled_receipts": opened}
            answer, = self.service.post("/plan", {"items": [item]}).json["items"]

            def shortfalls(arrivals):
                return [max(0, item["safety_stock"] + sum(item["demand"][:j]) -
                            sum(answer["plan"][:j]) -
                            sum(o["quantity"] for o, at in zip(opened, arrivals) if at <= j))
                        for j in range(1, n + 1)]

            arrivals = [max(1, j - early) for j in due]
            least = shortfalls(arrivals)
            for i in reversed(range(len(due))):
                while arrivals[i] <= n and shortfalls(
                        [at + (k == i) for k, at in enumerate(arrivals)]) == least:
                    arrivals[i] += 1
            expected = [(i, "cancel" if at > n else "expedite" if at < due[i] else "postpone",
                         at if at <= n else None) for i, at in enumerate(arrivals) if at != due[i]]
            self.assertEqual([(a["id"], a["action"], a.get("to_period")) for a in answer["advice"]],
                             expected, item)
            actions |= {action for _, action, _ in expected}
        self.assertEqual(len(actions), 3)
