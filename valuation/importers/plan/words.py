"""What a plan's headers, kinds and cycles say. The words are in `data/plan-vocabulary.toml`."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise
from typing import NamedTuple

from valuation.base.words import folded
from valuation.importers.columns.score import score_of
from valuation.importers.columns.units import EURO, LIFE_UNITS, SCALES, spaced, take

_ASIDES = (
    r"(?:in|ex)(?:cl|clusief|cluding)? (?:\d+ % )?(?:btw|vat)|(?:prijspeil|pp) \d{4}|geindexeerd"
)
_BY_YEAR = r"jaar|year|kosten|bedrag|costs?|fy|begroting|budget|plan|planjaar|raming|uitgaven|jr?|y"
_YEAR = re.compile(
    rf"(?:(?:{_BY_YEAR}) ?|31 12 |0?1 0?1 )?([12]\d{{3}})"
    r"(?: 0|(?: 01 01| 12 31)(?: 00 00 00)?| kosten| costs?)?"
)
_DENIED = r"\b(?:niet|geen|zonder|ex|excl\w*|not|no|without) (?:btw en |vat and )?\w+"
_CYCLES = {
    0.0: "eenmalig|1 ?malig|1 ?x|once|one off|one time|n a|geen|nvt|n v t|none",
    1.0: "jaarlijks|(?:elk|ieder|per) jaar|yearly|annual(?:ly)?|every year",
    2.0: "twee ?jaarlijks|biennial(?:ly)?",
    3.0: "drie ?jaarlijks|triennial(?:ly)?",
    4.0: "vier ?jaarlijks",
    5.0: "vijf ?jaarlijks",
    6.0: "zes ?jaarlijks",
    10.0: "tien ?jaarlijks",
    0.5: "half ?jaarlijks|(?:per |elk )?half ?jaar|semi ?annual(?:ly)?|half yearly|twice a year",
    0.25: "(?:per|elk) kwartaal|quarterly",
    1 / 12: "maandelijks|per maand|monthly",
}
_PERIODS = {
    1.0: LIFE_UNITS["years"] + "|annum|annual",
    1 / 12: LIFE_UNITS["months"] + "|maande",
    1 / 4: "kwarta(?:al|len)|quarters?",
    1 / 52: "weke?n?|weeks?|wkn?|wks|w",
    1 / 365: "dag(?:en?)?|dgn|days?|dai|d",
}
_EVERY = re.compile(
    r"(?:(?:(\d{1,2}) ?(?:x|keer|maal|times|(?=per ))|eens|once) ?(?:per |in de |every |a |p )?"
    r"|om de |elke |iedere |every |per )?(\d{1,4})? ?([a-z]+)"
)
_TIMES = re.compile(r"\b(?:per|x|keer|maal|times|p) (?:a )?[a-z]+$")
_FIGURE = re.compile(r"[-€\s]*\d[\d.,:/\s-]*")
_COSTS = ("cost", "unit_price", "total", "yearly_cost", "part")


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
def _pattern(group: str, table: str = "words") -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{'|'.join(_names(table)[group])})(?!\S)".replace("*", r"\w*"))


@lru_cache(maxsize=4096)
def _affirmed(text: str) -> str:
    return re.sub(rf"{_DENIED}|\d+ % ", "", spaced(text))


def says(text: str, *groups: str) -> bool:
    """
    >>> says("Bedragen incl. 21% btw", "vat"), says("Niet geïndexeerd", "indexed")
    (True, False)
    """
    return any(_pattern(group).search(_affirmed(text)) for group in groups)


def starts_with(text: str, group: str) -> bool:
    return bool(_pattern(group).match(_affirmed(text)))


def says_only(text: str, group: str) -> bool:
    return not _pattern(group).sub("", spaced(text)).strip()


def hint(header: str, table: str) -> str | None:
    """Give the field that a word in a header points to, in one of the vocabulary's `over_` tables.

    >>> hint("Volgende plandatum", "over_dates"), hint("LastCompleted", "over_dates")
    ('first_year', 'last_done')
    """
    text = spaced(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:200]))
    return next((key for key in _names(table) if _pattern(key, table).search(text)), None)


def hint_over_numbers(header: str) -> str | None:
    """
    >>> [hint_over_numbers(h) for h in ("Begrote kosten", "Begrote uren", "Kosten per jaar")]
    ['cost', 'hours', 'yearly_cost']
    """
    if says(header, "money"):
        return hint(header, "over_money") or "cost"
    return hint(header, "over_figures")


def is_total(cell: str) -> bool:
    """
    >>> is_total("Subtotaal bron"), is_total("Bron totaal"), is_total("Revisie totaal net Noord")
    (True, True, False)
    """
    parts = spaced(cell).split()
    return any(says(word, "total") for word in parts[:1] + parts[-1:]) or parts[:2] == [
        *("sub", "totaal")
    ]


@lru_cache(maxsize=4096)
def kind_of(cell: str) -> str | None:
    """Give the kind that a cell or a heading names. Its numbering does not matter.

    >>> [kind_of(c) for c in ("3. Vervangingen", "Wettelijke keuring", "Onderhoud en vervanging")]
    ['investment', 'maintenance', None]
    """
    if known := _keys("kinds").get(folded(cell)):
        return known[0]
    if says(cell, "backlog"):
        return "backlog"
    text = re.sub(r"\b(?:planmatige?|planned|cyclische?|preventie?ve?f?) (?=\w)", "", spaced(cell))
    found = [kind for kind in ("investment", "maintenance") if says(text, kind)]
    return found[0] if len(found) == 1 else None


@lru_cache(maxsize=4096)
def understand(header: str) -> PlanHeader:
    """
    >>> understand("Cyclus (jr)").field, understand("Kosten 2031 (x € 1.000)")[2:]
    ('cycle', (2031, 1000.0))
    """
    header = re.sub(r"^['’](?=\d\d$)", "20", header)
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
    filled = [cell[:200] for cell in cells if cell]
    headers, names = [*map(understand, filled)], set(map(folded, filled))
    fields = {header.field for header in headers if header.field}
    fields |= {f for f, name in chosen.items() if name and folded(name) in names}
    run = sum(a.year is not None and b.year == a.year + 1 for a, b in pairwise(headers))
    if run > 1 or (run and fields):
        return score_of(fields) + 3 / 20
    if len(fields) > 1 and not fields.isdisjoint(_COSTS):
        return score_of(fields)
    if len(filled) < 3 or any(map(_FIGURE.fullmatch, filled)):
        return (len(fields) + 3 * run) / 2000
    # Words within headers count for less than any whole header does.
    fields |= {
        f for cell in filled for f in (hint_over_numbers(cell), hint(cell, "over_dates")) if f
    }
    found = score_of(fields, _COSTS, ("first_year", "last_done", "cycle"))
    return found // 1 + found % 1 / 20 + min(len(filled), 40) / 1000


def period_in(text: str) -> tuple[float, bool] | None:
    """Give the years in the period that a header or a unit names, and whether it counts times.

    >>> period_in("Maand") == (1 / 12, False), period_in("Beurten/jaar")
    (True, (1.0, True))
    """
    plain = spaced(re.sub(r"(?<=\w) ?/ ?(?=\w)", " per ", text))
    years = take(re.sub(r"(?:lijks|ly)\b", "", plain), _PERIODS)[0]
    return (years, bool(_TIMES.search(plain))) if years else None


@lru_cache(maxsize=4096)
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
    period = take(match[3].removesuffix("lijks").removesuffix("ly"), _PERIODS)[0]
    times, length = int(match[1] or 1), int(match[2] or 1)
    return round(length * period / times, 14) if period and times else None
