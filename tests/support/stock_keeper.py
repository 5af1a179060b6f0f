"""Follows the orders for uncertain demand period by period, and keeps its own books."""
import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field


@dataclass
class Books:
    """Of one item. What is not in stock is lost."""
    stock: float = 0
    due: Counter = field(default_factory=Counter)
    totals: Counter = field(default_factory=Counter)

    def state(self, period):
        return {"initial_inventory": self.stock, "scheduled_receipts": [
            {"period": due - period + 1, "quantity": quantity}
            for due, quantity in sorted(self.due.items())] or None}

    def follow(self, period, plan, sales):
        placed = [order for order in plan["orders"] if order["release_period"] == 1]
        for order in placed:
            self.due[period + order["period"] - 1] += order["quantity"]
        self.stock += self.due.pop(period, 0)
        served = min(self.stock, sales)
        self.stock -= served
        self.totals.update(sales=sales, served=served, stock=self.stock, orders=len(placed))
        return placed


def total(books):
    return sum((one.totals for one in books), Counter())


def cost_of(totals, terms):
    return (totals["orders"] * terms.get("fixed_cost", 0) + totals["stock"] * terms["holding_cost"]
            + (totals["sales"] - totals["served"]) * terms.get("shortage_cost", 0))


def draws(rng, kind, mean, count):
    """Poisson or geometric: each quantile once, in random order, to keep the noise down."""
    values, k, below = [], -1, 0
    for i in range(count):
        while below < (i + 0.5) / count:
            k += 1
            below += (math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) if kind == "poisson"
                      else (mean / (1 + mean)) ** k / (1 + mean))
        values.append(k)
    rng.shuffle(values)
    return values


def follow_known_demand(service, rng, case, terms, copies, periods):
    """The totals of `copies` items, after some periods to settle."""
    settling, mean = 25, case["mean"]
    variance = mean if case["demand"] == "poisson" else mean * (1 + mean)
    sales = [draws(rng, case["demand"], mean, copies * count) for count in (settling, periods)]
    sales = iter(sales[0] + sales[1])
    books = [Books(rng.randint(0, math.ceil(4 * mean))) for _ in range(copies)]
    plans = {}
    for period in range(settling + periods):
        states = [(one.stock, *sorted((due - period, q) for due, q in one.due.items()))
                  for one in books]
        new = {state: one for state, one in zip(states, books) if state not in plans}
        plans.update(zip(new, service.post("/plan", {
            "brief": True, "defaults": {**terms, "demand_sd": variance ** 0.5, "order_multiple": 1},
            "items": [{"demand": [mean] * 26, **one.state(period)} for one in new.values()],
        }).json["items"] if new else []))
        for one, state in zip(books, states):
            if period == settling:
                one.totals.clear()
            one.follow(period, plans[state], next(sales))
    return total(books)


def follow_history(service, calendar_at, request, first, books):
    """Plans each period from `first` on with the histories before it. Yields after each, with what
    each supplier is to deliver in each period."""
    items = request["items"]
    for period in range(first, len(items[0]["history"])):
        answer = service.post("/plan", {**request, "calendar": calendar_at(period), "items": [
            {**item, "history": item["history"][:period], **one.state(period)}
            for item, one in zip(items, books)]}).json
        deliveries = defaultdict(float)
        for item, one, plan in zip(items, books, answer["items"], strict=True):
            for order in one.follow(period, plan, item["history"][period] or 0):
                deliveries[order.get("supplier"), order["period"]] += order.get("value", 0)
        yield period, answer, deliveries
