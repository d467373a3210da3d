"""The scenario's `[register]` table."""

import math

from pydantic import StrictBool, field_validator

from valuation.fields import FilePath, Model, NonNegative


class RegisterSettings(Model):
    """Where the register is, how to read it, and which of its rows are this valuation's."""

    file: FilePath | None = None
    kavel: str | None = None
    allocation: dict[str, NonNegative] | None = None
    building_pipes: StrictBool = True
    columns: dict[str, str] = {}
    categories: dict[str, str] = {}

    @field_validator("allocation")
    @classmethod
    def _shares_add_up(cls, shares: dict[str, float] | None) -> dict[str, float] | None:
        if shares is not None and not math.isclose(sum(shares.values()), 1, abs_tol=1e-9):
            raise ValueError(f"expected shares that add up to 1, found {sum(shares.values()):g}")
        return shares
