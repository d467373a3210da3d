"""Dates in a scenario, and the handover as a year or a day."""

import datetime
import re
from contextlib import suppress
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.finance.time_axis import Handover
from valuation.settings.fields import to_year
from valuation.settings.keys import named

_WRITTEN = (
    re.compile(r"(?P<day>[0-9]{1,2})([-/.])(?P<month>[0-9]{1,2})\2(?P<year>[0-9]{4})"),
    re.compile(r"(?P<year>[0-9]{4})([-/.])(?P<month>[0-9]{1,2})\2(?P<day>[0-9]{1,2})"),
)


def _written_parts(text: str) -> dict[str, int]:
    match = next(filter(None, (form.fullmatch(text.strip()) for form in _WRITTEN)), None)
    return {part: int(digits) for part, digits in match.groupdict().items()} if match else {}


def looks_like_a_date(value: object) -> bool:
    return isinstance(value, datetime.date) or bool(_written_parts(str(value)))


def to_date(value: object) -> datetime.date:
    """A date, or text with the day before the month.

    >>> to_date("1-6-2040"), to_date("2040-06-01")
    (datetime.date(2040, 6, 1), datetime.date(2040, 6, 1))
    """
    if isinstance(value, str) and (parts := _written_parts(value)):
        try:
            value = datetime.date(**parts)
        except ValueError:
            raise InputError(_no_such_day(**parts)) from None
    if not isinstance(value, datetime.date):
        raise InputError(Text('expected a date, such as 2040-06-30 or "30-06-2040".'))
    if not limits.FIRST_YEAR <= value.year <= limits.LAST_YEAR:
        raise InputError(
            Text(
                "expected a date in the years {first} to {last}.",
                first=limits.FIRST_YEAR,
                last=limits.LAST_YEAR,
            )
        )
    return datetime.date(value.year, value.month, value.day)


def _no_such_day(year: int, month: int, day: int) -> Text:
    try:
        meant = datetime.date(year, month=day, day=month)
    except ValueError:
        return Text('this day does not exist. Write day, month and year, as in "30-06-2040".')
    return Text(
        'the day stands first, then the month. For {date}, write "{written}".',
        date=meant,
        written=f"{month:02}-{day:02}-{year}",
    )


def to_year_or_date(value: object) -> int | datetime.date:
    return to_date(value) if looks_like_a_date(value) else to_year(value)


Date = Annotated[datetime.date, BeforeValidator(to_date)]
YearOrDate = Annotated[int | datetime.date, BeforeValidator(to_year_or_date)]


def year_of(when: int | datetime.date | None) -> int:
    """0 for None, as in a register's `retired`."""
    return when.year if isinstance(when, datetime.date) else when or 0


def day_of(when: int | datetime.date | None) -> int:
    """The day within its year as a register has it: 630 for 30 June, and 0 without a date."""
    return 100 * when.month + when.day if isinstance(when, datetime.date) else 0


def with_year_of_date(cls: type[BaseModel], settings: Any) -> Any:
    """Add the `transfer_year` that belongs to a table's `transfer_date`."""
    if not isinstance(settings, dict) or settings.get("transfer_date") is None:
        return settings
    try:
        date = to_date(settings["transfer_date"])
    except InputError as error:
        raise error.at(key="transfer_date", found=settings["transfer_date"]) from None
    if (year := settings.get("transfer_year")) not in (None, date.year, str(date.year)):
        raise InputError(
            Text(
                "this is not the year of {date_key}, {date}. Give one of the two.",
                date_key=named(cls, "transfer_date"),
                date=date,
            ),
            key="transfer_year",
            found=year,
        )
    return settings | {"transfer_year": date.year}


def follow_change(table: dict[str, Any], changed: str) -> None:
    """Keep a table's handover consistent after one of its two keys has changed."""
    if table.get("transfer_date") is None:
        return
    if changed == "transfer_date":
        table.pop("transfer_year", None)
        return
    # A bad year is refused when the table is checked.
    with suppress(InputError):
        date = table.pop("transfer_date")
        table["transfer_date"] = Handover(date).in_year(to_year(table["transfer_year"])).date
