"""Settings that may change by year: a number, a table by year, or a named series."""

from collections.abc import Callable, Mapping
from typing import Annotated, Self

from pydantic import BeforeValidator, ValidationInfo, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, printable
from valuation.settings.about import Setting
from valuation.settings.fields import (
    FilePath,
    Model,
    Rate,
    to_amount,
    to_non_negative,
    to_positive,
    to_rate,
    to_year,
)
from valuation.settings.keys import named

Check = Callable[[object], float]


class RateSeries(Model):
    """A published series or a file, and the rate for the years after its last."""

    published: Annotated[
        str | None,
        Setting(
            Text("Published series"),
            Text("The name of a series that comes with the program, such as acm or cbs-cpi."),
            "text",
        ),
    ] = None
    file: Annotated[
        FilePath | None,
        Setting(
            Text("Series file"),
            Text("A table of years and rates, a StatLine download, or a WACC file."),
            "file",
        ),
    ] = None
    column: Annotated[
        str | None,
        Setting(
            Text("Column of the series"),
            Text("Names the series when the file has several."),
            "text",
        ),
    ] = None
    then: Annotated[
        Rate | None,
        Setting(
            Text("Rate after the series"),
            Text("The rate for the years after the series ends."),
            "rate",
        ),
    ] = None

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if (self.published is None) == (self.file is None):
            raise InputError(
                Text(
                    "expected either {published} or {file}.",
                    published=named(RateSeries, "published"),
                    file=named(RateSeries, "file"),
                )
            )
        if self.column is not None and self.file is None:
            raise InputError(
                Text(
                    "{column} goes with {file}.",
                    column=named(RateSeries, "column"),
                    file=named(RateSeries, "file"),
                )
            )
        return self


def _table(value: object, check: Check) -> dict[int, float]:
    if not isinstance(value, Mapping):
        raise InputError(Text("expected a table by year, such as {{ 2042 = 250000 }}."))
    table = {}
    for year, entry in value.items():
        try:
            table[to_year(year)] = check(entry)
        except InputError as error:
            raise error.at(key=printable(str(year))[:30], found=entry) from None
    if len(table) < len(value):
        raise InputError(Text("a year is given twice."))
    return dict(sorted(table.items()))


def _number_or_table(value: object, check: Check) -> float | dict[int, float]:
    if not isinstance(value, Mapping):
        return check(value)
    if not value:
        raise InputError(Text("expected at least one year in the table."))
    return _table(value, check)


def _rate_or_series(value: object, info: ValidationInfo) -> float | dict[int, float] | RateSeries:
    if isinstance(value, RateSeries):
        return value
    if isinstance(value, Mapping) and value and not any(str(key)[:1].isdigit() for key in value):
        return RateSeries.model_validate(value, context=info.context)
    return _number_or_table(value, to_rate)


def yearly(check: Check) -> BeforeValidator:
    """Accept one number or a table by year, and check each number."""
    return BeforeValidator(lambda value: _number_or_table(value, check))


YearlyRate = Annotated[float | dict[int, float] | RateSeries, BeforeValidator(_rate_or_series)]
YearlyAmount = Annotated[float | dict[int, float], yearly(to_amount)]
YearlyNonNegative = Annotated[float | dict[int, float], yearly(to_non_negative)]
YearlyPositive = Annotated[float | dict[int, float], yearly(to_positive)]
OneOffAmounts = Annotated[
    dict[int, float], BeforeValidator(lambda value: _table(value, to_non_negative))
]
