"""Every printed WACC, and each step from peers to parameters, recomputed from what is printed."""

import statistics
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from valuation.base.messages import Text, bilingual, joined
from valuation.wacc.build_up import LABELS
from valuation.wacc.calculation import calculate
from valuation.wacc.case import Printed, WaccCase
from valuation.wacc.figure import Figure, compare, half_unit
from valuation.wacc.formulas import Average, across_sectors, average, unlever
from valuation.wacc.published import only_case, publications, read_data, to_printed, to_slip

__all__ = ["Figure", "reproduce_wacc"]

# In points, by the decimals of the printed WACC. The parameters are printed rounded.
_WACC_TOLERANCE = {1: 0.1, 2: 0.03}
_BETA_ROUNDING = 0.005
_AVERAGES: dict[Average, Text] = {"mean": Text("Mean beta"), "median": Text("Median beta")}
_OF_PEERS: dict[Average, Text] = {"mean": Text("peers' mean"), "median": Text("peers' median")}
_WINDOWS = {"five_year_monthly": Text("5 years"), "two_year_weekly": Text("2 years")}
_VARIANTS = {
    "low": Text("low", context="WACC"),
    "high": Text("high", context="WACC"),
    "base": Text("base", context="WACC"),
    "sector": Text("sector", context="WACC"),
    "sector-low": Text("sector-low"),
    "sector-high": Text("sector-high"),
}


def reproduce_wacc() -> list[Figure]:
    figures: list[Figure] = []
    for publication in publications():
        group = publication.key
        for case in publication.cases:
            variant = case.period or case.name.removeprefix(group).lstrip("-")
            figures += _results(group, _VARIANTS.get(variant, variant), case)
        steps = {"pwc-2022": _pwc_steps, "rebel-2015": _rebel_steps}.get(group, _acm_steps)
        figures += steps(group, read_data(f"{group}-peers"))
    return figures


def _results(group: str, variant: str, case: WaccCase) -> Iterator[Figure]:
    wacc = calculate(case.parameters)
    nudged_beta = {"asset_beta": wacc.asset_beta + _BETA_ROUNDING}
    nudged = calculate(case.parameters.model_copy(update=nudged_beta))
    for key, printed in case.printed.items():
        name = "pre_tax" if key == "applied" else key
        scale = 100 if printed.is_rate else 1
        computed = scale * getattr(wacc, name)
        # A step on the way may be off by its own rounding, and by that of the asset beta.
        tolerance = half_unit(printed) + abs(scale * getattr(nudged, name) - computed)
        if key in ("post_tax", "pre_tax"):
            tolerance = _WACC_TOLERANCE[printed.decimals]
        elif key == "applied":
            tolerance = half_unit(printed)
        label = _label(Text("WACC as applied") if key == "applied" else LABELS[key], variant)
        yield compare(group, label, printed, computed, tolerance, case.slip, key)


def _acm_steps(group: str, data: Mapping[str, Any]) -> Iterator[Figure]:
    """ACM's method, which Fakton follows too."""
    for table, key in (("bond_yields", "risk_free"), ("sector_medians", "asset_beta")):
        for period, row in data.get(table, {}).get("periods", {}).items():
            label = _cited(_label(LABELS[key], period), data[table] | row)
            yield _from_rounded(group, label, row["printed"], average(row["values"], "mean"))
    if peers := data.get("peers"):
        sectors: dict[str, list[float]] = {}
        for row in peers["sectors"]:
            name = bilingual(**row["name"])
            sectors[name] = list(row["asset_betas"].values())
            label = _cited(_label(_AVERAGES["median"], name), peers)
            median = average(sectors[name], "median")
            yield _from_rounded(group, label, row["printed"], median)
        label = _cited(Text("Mean of the sectors' medians"), peers)
        yield _from_rounded(group, label, peers["printed"], across_sectors(sectors))


def _pwc_steps(group: str, data: Mapping[str, Any]) -> Iterator[Figure]:
    base = only_case("pwc-2022-base")
    for row in data["sensitivities"]:
        ratio = row["debt_to_equity"]
        parameters = base.parameters.model_copy(update={"gearing": ratio / (1 + ratio)})
        case = replace(base, parameters=parameters, printed=to_printed(row["printed"]))
        yield from _results(group, Text("debt / equity {ratio}", ratio=ratio), case)

    printed, slip = to_printed(data["printed"]), to_slip(data)
    weights = {sector["name"]["en"]: sector["weight"] for sector in data["sectors"]}
    weighted = []
    for window, span in _WINDOWS.items():
        sectors: dict[str, list[float]] = {}
        for sector in data["sectors"]:
            betas = sectors[sector["name"]["en"]] = []
            for name, raw, equity_percent, unlevered in sector[window]["peers"]:
                # PwC prints no test statistics. A blank is the only trace of its filters.
                if unlevered:
                    betas.append(unlever(raw, 1 - equity_percent / 100, 0, "harris_pringle"))
                    label = _label(Text("Unlevered beta"), name, span)
                    figure = _from_rounded(group, label, unlevered, betas[-1])
                    yield replace(figure, is_one_peer=True)
            for kind, title in _AVERAGES.items():
                label = _label(title, bilingual(**sector["name"]), span)
                text = sector[window]["printed"][kind]
                yield _from_rounded(group, label, text, average(betas, kind))
        weighted.append(across_sectors(sectors, "median", weights))
        label = _label(Text("Weighted beta"), span)
        yield compare(group, label, printed[window], weighted[-1], _BETA_ROUNDING, slip, window)
    label = Text("Asset beta, mean of both windows")
    yield compare(group, label, printed["adopted"], statistics.fmean(weighted), _BETA_ROUNDING)


def _rebel_steps(group: str, data: Mapping[str, Any]) -> Iterator[Figure]:
    for key, table in data.items():
        for kind, words in _OF_PEERS.items():
            label = _cited(_label(LABELS[key], words), table)
            printed = Printed(table["printed"][kind])
            computed = average(table["peers"].values(), kind)
            yield compare(group, label, printed, computed, half_unit(printed), to_slip(table), kind)


def _from_rounded(group: str, label: str, text: str, computed: float) -> Figure:
    """A figure made from inputs with two decimals carries their rounding as well as its own."""
    printed = Printed(text)
    return compare(group, label, printed, computed, half_unit(printed) + _BETA_ROUNDING)


def _label(*parts: str) -> Text:
    return joined(parts, ", ")


def _cited(label: Text, entry: Mapping[str, Any]) -> Text:
    return Text("{label} ({source})", label=label, source=bilingual(**entry["source"]))
