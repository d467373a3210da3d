"""One number or date, as people type it and as a field shows it."""

import datetime
import re
from decimal import Decimal

from valuation.base.errors import InputError
from valuation.base.messages import Language, Text, exact, quoted

_MARKS = {"nl": ",.", "en": ".,"}  # The decimal mark, and that of thousands.
_DAY_FIRST = re.compile(r"(\d{1,2})[-/. ](\d{1,2})[-/. ](\d{4})")
_YEAR_FIRST = re.compile(r"(\d{4})-(\d{1,2})-(\d{1,2})")
# Under this many percent, a rate without its sign is more likely a fraction from Excel.
_SMALLEST_BARE = Decimal("0.2")


def read_number(text: str, language: Language, *, is_euros: bool = False) -> Decimal:
    """In the language's own notation, or else in the other one.

    >>> [str(read_number(text, "nl")) for text in ("1.250", "1.250,5", "6.5", "€ 40.000,-")]
    ['1250', '1250.5', '6.5', '40000']
    """
    bare = re.sub(r"(?i)€|euro?|,-+$", "", text.strip().replace("−", "-")).strip()
    bare = re.sub(r"^([-+])\s+|(?<=\d)\s(?=\d{3}\b)", r"\1", bare)
    readings = [found for marks in (_MARKS[language], _MARKS[language][::-1])
                if (found := _reading(bare, *marks)) is not None]  # fmt: skip
    if not readings:
        raise InputError(Text("{text} is not a number.", text=quoted(text)))
    # Euros have two decimals, so three of them may well be thousands in the other notation.
    if is_euros and abs(readings[0]) < abs(readings[-1]):
        raise InputError(
            Text(
                "{text} has two readings. Write {whole} for the whole amount, or add a zero to"
                " the decimals.",
                text=quoted(text),
                whole=str(readings[-1]),
            )
        )
    return readings[0]


def _reading(text: str, decimal: str, thousands: str) -> Decimal | None:
    whole = rf"[0-9]{{1,18}}|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}}){{1,5}}"
    if not re.fullmatch(rf"[-+]?(?:{whole})(?:[{decimal}][0-9]{{1,20}})?", text):
        return None
    return Decimal(text.replace(thousands, "").replace(decimal, "."))


def read_percent(text: str, *, may_be_small: bool = False) -> Decimal:
    """
    >>> read_percent("6,5"), read_percent("6.125 %")
    (Decimal('6.5'), Decimal('6.125'))
    """
    bare = text.strip().removesuffix("%").strip().replace("−", "-")
    percent = _reading(bare.replace(",", "."), ".", " ")
    if percent is None:
        raise InputError(Text("{text} is not a percentage, such as 6.5.", text=quoted(text)))
    if "%" not in text and 0 < abs(percent) < _SMALLEST_BARE and not may_be_small:
        raise InputError(
            Text(
                "This field is in percent. Write {likely} if you mean {likely}%, or else add the"
                " sign: {typed}%.",
                likely=exact(float(percent * 100)),
                typed=bare,
            )
        )
    return percent


def read_date(text: str) -> datetime.date:
    """
    >>> read_date("30-6-2040") == read_date("2040-06-30") == read_date("30 juni 2040")
    True
    """
    text = " ".join(text.lower().split())
    for month in range(1, 13):
        for language in ("nl", "en"):
            name = Text("{day}", day=datetime.date(2000, month, 1)).to(language).split()[1].lower()
            text = text.replace(f" {name} ", f"-{month}-")
    try:
        if match := _DAY_FIRST.fullmatch(text):
            return datetime.date(*map(int, reversed(match.groups())))
        if match := _YEAR_FIRST.fullmatch(text):
            return datetime.date(*map(int, match.groups()))
    except ValueError:
        raise InputError(Text("The day {text} does not exist.", text=quoted(text))) from None
    raise InputError(Text("{text} is not a date, such as 31-12-2030.", text=quoted(text)))


def write_number(value: float, language: Language) -> str:
    """With every digit, so that it reads back as the same number."""
    digits = f"{Decimal(repr(value)).normalize():,f}"
    if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", digits):
        digits += "0"
    return digits.translate(str.maketrans(".,", _MARKS[language]))


def write_percent(fraction: float, language: Language) -> str:
    percent = (Decimal(repr(fraction)) * 100).normalize()
    sign = "%" * (0 < abs(percent) < _SMALLEST_BARE)
    return f"{percent:f}".replace(".", _MARKS[language][0]) + sign


def write_date(day: datetime.date) -> str:
    return f"{day.day:02}-{day.month:02}-{day.year}"
