"""How the studies' figures are named and written, in the terminal and in pages alike."""

import math

import pandas as pd

from valuation.studies.risk.sensitivity import Sensitivity, label
from valuation.studies.risk.simulation import Simulation
from valuation.studies.risk.targets import ALL_LIVES, WHOLE_NUMBER_KEYS, Target
from valuation.text import Language, Text, number, percent

FIGURES = {
    "transfer_year": Text("Valued at the end of"),
    "gaw": Text("GAW"),
    "benchmark": Text("Benchmark"),
    "technical_correction": Text("Technical correction"),
    "functional_correction": Text("Functional correction"),
    "value": Text("Value"),
    "npv_year": Text("NPV dated at the end of"),
    "npv": Text("NPV at the hurdle rate"),
    "irr": Text("IRR"),
    "payback_year": Text("Payback year"),
    "peak_funding": Text("Peak funding need"),
    "residual_value": Text("Residual value"),
    "npv_without_residual": Text("NPV without residual value"),
    "residual_share": Text("Residual value's share of receipts"),
    "mean_tariff": Text("Mean tariff per connection"),
    "funding_gap": Text("Funding gap"),
    "closing_bak": Text("BAK per connection that closes it"),
    "closing_subsidy": Text("Or subsidy that closes it"),
}
CASH_FLOWS = {
    "invested": Text("Invested (net)"),
    "income": Text("Income"),
    "other": Text("Other flows"),
    "cash_flow": Text("Cash flow"),
    "cumulative": Text("Running total"),
}
COLUMNS = {
    "scenario": Text("Scenario"),
    "long_lives": Text("Long lives"),
    "difference": Text("Difference"),
}
STATISTICS = {
    "mean": Text("Mean"),
    "p5": Text("5th percentile"),
    "p50": Text("Median"),
    "p95": Text("95th percentile"),
}


def figure(name: str, value: float, language: Language = "en") -> str:
    if name in ("irr", "residual_share"):
        return percent(value, 2 if name == "irr" else 1, language)
    if name.endswith("_year"):
        return "-" if math.isnan(value) else f"{value:.0f}"
    return number(value, 2 if name == "closing_bak" else 0, language)


def step(target: Target, value: float, language: Language = "en") -> str:
    """A value of an input that varies."""
    if target.is_rate:
        return percent(value, 2, language)
    if target.key in WHOLE_NUMBER_KEYS:
        return f"{value:.0f}"
    if target.key == ALL_LIVES:
        return "x " + number(value, 2, language)
    return number(value, 0 if abs(value) >= 1000 or value.is_integer() else 2, language)


def figure_rows(figures: pd.DataFrame, language: Language = "en") -> list[list[str]]:
    return [
        [FIGURES[str(name)], *(figure(str(name), value, language) for value in row)]
        for name, row in figures.iterrows()
    ]


def condensed(flows: pd.DataFrame) -> pd.DataFrame:
    """A business case's cash flows in the columns of CASH_FLOWS, which fit a page."""
    others = ["maintenance", "transfer_costs", "other", "residual_value"]
    invested = flows["investments"] + flows["contributions"]
    return flows.assign(invested=invested, other=flows[others].sum(axis=1))[list(CASH_FLOWS)]


def tornado_rows(study: Sensitivity, language: Language = "en") -> list[list[str]]:
    """Each input with its low step and the change in value, then the same for the high step."""
    base, rows = study.base.bridge()["value"], []
    for name, row in study.table.iterrows():
        cells: list[str] = [label(str(name))]
        for end in ("low", "high"):
            cells.append(step(study.targets[str(name)], row[end], language))
            cells.append(number(row[f"value_{end}"] - base, 0, language))
        rows.append(cells)
    return rows


def grid_rows(study: Sensitivity, language: Language = "en") -> list[list[str]]:
    """The header, then the values for each step of the first input."""
    (first, down), (_, across) = study.targets.items()
    header = [label(first), *(step(across, float(x), language) for x in study.table.columns)]
    return [header] + [
        [step(down, x, language), *(number(value, 0, language) for value in values)]
        for x, values in zip(study.table.index, study.table.to_numpy(), strict=True)
    ]


def simulation_rows(simulation: Simulation, language: Language = "en") -> list[list[str]]:
    value, irr = simulation.summary["value"], simulation.summary["transferee_irr"]
    return [
        [
            name,
            number(value[key], 0, language),
            number(value[f"{key}_error"], 0, language),
            percent(irr[key], 2, language),
            percent(irr[f"{key}_error"], 3, language),
        ]
        for key, name in STATISTICS.items()
    ]
