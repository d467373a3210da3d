"""The rate that a scenario takes from a published set or a WACC file."""

from dataclasses import dataclass, replace
from pathlib import Path

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, percent
from valuation.reading.source import SourceFile
from valuation.wacc.build_up import BuildUpLine, build_up
from valuation.wacc.calculation import calculate
from valuation.wacc.case import WaccCase
from valuation.wacc.findings import about_source, about_use
from valuation.wacc.lookup import find_cases, name_or_file
from valuation.wacc.published import published_names, refuse_range

__all__ = ["BuildUpLine", "ScenarioRate", "name_or_file", "published_names", "scenario_rate"]


@dataclass(frozen=True)
class ScenarioRate:
    """`rate` is nominal and before tax, like a valuation's cash flows; a dict if by year."""

    rate: float | dict[int, float]
    description: Text
    build_up: tuple[BuildUpLine, ...]
    warnings: tuple[Text, ...]
    source: SourceFile | None


def scenario_rate(name_or_file: str | Path) -> ScenarioRate:
    """A str is a published name, and gives the rate as printed; a Path is a WACC file.

    >>> scenario_rate("acm").rate[2025], scenario_rate("fakton-wis-2023-low").rate
    (0.063, 0.0668)
    """
    cases = find_cases(name_or_file)
    refuse_range(str(name_or_file), cases)
    last = cases[-1]
    lines = tuple(build_up(last).values())
    if last.years:
        lines = tuple(_dated(line, last.period) for line in lines)
    by_year = {year: rate_of(case) for case in cases for year in case.years}
    return ScenarioRate(
        rate=by_year if len(cases) > 1 else rate_of(last),
        description=last.description,
        build_up=lines,
        warnings=(*about_use(last), *about_source(cases)),
        source=last.file,
    )


def rate_of(case: WaccCase) -> float:
    """The printed rate where there is one, so that the other party can look it up."""
    if case.published_rate:
        return case.published_rate.value
    rate = calculate(case.parameters).pre_tax
    if not limits.MIN_RATE <= rate < 1:
        raise InputError(
            Text(
                "{name}: these parameters give a WACC of {rate} before tax; expected from"
                " {min_rate} to below 100%. Check tax_rate and asset_beta.",
                name=case.name,
                rate=percent(rate),
                min_rate=percent(limits.MIN_RATE, 0),
            )
        )
    return rate


def _dated(line: BuildUpLine, period: str) -> BuildUpLine:
    return replace(line, label=Text("{label} ({period})", label=line.label, period=period))
