"""What a plan's headers, kinds and cycles say. The words are in `data/plan-vocabulary.toml`."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise
from typing import NamedTuple

from valuation.base.words import folded
from valuation.importers.columns.units import EURO, LIFE_UNITS, SCALES, spaced, take

_ASIDES = (
    r"(?:in|ex)(?:cl|clusief|cluding)? (?:\d+ % )?(?:btw|vat)|(?:prijspeil|pp) \d{4}|geindexeerd"
)
_YEAR = re.compile(
    r"(?:(?:jaar|year|kosten|bedrag|costs?|fy|begroting) ?)?([12]\d{3})(?: 0| 01 01 00 00 00)?"
)
_DENIED = r"\b(?:niet|geen|zonder|ex|excl\w*|not|no|without) (?:btw en |vat and )?\w+"
_CYCLES = {
    0.0: "eenmalig|1 ?malig|1 ?x|once|one off|geen|nvt|n v t|none",
    1.0: "jaarlijks|(?:elk|ieder|per) jaar|yearly|annual(?:ly)?|every year",
    2.0: "tweejaarlijks",
    3.0: "driejaarlijks",
    5.0: "vijfjaarlijks",
    10.0: "tienjaarlijks",
    0.5: "half ?jaarlijks",
    0.25: "(?:per|elk) kwartaal|quarterly",
    1 / 12: "maandelijks|per maand|monthly",
}
_EVERY = re.compile(
    r"(?:(?:(\d{1,2}) ?(?:x|keer|maal)|eens|once) (?:per |in de |every )?"
    r"|om de |elke |iedere |every |per )?(\d{1,3})? ?([a-z]+)"
)


class PlanHeader(NamedTuple):
    """`rank` is lower for a surer name. `scale` is the euros that 1 stands for, if it says so."""

    field: str | None = None
    rank: int = 0
    year: int | None = None
    scale: float | None = None


@cache
def _names(table: str) -> dict[str, list[str]]:
    text = (files("valuation.data") / "plan-vocabulary.toml").read_text("utf-8")
    entries = tomllib.loads(text)[table].items()
    return {key: [name.strip() for name in names.split(",")] for key, names in entries}


@cache
def _keys(table: str) -> dict[str, tuple[str, int]]:
    entries = _names(table).items()
    return {folded(name): (key, at) for key, own in entries for at, name in enumerate(own)}


@cache
def _pattern(group: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(_names('words')[group])})\b".replace("*", r"\w*"))


def says(text: str, group: str) -> bool:
    """
    >>> says("Bedragen incl. 21% btw", "vat"), says("Niet geïndexeerd", "indexed")
    (True, False)
    """
    return bool(_pattern(group).search(re.sub(rf"{_DENIED}|\d+ % ", "", spaced(text))))


def is_total(cell: str) -> bool:
    """
    >>> is_total("Subtotaal bron"), is_total("Bron totaal"), is_total("Revisie totaal net Noord")
    (True, True, False)
    """
    parts = spaced(cell).split()
    return any(says(word, "total") for word in parts[:1] + parts[-1:]) or parts[:2] == [
        *("sub", "totaal")
    ]


def kind_of(cell: str, own: Mapping[str, str]) -> str | None:
    given = {folded(name) or name: kind for name, kind in own.items()}
    return given.get(folded(cell) or cell) or _keys("kinds").get(folded(cell), (None, 0))[0]


@lru_cache(maxsize=4096)
def understand(header: str) -> PlanHeader:
    """
    >>> understand("Cyclus (jr)").field, understand("Kosten 2031 (x € 1.000)")[2:]
    ('cycle', (2031, 1000.0))
    """
    scale, text = take(take(spaced(header), {1: _ASIDES})[1], SCALES)
    euro, text = take(text, {1.0: EURO})
    text = re.sub(r"(?: (?:in|x))+$", "", text)
    if year := _YEAR.fullmatch(text):
        return PlanHeader(year=int(year[1]), scale=scale or euro)
    known = _keys("headers")
    found = known.get(folded(text))
    if not found and "per" not in text.split():
        without_unit = known.get(folded(take(text, LIFE_UNITS)[1].removesuffix(" in")))
        found = without_unit if without_unit and without_unit[0] == "cycle" else None
    field, rank = found or (None, 0)
    return PlanHeader(field, rank, scale=scale or euro)


def header_score(cells: Sequence[str], chosen: Mapping[str, str]) -> float:
    """1 or more for a row that names work and its costs, or that holds a run of years."""
    headers = [understand(cell[:200]) for cell in cells if cell]
    fields = {header.field for header in headers if header.field}
    fields |= {f for f, name in chosen.items() if name and folded(name) in map(folded, cells)}
    run = sum(a.year is not None and b.year == a.year + 1 for a, b in pairwise(headers))
    has_costs = run or fields & {"cost", "unit_price", "total"}
    is_header = run > 1 or (has_costs and len(fields) + bool(run) > 1)
    return bool(is_header) + (len(fields) + 3 * bool(run)) / 20


def cycle_in_words(cell: str) -> float | None:
    """In years; 0 for work that is done once.

    >>> [cycle_in_words(cell) for cell in ("1x per 5 jaar", "2x per jaar", "eenmalig", "soms")]
    [5.0, 0.5, 0.0, None]
    """
    text = spaced(cell)
    for years, pattern in _CYCLES.items():
        if re.fullmatch(pattern, text):
            return years
    if cell.startswith("-") or not (match := _EVERY.fullmatch(text)):
        return None
    unit = take(match[3].removesuffix("lijks"), LIFE_UNITS)[0]
    times, length = int(match[1] or 1), int(match[2] or 1)
    return length / times / (12 if unit == "months" else 1) if unit and times else None
