"""What the user chooses for an estimate, and says about files that could be read in two ways."""

from datetime import date
from typing import Literal, Self

from pydantic import model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.settings.fields import Model
from valuation.settings.table_file import DecimalMark

Frequency = Literal["daily", "weekly", "monthly"]
Dated = Literal["start", "end"]

RETURNS: dict[Frequency, Text] = {
    "daily": Text("daily returns"),
    "weekly": Text("weekly returns"),
    "monthly": Text("monthly returns"),
}


class BetaOptions(Model):
    """The arguments of `estimate_betas`, checked."""

    start: date | None
    end: date | None
    frequency: Frequency | None
    prior: float | None
    prior_error: float | None
    dated: Dated | None
    decimal: DecimalMark
    date_order: Literal["dmy", "mdy"] | None
    sheet: str | None

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        if self.prior is not None and self.prior_error is None:
            raise InputError(Text("give its standard error too, as prior_error."), key="prior")
        if self.start and self.end and self.start >= self.end:
            raise InputError(Text("expected a day before the end."), key="start")
        return self

    @property
    def toward(self) -> float:
        """The prior of Vasicek's adjustment: by default the market's own beta."""
        return 1.0 if self.prior is None else self.prior
