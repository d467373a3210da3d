"""A WACC line by line, each line with its source or the way it follows from those above."""

from collections.abc import Iterator
from dataclasses import dataclass

from valuation.base.messages import Text, joined, number
from valuation.wacc.calculation import asset_betas_by_sector, calculate
from valuation.wacc.case import WaccCase
from valuation.wacc.formulas import average
from valuation.wacc.parameters import Parameters

# In the order of the calculation.
LABELS = {
    "risk_free": Text("Risk-free rate"),
    "market_risk_premium": Text("Market risk premium"),
    "gearing": Text("Gearing"),
    "tax_rate": Text("Tax rate"),
    "asset_beta": Text("Asset beta"),
    "equity_beta": Text("Equity beta"),
    "premium_on_equity": Text("Premium on equity"),
    "cost_of_equity": Text("Cost of equity after tax"),
    "debt_premium": Text("Debt premium"),
    "debt_fees": Text("Debt fees"),
    "cost_of_debt": Text("Cost of debt before tax"),
    "premium_post_tax": Text("Premium after tax"),
    "premium_pre_tax": Text("Premium before tax"),
    "post_tax": Text("Nominal WACC after tax"),
    "pre_tax": Text("Nominal WACC before tax"),
    "inflation": Text("Inflation"),
    "real_post_tax": Text("Real WACC after tax"),
    "real_pre_tax": Text("Real WACC before tax"),
    "printed": Text("Before tax, as published"),
}
_BETAS = ("asset_beta", "equity_beta")
_HIDDEN_WHEN_ZERO = ("premium_on_equity", "debt_fees", "premium_post_tax", "premium_pre_tax")

_RELEVERING = {
    "modigliani_miller": Text(
        "Modigliani-Miller: asset beta x (1 + (1 - tax rate) x gearing / (1 - gearing))"
    ),
    "harris_pringle": Text("Harris-Pringle: asset beta / (1 - gearing)"),
}
_DEFLATING = Text("(1 + nominal WACC) / (1 + inflation) - 1")


@dataclass(frozen=True)
class BuildUpLine:
    """`formula` says how the value follows from the lines above, or where it comes from."""

    label: Text
    value: float
    is_rate: bool
    formula: Text


def build_up(case: WaccCase) -> dict[str, BuildUpLine]:
    """The lines that this WACC has, by key."""
    parameters = case.parameters
    values = dict(parameters) | vars(calculate(parameters))
    values["printed"] = case.published_rate and case.published_rate.value
    formulas = {**case.sources, **_formulas(parameters)}
    lines: dict[str, BuildUpLine] = {}
    for key, label in LABELS.items():
        if key == "asset_beta":
            lines |= dict(_sector_lines(parameters))
        if values[key] is not None and (values[key] or key not in _HIDDEN_WHEN_ZERO):
            lines[key] = BuildUpLine(label, values[key], key not in _BETAS, formulas[key])
    return lines


def _formulas(p: Parameters) -> dict[str, Text]:
    formulas = {
        "equity_beta": _RELEVERING[p.relever],
        "cost_of_equity": _sum(
            Text("risk-free rate + equity beta x market risk premium"),
            (p.premium_on_equity, Text("premium on equity")),
        ),
        "post_tax": _sum(
            Text("(1 - gearing) x cost of equity + gearing x cost of debt x (1 - tax rate)"),
            (p.premium_post_tax, Text("premium after tax")),
            (
                p.premium_pre_tax,
                Text("premium before tax x (1 - tax rate)"),
            ),
        ),
        "pre_tax": Text("WACC after tax / (1 - tax rate)"),
        "real_post_tax": _DEFLATING,
        "real_pre_tax": _DEFLATING,
    }
    if p.cost_of_debt is None:
        formulas["cost_of_debt"] = _sum(
            Text("risk-free rate + debt premium"),
            (p.debt_fees, Text("debt fees")),
        )
    if p.peers and not p.peers[0].sector:
        formulas["asset_beta"] = _of_peers(p, len(p.peers))
    elif p.sector_weights:
        formulas["asset_beta"] = Text("weighted mean of the sectors")
    elif p.peers:
        formulas["asset_beta"] = Text("mean of the sectors")
    return formulas


def _sum(first: Text, *optional: tuple[float, Text]) -> Text:
    return joined([first, *(term for value, term in optional if value)], " + ")


def _sector_lines(p: Parameters) -> Iterator[tuple[str, BuildUpLine]]:
    for sector, betas in asset_betas_by_sector(p).items():
        if not sector:
            continue
        formula = _of_peers(p, len(betas))
        if weight := p.sector_weights.get(sector):
            formula = Text("{formula}; weight {weight}", formula=formula, weight=number(weight, 2))
        label = Text("Asset beta of {sector}", sector=sector)
        yield f"sector:{sector}", BuildUpLine(label, average(betas, p.peer_average), False, formula)


def _of_peers(p: Parameters, count: int) -> Text:
    if count == 1:
        return Text("one peer")
    if p.peer_average == "median":
        return Text("median of {count} peers", count=count)
    return Text("mean of {count} peers", count=count)
