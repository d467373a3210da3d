"""The method, worked row by row and year by year. It shares no code with the engine."""

import math
import statistics
from collections import defaultdict
from functools import cache

OUTSIDE = {"source", "transport_network", "building_pass_through", "indoor_installation", "other"}


def by_year(setting, zero_before=False):
    @cache
    def at(year):
        if not isinstance(setting, dict):
            return setting
        begun = [start for start in setting if start <= year]
        if not begun:
            return 0 if zero_before else setting[min(setting)]
        return setting[max(begun)]

    return at


def growth(factor, start, end):
    """The product of factor(t) over start + 1 ... end; its inverse when end comes first."""
    if end < start:
        return 1 / growth(factor, end, start)
    return math.prod(factor(year) for year in range(start + 1, end + 1))


def annuity(rate, g, years):
    return sum(
        min(1, years - k) * (1 + g) ** k / (1 + rate) ** (k + 1) for k in range(math.ceil(years))
    )


class Reference:
    def __init__(self, settings):
        # Every row or price asks for these, and within one scenario their answers never change.
        for name in ("m", "ratio", "running", "interest", "at_hurdle_rate"):
            setattr(self, name, cache(getattr(self, name)))
        self.settings = settings
        self.T = settings["transfer_year"]
        self.rules = settings["regulation"]
        self.fakton = settings.get("conventions") == "fakton-2023"
        self.wacc = by_year(self.rules["wacc"])
        self.fixed = cache(by_year)  # Rows with the same fixed rate share its interest.
        self.lost = by_year(settings.get("connections", {}).get("leegloop", 0))
        parties = settings.get("parties", {})
        self.hurdle_rate = by_year(parties.get("hurdle_rate", self.rules["wacc"]))
        self.rows = [self.row(asset) for asset in settings["assets"] if self.counts(asset)]
        self.network = self.replace_by_start_gaw()
        self.first_row = min(row["y"] for row in self.rows)
        self.first_outlay = min(row["y"] - (row["f"] > 0) for row in self.rows)
        self.H = self.T
        for row in self.rows + self.network:
            while row["L"] and not row["retired"] and self.age(row, self.H) < row["counts"]:
                self.H += 1
        for row in self.rows:
            self.depreciate(row, self.H)
        self.upkeep = settings.get("maintenance", {})
        is_dated_early = min(self.upkeep.get("backlog", {}), default=math.inf) <= self.T
        self.undone = is_dated_early and not self.upkeep.get("backlog_done", True)
        self.last = max([self.H, self.T + self.undone, *self.upkeep.get("backlog", {})])

    def replace_by_start_gaw(self):
        """Drops the rows that a start-GAW replaces, and returns those of the running share."""
        assets = [row for row in self.rows if row["asset"] and row["L"]]
        if opening := next((row for row in self.rows if row["opening"]), None):
            self.rows = [row for row in self.rows if row is opening or row["y"] > opening["y"]]
            others = [row for row in assets if row is not opening]
            cost = max(0, sum(row["A"] for row in others if row["y"] <= opening["y"]))
            assets = [*others, opening | {"A": max(0, opening["A"] - 2 * cost)}]
        return [row for row in assets if not row["retired"]]

    def counts(self, asset):
        return asset["year"] <= self.T and asset.get("category") not in OUTSIDE

    def row(self, asset):
        kind = asset.get("kind", "investment")
        share = {"next": 0, "half": 0.5, "full": 1}[self.rules.get("first_year", "next")]
        retired = asset.get("retired")
        row = {
            "A": -asset["amount"] if kind in ("subsidy", "bak") else asset["amount"],
            "y": asset["year"],
            "L": self.rules.get("lives", {}).get(asset.get("category"), asset["life"]),
            "f": 0 if kind == "start_gaw" else share,
            "retired": retired if retired and retired <= self.T else None,
            "asset": kind in ("investment", "start_gaw"),
            "opening": kind == "start_gaw",
        }
        row |= self.change(row, asset["life"])
        fixed = self.rules.get("wacc_basis") == "at_investment"
        return row | {"r": self.fixed(self.wacc(row["y"])) if fixed else self.wacc}

    def change(self, row, own):
        """A row older than the rules: its two lines, and the start-GAW that it becomes."""
        start, standard = self.rules.get("from_year", 0), row["L"]
        if row["y"] >= start:
            return {"counts": standard}
        age = self.age(row, start - 1)
        if not (own and standard):
            left, life = 1, 0
        else:
            left = max(0, 1 - age / own)
            life = age + max(standard - age, min(1, own - age)) if left else own
        later = {
            "A": row["A"] * left,
            "y": start - 1,
            "f": 0,
            "L": max(0, life - age) if left else 1,
        }
        return {
            "L": life,
            "own": own if life else 0,
            "counts": max(life, standard) if life else 0,
            "later": later | {"retired": row["retired"]},
        }

    def m(self, year):
        index = by_year(self.rules.get("index", 0.02))(year)
        return 1 / (1 - index) if self.fakton else 1 + index

    def age(self, row, year):
        return year - row["y"] + row["f"]

    def book(self, row, year):
        if year < row["y"] or (row["retired"] and year >= row["retired"]):
            return 0
        if "later" in row and year > row["later"]["y"]:
            return self.book(row["later"], year)
        life = row.get("own", row["L"])
        return row["A"] * max(0, 1 - self.age(row, year) / life) if life else row["A"]

    def indexed(self, row, year):
        return self.book(row, year) * self.m(row["y"]) ** row["f"] * growth(self.m, row["y"], year)

    def closing(self, row, t, opening, due):
        if "later" in row:
            if t <= row["later"]["y"]:
                return self.book(row, t)
            row = row["later"] | {"r": row["r"]}
        match regime := self.rules.get("tariff", "linear"):
            case "linear":
                return self.book(row, t)
            case "indexed":
                return self.indexed(row, t)
            case "annuity":
                return self.after_annuity(row, t, opening, due)
        raise NotImplementedError(f"The reference has no rule for the {regime} tariff.")

    def after_annuity(self, row, t, opening, due):
        r, f, g = row["r"](t), row["f"], self.rules.get("tariff_growth", 0)
        if not row["L"] or not self.book(row, t):
            return self.book(row, t)
        if t == row["y"]:
            return due - f * due / (f + (1 + g) * annuity(r, g, row["L"] - f))
        return due - opening / annuity(r, g, row["L"] - self.age(row, t - 1))

    def depreciate(self, row, until):
        row["G"], row["tariff"] = defaultdict(float), defaultdict(float)
        for t in range(row["y"], until + 1):
            r, f, opening = row["r"](t), row["f"], row["G"][t - 1]
            due = row["A"] * (1 + f * r) if t == row["y"] else opening * (1 + r)
            closing = self.closing(row, t, opening, due)
            row["G"][t], row["tariff"][t] = closing, due - closing

    def total(self, name, year):
        return sum(row[name][year] for row in self.rows)

    def priced(self, table, amount, year):
        return (
            amount * growth(self.m, table["price_year"], year) if "price_year" in table else amount
        )

    def maintenance(self, key, year):
        if not self.first_row < year <= self.H:
            return 0
        amount = self.priced(self.upkeep, by_year(self.upkeep.get(key, 0), True)(year), year)
        if year <= self.T or not self.upkeep.get("run_off", True):
            return amount
        return amount * self.running(year)

    def running(self, year):
        used = sum(
            r["A"] * min(1, max(0, r["counts"] - self.age(r, year - 1))) for r in self.network
        )
        return used / sum(r["A"] for r in self.network) if self.network else 0

    def received(self, row, year):
        ratio = self.ratio(year)
        if year > self.T and not row["L"]:
            ratio = 1 + (ratio - 1) * self.running(year)
        return row["tariff"][year] * ratio

    def tariff_received(self, year):
        return sum(self.received(row, year) for row in self.rows)

    def backlog(self, year):
        dated = self.upkeep.get("backlog", {}).items()
        due = sum(x for t, x in dated if (max(t, self.T + 1) if self.undone else t) == year)
        return self.priced(self.upkeep, due, year)

    def ratio(self, year):
        table = self.settings.get("connections", {})
        planned = by_year(table.get("planned", 1))(year)
        ratio = by_year(table["actual"])(year) / planned if "actual" in table else 1
        ratio = min(ratio, table.get("max_ratio", math.inf))
        for t in range(table.get("leegloop_from", year) + 1, year + 1):
            ratio *= 1 / (1 + self.lost(t)) if self.fakton else 1 - self.lost(t)
        if "tariff_cap" in table:
            each = (self.total("tariff", year) + self.maintenance("allowance", year)) / planned
            cap = self.priced(table, by_year(table["tariff_cap"])(year), year)
            ratio *= cap / each if each > cap else 1
        return ratio

    def flow(self, year):
        income = self.tariff_received(year) + self.maintenance("allowance", year) * self.ratio(year)
        outlays = sum(
            row["A"] * (row["f"] * (year == row["y"] - 1) + (1 - row["f"]) * (year == row["y"]))
            for row in self.rows
        )
        costs = self.maintenance("expected", year) + self.backlog(year) + outlays
        return income - costs

    def pv(self, amount, year, rate):
        return amount / self.interest(year, rate)

    def interest(self, year, rate):
        """What a euro grows to between the handover and then."""
        if "discount_rate" in self.rules:
            rate = by_year(self.rules["discount_rate"])
        return growth(lambda t: 1 + rate(t), self.T, year)

    def bridge(self):
        benchmark = sum(self.pv(row["G"][self.H], self.H, row["r"]) for row in self.rows)
        technical = functional = 0
        for t in range(self.T + 1, self.last + 1):
            tariff = sum(self.pv(row["tariff"][t], t, row["r"]) for row in self.rows)
            allowance = self.pv(self.maintenance("allowance", t), t, self.wacc)
            costs = self.pv(self.maintenance("expected", t) + self.backlog(t), t, self.wacc)
            benchmark += tariff
            technical += allowance - costs
            received = sum(self.pv(self.received(row, t), t, row["r"]) for row in self.rows)
            functional += received - tariff + allowance * (self.ratio(t) - 1)
        return benchmark, technical, functional

    def compounded(self, year):
        return growth(lambda t: 1 + self.wacc(t), year, self.T)

    def prices(self):
        past = range(self.first_outlay, self.T + 1)
        prices = {
            "om_niet": 0,
            "historical_cost": sum(self.book(row, self.T) for row in self.rows),
            "indexed_asset_value": sum(self.indexed(row, self.T) for row in self.rows),
            "npv_a": -sum(self.flow(t) * self.compounded(t) for t in past),
            "npv_b": sum(self.bridge()),
        }
        comparison = self.settings.get("comparison", {})
        if deals := comparison.get("deals"):
            each = [d["price"] / d["units"] * growth(self.m, d["year"], self.T) for d in deals]
            prices["comparison"] = statistics.median(each) * comparison["units"]
        return prices

    def flows_without_price(self):
        seller = defaultdict(float, {t: self.flow(t) for t in range(self.first_outlay, self.T + 1)})
        buyer = defaultdict(float, {t: self.flow(t) for t in range(self.T + 1, self.last + 1)})
        buyer[self.H] += self.total("G", self.H)

        costs = self.settings.get("transfer_costs", {})
        life, cap = costs.get("life", 5), costs.get("cap", math.inf)
        seller[self.T] -= costs.get("transferor", 0)
        buyer[self.T] -= costs.get("transferee", 0)
        saving = range(max(self.T - life + 1, self.first_row), self.T + 1)
        for t in saving:
            seller[t] += min(cap, costs.get("transferor", 0)) / sum(map(self.compounded, saving))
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
            for t, surcharge in asset["tariff"].items():
                buyer[t] += surcharge
        return {
            "transferor": dict(sorted(seller.items())),
            "transferee": dict(sorted(buyer.items())),
        }

    def npv(self, flows, first):
        first -= self.fakton
        return sum(x / self.at_hurdle_rate(first, year) for year, x in flows.items())

    def at_hurdle_rate(self, start, end):
        return growth(lambda t: 1 + self.hurdle_rate(t), start, end)
