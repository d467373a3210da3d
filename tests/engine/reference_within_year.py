"""The row-by-row calculation, for a handover on any day. It shares no code with the engine.

A period is named by the day on which it ends. The balances at year ends are those of `Reference`.
"""

import math
import statistics
from collections import defaultdict
from datetime import date
from functools import cache

from tests.engine.reference import Reference, by_year


@cache
def year_end(year):
    return date(year, 12, 31)


@cache
def moment(day):
    """In years, with 2030 for the end of 2030."""
    before = year_end(day.year - 1)
    return day.year - 1 + (day - before).days / (year_end(day.year) - before).days


def as_on(day, assets):
    """The rows as they stand on that day. `on` and `retired_on` are full dates, where known."""
    return [
        asset | {"retired": None} if asset.get("retired_on", day) > day else asset
        for asset in assets
        if asset.get("on", day) <= day
    ]


class DatedReference(Reference):
    def __init__(self, settings, day):
        super().__init__(settings | {"assets": as_on(day, settings["assets"])})
        self.day = day
        self.length, self.periods = cache(self.length), cache(self.periods)
        is_whole = day == year_end(self.T)
        self.last = max([self.H, self.T + self.undone * is_whole, *self.upkeep.get("backlog", {})])
        self.p = moment(day) - (self.T - 1)
        for row in self.rows:
            self.by_period(row, self.H)

    def periods(self, first_year, last_year):
        days = {year_end(year) for year in range(first_year, last_year + 1)}
        return sorted(days | {self.day} if first_year <= self.T <= last_year else days)

    def start(self, end):
        return self.day if end.year == self.T and end > self.day else year_end(end.year - 1)

    def length(self, end):
        return moment(end) - moment(self.start(end))

    def grown(self, factor, start, end):
        """The product of factor(year)^length between two days; its inverse backward in time."""
        if end < start:
            return 1 / self.grown(factor, end, start)
        return math.prod(
            factor(day.year) ** self.length(day)
            for day in self.periods(start.year, end.year)
            if start < day <= end
        )

    def on_the_line(self, row, at_year_end):
        if row["retired"]:
            return 0
        opening = row["A"] if row["y"] == self.T else at_year_end(self.T - 1)
        life_ends = row["L"] - self.age(row, self.T - 1)
        if row["L"] and life_ends < 1:
            return opening * (1 - self.p / life_ends) if self.p < life_ends else 0
        return opening + self.p * (at_year_end(self.T) - opening)

    def by_period(self, row, until):
        row["due"], opening = defaultdict(float), None
        row["balance"] = defaultdict(float)
        for end in self.periods(row["y"], until):
            interest = (1 + row["r"](end.year)) ** self.length(end)
            if opening is None:
                due = row["f"] * row["A"] * interest + (1 - row["f"]) * row["A"]
            else:
                due = opening * interest
            closing = row["G"][end.year]
            if end == self.day:
                closing = self.on_the_line(row, lambda year: row["G"][year])
            row["balance"][end], row["due"][end] = closing, due - closing
            opening = closing

    def tariff(self, end):
        return self.total("due", end)

    def share_of(self, table, yearly_amount, end):
        base = year_end(table["price_year"]) if "price_year" in table else end
        return yearly_amount * self.length(end) * self.grown(self.m, base, end)

    def maintenance(self, key, end):
        if not self.first_row < end.year <= self.H:
            return 0
        amount = self.share_of(self.upkeep, by_year(self.upkeep.get(key, 0), True)(end.year), end)
        runs_off = end > self.day and self.upkeep.get("run_off", True)
        return amount * self.running(end) if runs_off else amount

    def backlog(self, end):
        dated = self.upkeep.get("backlog", {})
        due = 0 if self.undone and end.year <= self.T else dated.get(end.year, 0)
        if self.undone and self.start(end) == self.day:
            due += sum(x for year, x in dated.items() if year <= self.T) / self.length(end)
        return self.share_of(self.upkeep, due, end)

    def running(self, end):
        used = 0
        for row in self.network:
            stops = min(row["y"] - row["f"] + row["counts"], moment(end))
            used += row["A"] * max(0, stops - moment(self.start(end))) / self.length(end)
        return used / sum(row["A"] for row in self.network) if self.network else 0

    def ratio(self, end):
        table = self.settings.get("connections", {})
        planned = by_year(table.get("planned", 1))(end.year)
        ratio = by_year(table["actual"])(end.year) / planned if "actual" in table else 1
        ratio = min(ratio, table.get("max_ratio", math.inf))
        if (since := year_end(table.get("leegloop_from", end.year))) < end:
            lost = self.lost
            ratio *= self.grown(
                lambda t: 1 / (1 + lost(t)) if self.fakton else 1 - lost(t), since, end
            )
        if "tariff_cap" in table:
            each = (self.tariff(end) + self.maintenance("allowance", end)) / planned
            cap = self.share_of(table, by_year(table["tariff_cap"])(end.year), end)
            ratio *= cap / each if each > cap else 1
        return ratio

    def received(self, row, end, ratio):
        if end > self.day and not row["L"]:
            ratio = 1 + (ratio - 1) * self.running(end)
        return row["due"][end] * ratio

    def flow(self, end):
        ratio = self.ratio(end)
        flow = self.maintenance("allowance", end) * ratio
        for row in self.rows:
            flow += self.received(row, end, ratio)
            flow -= row["f"] * row["A"] * (end == year_end(row["y"] - 1))
            flow -= (1 - row["f"]) * row["A"] * (end == min(year_end(row["y"]), self.day))
        return flow - self.maintenance("expected", end) - self.backlog(end)

    def interest(self, end, rate):
        if "discount_rate" in self.rules:
            rate = by_year(self.rules["discount_rate"])
        return self.grown(lambda t: 1 + rate(t), self.day, end)

    def past(self):
        return [end for end in self.periods(self.first_outlay, self.T) if end <= self.day]

    def future(self):
        return [end for end in self.periods(self.T, self.last) if end > self.day]

    def bridge(self):
        benchmark = sum(self.pv(row["G"][self.H], year_end(self.H), row["r"]) for row in self.rows)
        technical = functional = 0
        for end in self.future():
            ratio, factor = self.ratio(end), self.pv(1, end, self.wacc)
            allowance = self.maintenance("allowance", end)
            technical += (
                allowance - self.maintenance("expected", end) - self.backlog(end)
            ) * factor
            functional += allowance * (ratio - 1) * factor
            for row in self.rows:
                own_factor = self.pv(1, end, row["r"])
                benchmark += row["due"][end] * own_factor
                functional += (self.received(row, end, ratio) - row["due"][end]) * own_factor
        return benchmark, technical, functional

    def compounded(self, end):
        return self.grown(lambda t: 1 + self.wacc(t), end, self.day)

    def prices(self):
        def at_the_date(balance):
            return sum(self.on_the_line(r, lambda t, r=r: balance(r, t)) for r in self.rows)

        prices = {
            "om_niet": 0,
            "historical_cost": at_the_date(self.book),
            "indexed_asset_value": at_the_date(self.indexed),
            "npv_a": -sum(self.flow(end) * self.compounded(end) for end in self.past()),
            "npv_b": sum(self.bridge()),
        }
        comparison = self.settings.get("comparison", {})
        if deals := comparison.get("deals"):
            prices["comparison"] = comparison["units"] * statistics.median(
                d["price"] / d["units"] * self.grown(self.m, year_end(d["year"]), self.day)
                for d in deals
            )
        return prices

    def flows_without_price(self):
        seller = defaultdict(float, {end: self.flow(end) for end in self.past()})
        buyer = defaultdict(float, {end: self.flow(end) for end in self.future()})
        buyer[year_end(self.H)] += self.total("G", self.H)

        costs = self.settings.get("transfer_costs", {})
        life, cap = costs.get("life", 5), costs.get("cap", math.inf)
        seller[self.day] -= costs.get("transferor", 0)
        buyer[self.day] -= costs.get("transferee", 0)
        saving = [end for end in self.past() if end.year >= max(self.T - life + 1, self.first_row)]
        saved = sum(self.length(end) * self.compounded(end) for end in saving)
        for end in saving:
            seller[end] += min(cap, costs.get("transferor", 0)) * self.length(end) / saved
        if recovered := min(cap, costs.get("transferee", 0)):
            asset = {
                "A": recovered,
                "y": self.T,
                "L": life,
                "f": 0,
                "retired": None,
                "r": self.wacc,
            }
            self.depreciate(asset, self.T + life)
            self.by_period(asset, self.T + life)
            for end, surcharge in asset["due"].items():
                buyer[end] += surcharge
        return {
            "transferor": dict(sorted(seller.items())),
            "transferee": dict(sorted(buyer.items())),
        }

    def npv(self, flows):
        first = min(flows)
        npv = sum(x / self.at_hurdle_rate(first, end) for end, x in flows.items())
        return npv / (1 + self.hurdle_rate(first.year)) if self.fakton else npv

    def at_hurdle_rate(self, start, end):
        return self.grown(lambda t: 1 + self.hurdle_rate(t), start, end)
