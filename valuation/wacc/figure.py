"""A printed figure beside the one recomputed from the publication's own inputs."""

from dataclasses import dataclass, replace
from typing import Literal

from valuation.base.messages import Text
from valuation.wacc.case import Printed, Slip

# A figure exactly half a unit off rounds either way, and must not fail on a float's last bit.
_FLOAT_NOISE = 1e-9


@dataclass(frozen=True)
class Figure:
    """With the unit "percent", every value is in percent; with "ratio" it is a plain number."""

    group: str
    label: str
    printed: float
    computed: float
    tolerance: float
    unit: str
    slip: Text | None = None
    right: float | None = None
    decimals: int = 2
    is_one_peer: bool = False

    @property
    def status(self) -> Literal["match", "slip", "mismatch"]:
        if self.slip is None:
            return "match" if self._is_near(self.printed) else "mismatch"
        return "slip" if self.right is not None and self._is_near(self.right) else "mismatch"

    def _is_near(self, target: float) -> bool:
        return abs(self.computed - target) <= self.tolerance + _FLOAT_NOISE


def half_unit(printed: Printed) -> float:
    """The most that rounding can have moved a printed figure."""
    return 0.5 / 10.0**printed.decimals


def compare(
    group: str,
    label: str,
    printed: Printed,
    computed: float,
    tolerance: float,
    slip: Slip | None = None,
    key: str = "",
) -> Figure:
    """`key` names this figure among those that the slip touches."""
    unit = "percent" if printed.is_rate else "ratio"
    figure = Figure(
        group, label, printed.figure, computed, tolerance, unit, decimals=printed.decimals
    )
    if slip is None or key not in slip.right:
        return figure
    # The right figure was worked out from the same inputs, so only its own rounding is allowed.
    right = slip.right[key]
    return replace(figure, tolerance=half_unit(right), slip=slip.cause, right=right.figure)
