"""How the studies' figures are named and written, in the terminal and in pages alike."""

import math

import pandas as pd

from valuation.inputs.categories import category_label
from valuation.studies.business_case import BusinessCase
from valuation.studies.sensitivity import Sensitivity, label
from valuation.studies.simulation import Simulation
from valuation.studies.targets import ALL_LIVES, WHOLE_NUMBER_KEYS, Target
from valuation.text import Language, Text, euros, number, percent

FIGURES = {
    "gaw": Text("GAW", "GAW"),
    "benchmark": Text("Benchmark", "Benchmarkwaarde"),
    "technical_correction": Text("Technical correction", "Technische correctie"),
    "functional_correction": Text("Functional correction", "Functionele correctie"),
    "value": Text("Value", "Waarde"),
    "npv": Text("NPV at the hurdle rate", "NCW tegen de rendementseis"),
    "irr": Text("IRR", "IRR"),
    "payback_year": Text("Payback year", "Terugverdiend in"),
    "peak_funding": Text("Peak funding need", "Hoogste financieringsbehoefte"),
    "residual_value": Text("Residual value", "Restwaarde"),
    "npv_without_residual": Text("NPV without residual value", "NCW zonder restwaarde"),
    "residual_share": Text(
        "Residual value's share of receipts", "Aandeel restwaarde in ontvangsten"
    ),
    "mean_tariff": Text("Mean tariff per connection", "Gemiddeld tarief per aansluiting"),
    "funding_gap": Text("Funding gap", "Onrendabele top"),
    "closing_bak": Text("BAK per connection that closes it", "Dekkende BAK per aansluiting"),
    "closing_subsidy": Text("Or subsidy that closes it", "Of dekkende subsidie"),
}
CASH_FLOWS = {
    "invested": Text("Invested (net)", "Investering (netto)"),
    "income": Text("Income", "Inkomsten"),
    "other": Text("Other flows", "Overig"),
    "cash_flow": Text("Cash flow", "Kasstroom"),
    "cumulative": Text("Running total", "Cumulatief"),
}
COLUMNS = {
    "scenario": Text("Scenario", "Scenario"),
    "long_lives": Text("Long lives", "Lange termijnen"),
    "difference": Text("Difference", "Verschil"),
}
STATISTICS = {
    "mean": Text("Mean", "Gemiddelde"),
    "p5": Text("5th percentile", "5e percentiel"),
    "p50": Text("Median", "Mediaan"),
    "p95": Text("95th percentile", "95e percentiel"),
}


def figure(name: str, value: float, language: Language = "en") -> str:
    if name in ("irr", "residual_share"):
        return percent(value, 2 if name == "irr" else 1, language)
    if name == "payback_year":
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


def business_case_notes(case: BusinessCase) -> list[Text]:
    gap = case.funding_gap
    notes = [
        Text(
            f"The NPV is dated {case.cash_flows.index[0]}. The residual value is the advised value"
            f" at the end of {case.cash_flows.index[-1]}.",
            f"De NCW is berekend naar {case.cash_flows.index[0]}. De restwaarde is de geadviseerde"
            f" waarde aan het einde van {case.cash_flows.index[-1]}.",
        ),
        *gap.notes,
    ]
    if gap.bak is not None or gap.subsidy is not None:
        notes.append(
            Text(
                "The BAK and the subsidy are totals: each replaces the one under [business_case].",
                "De BAK en de subsidie zijn totalen: elk vervangt het bedrag onder"
                " [business_case].",
            )
        )
    if gap.subsidy_limit is not None:
        limit = gap.subsidy_limit
        notes.append(
            Text(
                f"The subsidy's limit is {euros(limit)}.",
                f"De subsidie bedraagt ten hoogste {euros(limit, 0, 'nl')}.",
            )
        )
    if gap.gap_at_subsidy_limit is not None:
        left, bak = gap.gap_at_subsidy_limit, gap.bak_at_subsidy_limit
        notes.append(
            Text(
                f"At that limit a gap of {euros(left)} remains, which "
                + ("no BAK closes." if bak is None else f"a BAK of {euros(bak, 2)} closes."),
                f"Bij dat maximum resteert een onrendabele top van {euros(left, 0, 'nl')}, die "
                + ("geen BAK dekt." if bak is None else f"een BAK van {euros(bak, 2, 'nl')} dekt."),
            )
        )
    return [*notes, _long_lives_note(case)]


def _long_lives_note(case: BusinessCase) -> Text:
    if not case.long_lives:
        return Text(
            "To see what longer depreciation lives would change, set business_case.long_lives.",
            "Vul business_case.long_lives in om het effect van langere afschrijvingstermijnen"
            " te zien.",
        )
    lives = [(category_label(key), life) for key, life in case.long_lives.items()]
    return Text(
        "The long lives are an assumption (business_case.long_lives), in years: "
        + ", ".join(f"{label.lower()} {life:g}" for label, life in lives)
        + ". Fakton advises counting on today's lives until ACM sets others.",
        "De lange termijnen zijn een aanname (business_case.long_lives), in jaren: "
        + ", ".join(f"{label.nl.lower()} {life:g}".replace(".", ",") for label, life in lives)
        + ". Fakton adviseert met de huidige termijnen te rekenen tot de ACM andere vaststelt.",
    )
