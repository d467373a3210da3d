"""The base of every settings model, and the kinds of value they hold."""

import math
import numbers
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationInfo

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, number, percent, printable
from valuation.settings.validation import as_input_error

_PERCENTAGE = re.compile(r"\s*([-+]?\d{1,9}(?:[.,]\d+)?)\s*%\s*")
_WRITTEN_AMOUNT = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>€|euro?)? ?(?P<later_sign>-?)(?P<digits>[0-9][0-9., ]{0,30}?)"
    r"(?P<no_cents>,(?:--?|=))? ?(?P<after>€|euro?)?",
    re.IGNORECASE,
)
_A_NUMBER = Text("a number")
_AN_AMOUNT = Text('a number such as 240000.50, or text such as "€ 240.000,50"')
_A_RATE = Text('a fraction such as 0.065, or text such as "6.5%"')
_A_YEAR = Text("a year from {first} to {last}", first=limits.FIRST_YEAR, last=limits.LAST_YEAR)
_A_LIFE = Text("a life from 0 to {most} years", most=limits.MAX_LIFE)


class TypedNumber(float):
    """A number from a file, as it was typed. Validation notes whether its key takes an amount."""

    text: str
    is_amount = False

    @classmethod
    def of(cls, text: str) -> Self:
        typed = cls(text)
        typed.text = text
        return typed


class Model(BaseModel):
    """Frozen settings that refuse unknown keys and raise `InputError`, however they are built.

    A type checker takes a constructor's arguments from the fields, which hold the checked values.
    A public model accepts more, such as "6.5%" or a dictionary, and so declares its own.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, allow_inf_nan=False)

    def __init__(self, /, **settings: Any) -> None:
        with as_input_error(type(self)):
            super().__init__(**settings)

    # Keeps pydantic from calling this for nested models, which would lose the path to a bad key.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    @classmethod
    def model_validate(cls, obj: Any, **options: Any) -> Self:
        with as_input_error(cls):
            return super().model_validate(obj, **options)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Unlike pydantic's own, this checks the new values."""
        copy = super().model_copy(deep=deep)
        if not update:
            return copy
        return self.model_validate(
            {key: getattr(copy, key) for key in copy.model_fields_set} | {**update}
        )


def to_number(value: object, expected: str = _A_NUMBER) -> float:
    """Text is refused, since "1.250" has two readings; so are true, false, nan and inf.

    `expected` is a Text that names what belongs here, as "a number" does.
    """
    if isinstance(value, str):
        raise InputError(
            Text("expected {what}, without quotes or thousands separators.", what=expected)
        )
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            if math.isfinite(value):
                return float(value)
    raise _not_a(expected)


def _not_a(expected: str) -> InputError:
    return InputError(Text("expected {what}.", what=expected))


def to_rate(value: object) -> float:
    """A fraction, or text with a percent sign.

    >>> to_rate("6,5%"), to_rate(0.065)
    (0.065, 0.065)
    """
    if isinstance(value, str):
        match = _PERCENTAGE.fullmatch(value.replace("−", "-"))
        if not match:
            raise _not_a(_A_RATE)
        rate = float(match[1].replace(",", ".") + "e-2")
    else:
        rate = to_number(value, _A_RATE)
        if 1 <= abs(rate) < 100:
            # The fraction is to be typed in the file, so it has a point in either language.
            raise InputError(
                Text(
                    'expected a fraction. For {rate} percent, write {fraction} or "{rate}%".'
                    " More than 100% is not possible.",
                    rate=rate,
                    fraction=f"{rate / 100:g}",
                )
            )
    if not limits.MIN_RATE <= rate < 1:
        raise InputError(
            Text("expected a rate from {least} to below 100%.", least=percent(limits.MIN_RATE, 0))
        )
    return rate


def to_year(value: object) -> int:
    # The keys of a TOML table are always text.
    if isinstance(value, str) and re.fullmatch(r"[0-9]{1,9}", value):
        value = int(value)
    year = to_number(value, _A_YEAR)
    if not (year.is_integer() and limits.FIRST_YEAR <= year <= limits.LAST_YEAR):
        raise _not_a(_A_YEAR)
    return int(year)


def to_amount(value: object) -> float:
    """A number, or text that has one reading.

    >>> to_amount("€ 240.000"), to_amount("240.000,50"), to_amount("1,250,000")
    (240000.0, 240000.5, 1250000.0)
    """
    if isinstance(value, TypedNumber):
        value.is_amount = True
    amount = _read_amount(value) if isinstance(value, str) else to_number(value)
    if abs(amount) > limits.MAX_AMOUNT:
        raise InputError(Text("expected at most {limit}.", limit=number(limits.MAX_AMOUNT)))
    return amount


def _read_amount(text: str) -> float:
    match = _WRITTEN_AMOUNT.fullmatch(" ".join(re.sub("[−–]", "-", text).split()))
    if not match or (match["sign"] and match["later_sign"]):
        raise _not_a(_AN_AMOUNT)
    digits, readings = match["digits"], set()
    for decimal, thousands in ((",", "."), (".", ","), (",", " "), (".", " ")):
        whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+"
        cents = "" if match["no_cents"] else rf"(?:[{decimal}][0-9]+)?"
        if re.fullmatch(f"(?:{whole}){cents}", digits):
            readings.add(float(digits.replace(thousands, "").replace(decimal, ".")))
    if not readings:
        raise _not_a(_AN_AMOUNT)
    # Two readings arise from three digits after the mark, and euros have two decimals.
    if len(readings) > 1 and not (match["before"] or match["after"]):
        raise InputError(
            Text(
                "this has two readings. Write {whole}, or {decimals} for decimals, without quotes.",
                whole=f"{max(readings):.0f}",
                decimals=f"{min(readings):.4f}",
            )
        )
    return -max(readings) if "-" in (match["sign"], match["later_sign"]) else max(readings)


def to_non_negative(value: object) -> float:
    amount = to_amount(value)
    if amount < 0:
        raise InputError(Text("expected {limit} or more.", limit=0))
    return amount


def to_positive(value: object) -> float:
    amount = to_amount(value)
    if amount < 1 / limits.MAX_AMOUNT:
        raise InputError(Text("expected more than {limit}.", limit=0))
    return amount


def to_life(value: object) -> float:
    life = to_number(value, _A_LIFE)
    if not 0 <= life <= limits.MAX_LIFE:
        raise _not_a(_A_LIFE)
    return life


def _to_path(value: object, info: ValidationInfo) -> Path:
    if not isinstance(value, str | Path) or not str(value).strip():
        raise InputError(Text("expected the name of a file."))
    if isinstance(value, str) and printable(value) != value:
        raise InputError(Text("expected a path. Put one with backslashes between 'single quotes'."))
    # A scenario written on Windows must also open on the other party's Mac.
    path = Path(value.replace("\\", "/")) if isinstance(value, str) else value
    return Path((info.context or {}).get("folder", "")) / path


Number = Annotated[float, BeforeValidator(lambda value: to_number(value))]
Rate = Annotated[float, BeforeValidator(to_rate)]
Year = Annotated[int, BeforeValidator(to_year)]
Amount = Annotated[float, BeforeValidator(to_amount)]
NonNegative = Annotated[float, BeforeValidator(to_non_negative)]
Positive = Annotated[float, BeforeValidator(to_positive)]
Life = Annotated[float, BeforeValidator(to_life)]
# In a file, a path is relative to that file's folder.
FilePath = Annotated[Path, BeforeValidator(_to_path)]
# What a constructor takes for a table: its keys, or that table of other settings.
Table = Mapping[Any, object] | Model
