"""What titles, footnotes and headers say of a table: of which day it is, and how long."""

import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from valuation.importers.columns.profile import Profile
from valuation.importers.columns.units import may_hold_unit, scale_in_note, spaced, take
from valuation.reading import vocabulary
from valuation.reading.cells.dates import MONTHS
from valuation.reading.vocabulary import alternatives

_MONTH = "|".join([r"\d\d?", *MONTHS])
_DAY = re.compile(
    rf"\b(?:(\d{{4}}) (\d\d) (\d\d)(?: 00 00 00)?|(\d\d?) ({_MONTH})(?: (\d{{4}}|\d\d))?"
    r"|((?:19|20|21)\d\d))\b"
)
_PAGES = re.compile(r"(?i)\b(?:pagina|page|blad|seite):? ?(\d{1,5}) ?(?:van|of|von|/) ?(\d{1,5})\b")
_COUNT, _UNITS = r"(\d{1,3}(?:[.,]\d{3}){1,2}|\d{1,9})\b", f"(?:{alternatives('rows')})"
_ROWS = re.compile(
    rf"(?i)\b{_UNITS}\b.{{0,30}}\d (?:van|of|von)(?: de)? {_COUNT}|\b{_COUNT} {_UNITS}\b"
    rf"|\b(?:aantal|number of|totaal|total) {_UNITS}:? {_COUNT}|^\d+ ?- ?\d+ (?:van|of) {_COUNT}"
)


class Moment(NamedTuple):
    """When a balance was struck. `day` is None when the text gives no year."""

    is_opening: bool
    day: date | None
    is_only_a_year: bool = False


def moment_in(text: str) -> tuple[Moment | None, str]:
    """The moment that some spaced words name, and the other words."""
    named = {key: "|".join(names) for key, names in vocabulary.names("moments").items()}
    word, rest = take(text, named)
    if not (match := _DAY.search(rest)):
        return (word and Moment(word == "opening", None)) or None, rest
    rest = " ".join((rest[: match.start()] + rest[match.end() :]).split())
    year = int(match[1] or match[6] or match[7] or 0)
    year += 2000 * (0 < year < 100)
    if match[7]:
        day = date(year, 1, 1) if word == "opening" else date(year, 12, 31)
        return Moment(word == "opening", day, is_only_a_year=not word), rest
    first, second = match[3] or match[4], match[2] or match[5]
    day_and_month = int(first), MONTHS.get(second) or int(second)
    for number, month in (day_and_month, day_and_month[::-1]):
        try:
            day = date(year or 2000, month, number)
        except ValueError:
            continue
        return Moment((month, number) == (1, 1), day if year else None), rest
    return None, text


def day_in_notes(notes: Sequence[str]) -> date | None:
    """Find the figures' date, as in "Stand per 31-12-2025". A bare one is that of printing."""
    markers = "|".join(vocabulary.names("words")["stated_date"])
    for note in map(spaced, notes):
        for marker in re.finditer(rf"\b(?:{markers}) (?=\d)", note):
            moment = moment_in(" ".join(note[marker.end() :].split()[:3]))[0]
            if moment and moment.day:
                return moment.day
    return None


def note_of_more(notes: list[str], lines: int) -> str | None:
    """Find a note that counts more rows or pages than there are, or says that some are missing."""
    pages = [(match, note) for note in notes if (match := _PAGES.search(note))]
    if pages and all(int(match[1]) < int(match[2]) for match, _ in pages):
        return pages[-1][1]
    counts = ((match, note) for note in notes if (match := _ROWS.search(note)))
    more = (n for m, n in counts if int(re.sub(r"\D", "", m[m.lastindex or 0])) > lines)
    return next(more, None) or next((n for n in notes if vocabulary.says(n, "cut_short")), None)


def units_in_headers(columns: Sequence[Profile]) -> list[str]:
    """List the headers over words that give a unit, as a corner cell may for the whole table."""
    named = (e for e in columns if scale_in_note(e.header) or may_hold_unit(e.header))
    return [each.header for each in named if each.content in ("text", "nothing", "dates")]
