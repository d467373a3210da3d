"""Scenarios that several test modules use, as the dictionaries that a file would give."""

import copy
from pathlib import Path
from typing import get_args

import tomli_w

import valuation
from valuation.settings.regulation import Regime

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "scenarios" / "example" / "scenario.toml"
REGIMES = get_args(Regime)

SIMPLE = {
    "transfer_year": 2030,
    "assets": [{"year": 2023, "amount": 1000, "life": 15}],
    "regulation": {"wacc": 0.06},
}

MIXED = {
    "transfer_year": 2040,
    "assets": [
        {"year": 2010, "amount": 5000000, "life": 60},
        {"year": 2012, "amount": 200000, "life": 0, "category": "land"},
        {"year": 2020, "amount": 400000, "life": 7.25},
        {"year": 2028, "amount": 800000, "life": 47.5},
        {"year": 2029, "amount": 150000, "life": 30, "kind": "subsidy"},
        {"year": 2030, "amount": 300000, "life": 20, "retired": 2036},
        {"year": 2040, "amount": 100000, "life": 15},
        {"year": 2041, "amount": 500000, "life": 30},
    ],
    "regulation": {
        "wacc": {2009: 0.05, 2027: 0.07, 2045: 0.04},
        "index": {2009: 0.01, 2030: 0.03},
        "tariff": "annuity",
        "tariff_growth": 0.02,
        "first_year": "half",
        "wacc_basis": "at_investment",
    },
    "connections": {
        "planned": 4000,
        "actual": {2009: 2500, 2016: 3700, 2030: 4100},
        "leegloop": 0.004,
        "leegloop_from": 2032,
    },
    "maintenance": {
        "allowance": 60000,
        "expected": {2011: 55000, 2035: 70000},
        "backlog": {2042: 200000},
    },
}


def changed(base, **changes):
    """A copy in which each given table is merged into the base's."""
    settings = copy.deepcopy(base)
    for key, value in changes.items():
        settings[key] = settings.get(key, {}) | value if isinstance(value, dict) else value
    return settings


def scenario(base=SIMPLE, **changes):
    return valuation.Scenario(**changed(base, **changes))


def valued(base=SIMPLE, **changes):
    return valuation.value(scenario(base, **changes))


def write(path, base=SIMPLE, **changes):
    def with_text_keys(item):
        if isinstance(item, dict):
            return {str(key): with_text_keys(value) for key, value in item.items()}
        return item

    path.write_text(tomli_w.dumps(with_text_keys(changed(base, **changes))), encoding="utf-8")
    return path


def random_settings(rng):
    """A scenario that mixes every option at random. `rng` is a seeded random.Random."""
    transfer_year = rng.randint(2030, 2050)

    def yearly(low, high):
        if rng.random() < 0.4:
            return rng.uniform(low, high)
        return {year: rng.uniform(low, high) for year in rng.sample(range(1995, 2070), 3)}

    def sometimes(chance=0.5, **options):
        return {key: value for key, value in options.items() if rng.random() < chance}

    def asset(first, last):
        year = rng.randint(first, last)
        kind = rng.choice(["investment"] * 4 + ["subsidy", "bak"])
        life = rng.choice([0, 0.25, 1, 7.25, 15, 30, 47.5, 120, rng.randint(1, 700) / 12])
        category = rng.choice(["", "primary_pipes", "delivery_set", "substation", "source"])
        amount = round(rng.uniform(1e3, 3e6 if kind == "investment" else 3e5), 2)
        amount *= -0.01 if kind == "investment" and rng.random() < 0.1 else 1
        row = {"year": year, "amount": amount, "life": life, "kind": kind, "category": category}
        return row | sometimes(0.2, retired=year + rng.randint(0, 25))

    opening = {"year": rng.randint(2000, 2020), "amount": 6e6, "life": rng.uniform(5, 60)}
    opening |= sometimes(0.3, kind="start_gaw")
    earliest = opening["year"] + 1 if "kind" in opening else 2000
    tariff = rng.choice(REGIMES)
    deals = [
        {
            "year": rng.randint(1990, 2060),
            "price": rng.uniform(1e6, 9e6),
            "units": rng.uniform(900, 5e3),
        }
        for _ in range(rng.randint(1, 4))
    ]
    return {
        "transfer_year": transfer_year,
        "conventions": rng.choice(["standard", "standard", "fakton-2023"]),
        "assets": [
            opening,
            *(asset(earliest, transfer_year + 2) for _ in range(rng.randint(0, 7))),
        ],
        "regulation": {
            "wacc": yearly(0.02, 0.09),
            "index": yearly(-0.005, 0.04),
            "tariff": tariff,
            "tariff_growth": rng.choice([0, 0.02, -0.01]) if tariff == "annuity" else 0,
            "first_year": rng.choice(["next", "half", "full"]),
            "wacc_basis": rng.choice(["current", "at_investment"]),
        }
        | sometimes(0.3, discount_rate=yearly(0.03, 0.08), lives={"primary_pipes": 45}),
        "connections": {"planned": yearly(3500, 4500), "leegloop_from": rng.randint(1990, 2060)}
        | sometimes(actual=yearly(2500, 4600), leegloop=yearly(0, 0.01))
        | sometimes(0.25, tariff_cap=yearly(50, 300), price_year=rng.randint(1995, 2060)),
        "maintenance": {"allowance": yearly(0, 9e4), "expected": yearly(0, 9e4)}
        | sometimes(
            backlog={rng.randint(2025, 2180): 2e5, transfer_year + 1: 1e5},
            run_off=False,
            price_year=rng.randint(1995, 2060),
        ),
        "parties": sometimes(0.3, hurdle_rate=yearly(0.04, 0.1)),
        "comparison": sometimes(deals=deals) | {"units": 3900},
        "transfer_costs": sometimes(
            transferor=3e5, transferee=2e5, cap=2.5e5, life=rng.randint(1, 40)
        ),
    }


def with_replaced_rows(settings, rng):
    """The scenario with a start-GAW that replaces its older rows."""
    rows = [asset | {"kind": "investment"} for asset in settings["assets"][:1]]
    opening = {"year": rng.randint(2020, 2029), "kind": "start_gaw", "life": rng.uniform(5, 40)}
    rows += [*settings["assets"][1:], opening | {"amount": rng.choice([3e6, 5e6, 4e7])}]
    return changed(settings, assets=rows, regulation={"start_gaw_replaces": True})


def with_later_rules(settings, rng):
    """The scenario with rules that start in a year, a ceiling on the ratio, and undone backlog."""
    year = settings["transfer_year"]
    lives = {"primary_pipes": rng.choice([45, 3, 0]), "delivery_set": rng.uniform(5, 60)}
    return changed(
        settings,
        regulation={"from_year": rng.choice([rng.randint(1998, year + 8), year, year + 1])}
        | ({"lives": lives} if rng.random() < 0.7 else {}),
        connections={"max_ratio": rng.choice([1, 0.8, 1.1])},
        maintenance={"backlog_done": rng.random() < 0.5},
    )


# The worked case of the build-up.
OLDER_NETWORK = {
    "transfer_year": 2030,
    "assets": [
        {"year": 1998, "amount": 10_000_000, "life": 30, "category": "primary_pipes"},
        {"year": 2020, "amount": 10_000_000, "life": 30, "category": "secondary_pipes"},
        {"year": 2020, "amount": 4_000_000, "life": 30, "kind": "bak"},
        {"year": 2020, "amount": 3_000_000, "life": 20, "category": "source"},
    ],
    "regulation": {
        "wacc": 0.06,
        "tariff": "indexed",
        "from_year": 2027,
        "lives": {"primary_pipes": 50, "secondary_pipes": 50},
    },
    "connections": {
        "planned": 1000,
        "actual": {2020: 900, 2034: 950},
        "leegloop": 0.005,
        "leegloop_from": 2028,
    },
    "maintenance": {"allowance": 150_000, "expected": 180_000, "backlog": {2031: 200_000}},
}
