"""The WACCs that `valuation wacc` is asked for."""

from collections.abc import Sequence
from dataclasses import dataclass

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.wacc.case import WaccCase
from valuation.wacc.lookup import changed, find_cases, name_or_file, parse_changes
from valuation.wacc.published import published_cases, published_names


@dataclass(frozen=True)
class WaccSelection:
    """`sets` has the periods of each named WACC. With `is_list`, they are all published ones."""

    sets: list[list[WaccCase]]
    is_list: bool = False

    @property
    def cases(self) -> list[WaccCase]:
        return [case for periods in self.sets for case in periods]


def select(names: Sequence[str], changes: Sequence[str]) -> WaccSelection:
    """Published names or files, with changes as "gearing=0.5". No name lists the published sets."""
    if not names:
        if changes:
            raise InputError(
                Text("--set changes a WACC. Name one, as in `valuation wacc acm:2026`.")
            )
        return WaccSelection([[*published_cases(name)] for name in published_names()], is_list=True)
    settings, sets = parse_changes(changes), []
    for typed in names:
        cases = [changed(case, settings) for case in find_cases(name_or_file(typed))]
        # A range, such as pwc-2022, stands for several names.
        for name in dict.fromkeys(case.name for case in cases):
            sets.append([case for case in cases if case.name == name])
    return WaccSelection(sets)
