"""What Excel's number formats do to a stored number."""

import re
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from functools import lru_cache

# The built-in formats that scale a number or make it a date.
BUILT_IN = {9: "0%", 10: "0.00%"} | dict.fromkeys([14, 15, 16, 17, 22], "dd-mm-yyyy")

_NAMED = {"percent": "0%", "general": "0", "general number": "0", "standard": "0", "fixed": "0"}
_NAMED |= dict.fromkeys(["currency", "euro currency", "scientific", "yes/no", "standaard"], "0")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_LONGEST = 255


def _sections(code: str) -> list[str]:
    code = code[:_LONGEST].lower()
    return _LITERAL.sub("", _NAMED.get(code, code)).split(";")


@lru_cache(maxsize=1024)
def scale_of(code: str) -> float:
    """The stored number that shows as 1. Each comma after the digits divides by a thousand.

    >>> scale_of("#,##0,"), scale_of('0.0,, "mln"'), scale_of("0.0%"), scale_of('#,##0",-"')
    (1000.0, 1000000.0, 0.01, 1.0)
    """
    positive = _sections(code)[0]
    if not re.search("[0#?]", positive) or is_date(code):
        return 1.0
    commas = sum(map(len, re.findall(r"(?<=[0#?.]),+(?![,0#?])", positive)))
    return float(1000 ** min(commas, 4)) / (100 if "%" in positive else 1)


@lru_cache(maxsize=1024)
def is_date(code: str) -> bool:
    """
    >>> is_date("d mmm yyyy"), is_date("Short Date"), is_date('[Red]0 "days"')
    (True, True, False)
    """
    positive = _sections(code)[0]
    return bool(re.search("[dy]|jj|mmm", positive)) and not re.search("[0#?]", positive)


def scales_by_style(format_ids: Iterable[int], codes: Mapping[int, str]) -> dict[int, float]:
    """The styles that scale a number, given each style's format and the workbook's own formats."""
    scales = (scale_of(codes.get(each) or BUILT_IN.get(each, "")) for each in format_ids)
    return {style: scale for style, scale in enumerate(scales) if scale != 1}


def as_date(serial: float, from_1904: bool) -> str:
    """
    >>> as_date(43497, False), as_date(42035, True)
    ('2019-02-01 00:00:00', '2019-02-01 00:00:00')
    """
    day_zero = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    try:
        return str(day_zero + timedelta(seconds=round(serial * 86_400)))
    except (OverflowError, ValueError):
        return "#NUM!"
