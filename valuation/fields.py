"""The base of every settings model, the kinds of value they hold, and their error messages."""

import math
import numbers
import re
import typing
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, ValidationInfo
from pydantic_core import ErrorDetails

from valuation import limits
from valuation.errors import InputError
from valuation.text import printable, quoted, suggestion

_PERCENTAGE = re.compile(r"\s*([-+]?\d{1,9}(?:[.,]\d+)?)\s*%\s*")
_WRITTEN_AMOUNT = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>€|euro?)? ?(?P<later_sign>-?)(?P<digits>[0-9][0-9., ]{0,30}?)"
    r"(?P<no_cents>,(?:--?|=))? ?(?P<after>€|euro?)?",
    re.IGNORECASE,
)
_AN_AMOUNT = 'expected a number such as 240000.50, or text such as "€ 240.000,50"'
_MOST_ERRORS_SHOWN = 20


class TypedNumber(float):
    """A number from a file, as it was typed. Validation notes whether its key takes an amount."""

    text: str
    is_amount = False

    @classmethod
    def of(cls, text: str) -> Self:
        number = cls(text)
        number.text = text
        return number


class Model(BaseModel):
    """Frozen settings that refuse unknown keys and raise `InputError`, however they are built."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, allow_inf_nan=False)

    def __init__(self, /, **settings: Any) -> None:
        with _as_input_error(type(self)):
            super().__init__(**settings)

    # Keeps pydantic from calling this for nested models, which would lose the path to a bad key.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    @classmethod
    def model_validate(cls, obj: Any, **options: Any) -> Self:
        with _as_input_error(cls):
            return super().model_validate(obj, **options)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Unlike pydantic's own, this checks the new values."""
        copy = super().model_copy(deep=deep)
        if not update:
            return copy
        return self.model_validate(
            {key: getattr(copy, key) for key in copy.model_fields_set} | {**update}
        )


def to_number(value: object, expected: str = "a number") -> float:
    """Text is refused, since "1.250" has two readings; so are true, false, nan and inf."""
    if isinstance(value, str):
        raise ValueError(f"expected {expected}, without quotes or thousands separators")
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ValueError(f"expected {expected}")
    with suppress(OverflowError):
        if math.isfinite(value):
            return float(value)
    raise ValueError(f"expected {expected}")


def to_rate(value: object) -> float:
    """A fraction, or text with a percent sign.

    >>> to_rate("6,5%"), to_rate(0.065)
    (0.065, 0.065)
    """
    expected = 'a fraction such as 0.065, or text such as "6.5%"'
    if isinstance(value, str):
        match = _PERCENTAGE.fullmatch(value.replace("−", "-"))
        if not match:
            raise ValueError(f"expected {expected}")
        rate = float(match[1].replace(",", ".") + "e-2")
    else:
        rate = to_number(value, expected)
        if 1 <= abs(rate) < 100:
            raise ValueError(
                f'expected a fraction. For {rate:g} percent, write {rate / 100:g} or "{rate:g}%"'
            )
    if not limits.MIN_RATE <= rate < 1:
        raise ValueError(f"expected a rate from {limits.MIN_RATE:.0%} to below 100%")
    return rate


def to_year(value: object) -> int:
    expected = f"a year from {limits.FIRST_YEAR} to {limits.LAST_YEAR}"
    # The keys of a TOML table are always text.
    if isinstance(value, str) and re.fullmatch(r"[0-9]{1,9}", value):
        value = int(value)
    year = to_number(value, expected)
    if not (year.is_integer() and limits.FIRST_YEAR <= year <= limits.LAST_YEAR):
        raise ValueError(f"expected {expected}")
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
        raise ValueError(f"expected at most {limits.MAX_AMOUNT:,.0f}")
    return amount


def _read_amount(text: str) -> float:
    match = _WRITTEN_AMOUNT.fullmatch(" ".join(re.sub("[−–]", "-", text).split()))
    if not match or (match["sign"] and match["later_sign"]):
        raise ValueError(_AN_AMOUNT)
    digits, readings = match["digits"], set()
    for decimal, thousands in ((",", "."), (".", ","), (",", " "), (".", " ")):
        whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+"
        cents = "" if match["no_cents"] else rf"(?:[{decimal}][0-9]+)?"
        if re.fullmatch(f"(?:{whole}){cents}", digits):
            readings.add(float(digits.replace(thousands, "").replace(decimal, ".")))
    if not readings:
        raise ValueError(_AN_AMOUNT)
    # Two readings arise from three digits after the mark, and euros have two decimals.
    if len(readings) > 1 and not (match["before"] or match["after"]):
        raise ValueError(
            f"this has two readings. Write {max(readings):.0f}, or {min(readings):.4f} for"
            " decimals, without quotes"
        )
    return -max(readings) if "-" in (match["sign"], match["later_sign"]) else max(readings)


def to_non_negative(value: object) -> float:
    amount = to_amount(value)
    if amount < 0:
        raise ValueError("expected 0 or more")
    return amount


def to_positive(value: object) -> float:
    amount = to_amount(value)
    if amount < 1 / limits.MAX_AMOUNT:
        raise ValueError("expected more than 0")
    return amount


def to_life(value: object) -> float:
    expected = f"a life from 0 to {limits.MAX_LIFE} years"
    life = to_number(value, expected)
    if not 0 <= life <= limits.MAX_LIFE:
        raise ValueError(f"expected {expected}")
    return life


def _to_path(value: object, info: ValidationInfo) -> Path:
    if not isinstance(value, str | Path) or not str(value).strip():
        raise ValueError("expected the name of a file")
    if isinstance(value, str) and printable(value) != value:
        raise ValueError("expected a path. Put one with backslashes between 'single quotes'")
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


@contextmanager
def _as_input_error(model: type[BaseModel]) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        # A misspelt key also shows up as a missing one, so the cause goes first.
        details = sorted(error.errors(), key=lambda detail: detail["type"] != "extra_forbidden")
        lines = [_explain(model, detail) for detail in details[:_MOST_ERRORS_SHOWN]]
        if len(details) > len(lines):
            lines.append(f"... and {len(details) - len(lines)} more.")
        raise InputError("\n".join(lines)) from None


def _explain(model: type[BaseModel], detail: ErrorDetails) -> str:
    location = [part for part in detail["loc"] if part != "[key]"]
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location)
    key = printable("".join(parts).lstrip("."))[:120]
    if detail["type"] == "missing":
        return f"{key} is missing."
    if detail["type"] == "extra_forbidden":
        return f"{key} is not a known key. {_hint_for_key(model, location)}"
    reason = _reason(detail)
    reason += "" if reason.endswith((".", "?")) else "."
    if isinstance(detail["input"], dict | list | BaseModel):
        return f"{key}: {reason}" if key else reason
    return f"{key or 'input'} = {quoted(detail['input'])}: {reason}"


def _reason(detail: ErrorDetails) -> str:
    if detail["type"] == "value_error":
        return str(detail["ctx"]["error"])
    if detail["type"] in ("model_type", "dict_type"):
        return "expected a table of keys and values"
    if detail["type"] in ("tuple_type", "list_type"):
        return "expected a list, as [a, b] or as tables under [[double brackets]]"
    return detail["msg"].replace("Input should be", "expected")


def _hint_for_key(root: type[BaseModel], location: list[int | str]) -> str:
    key, model = str(location[-1]), root
    for part in location[:-1]:
        field = model.model_fields.get(str(part))
        model = (field and _model_in(field.annotation)) or model
    # In TOML, a key typed below the wrong [table] lands in that table.
    if key in root.model_fields:
        return "It belongs at the top of the file, above the first [table]."
    for name, field in root.model_fields.items():
        table = _model_in(field.annotation)
        if table and key in table.model_fields and typing.get_origin(field.annotation) is not dict:
            return f"It belongs under [{name}]."
    return suggestion(key, model.model_fields)


def _model_in(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, typing.get_args(annotation))), None)
