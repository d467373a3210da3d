"""The movements of the GAW and of the transfer costs, in all years or in one."""

from typing import TYPE_CHECKING, Any, NamedTuple

from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.tables import transfer_cost_lines
from valuation.base.errors import InputError
from valuation.base.messages import Text

if TYPE_CHECKING:
    import pandas as pd


class Movements(NamedTuple):
    result: Result
    year: int | None
    gaw: "pd.DataFrame"  # By year and category.
    costs: list[dict[str, Any]]  # By party and year.


def movements(result: Result, year: int | None = None) -> Movements:
    gaw, costs = result.roll_forward, transfer_cost_lines(appraisal_of(result))
    if year is None:
        return Movements(result, year, gaw, costs)
    years = gaw.index.get_level_values("year")
    # The transferee's surcharge may outlast the network.
    first, last = years.min(), max([years.max(), *(line["year"] for line in costs)])
    if not first <= year <= last:
        expected = Text("expected a year from {first} to {last}.", first=first, last=last)
        raise InputError(expected, key="--year", found=year)
    return Movements(result, year, gaw[years == year], [c for c in costs if c["year"] == year])
