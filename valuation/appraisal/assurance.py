"""How far a valuation's register is tied to the books, and the question if it is not."""

from collections.abc import Iterator
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from valuation.appraisal.answers import appraised_with
from valuation.appraisal.appraisal import Appraisal
from valuation.base.findings import Answer, Finding, Question, ask
from valuation.base.messages import Text, all_of, day_in_words, euros, joined, listing
from valuation.importers.answers import in_units_of
from valuation.scope.annual_accounts import Comparison, compare, ties_out
from valuation.settings.register import BooksSettings

Level = Literal["books", "file", "none"]

BOOKS = "books"
# A book value that agrees rests on every year, amount and life, and so settles these questions.
_PROVEN = ("register.columns", "register.life_unit", "partial export")


class Assurance(NamedTuple):
    level: Level
    sentence: Text


_COMPARED: WeakKeyDictionary[Appraisal, Comparison] = WeakKeyDictionary()


def _books(appraisal: Appraisal) -> BooksSettings | None:
    return appraisal.scenario.register.books if appraisal.scenario.register else None


def _comparison(appraisal: Appraisal, books: BooksSettings) -> Comparison:
    if appraisal not in _COMPARED:
        _COMPARED[appraisal] = compare(appraisal.scope, books)
    return _COMPARED[appraisal]


def assurance(appraisal: Appraisal) -> Assurance:
    """Say in one line what the reading of the register has been held against."""
    books, in_file = _books(appraisal), ties_out(appraisal.scope)
    if books and _comparison(appraisal, books).agrees:
        return Assurance(
            "books",
            Text(
                "Assurance: the register agrees with the annual accounts of {day}, on {figures}.",
                day=day_in_words(books.date),
                figures=_figures(books.cost, books.book_value, books),
            ),
        )
    sentences = {
        (True, True): Text(
            "Assurance: the register agrees with its own book values, but not with the annual"
            " accounts."
        ),
        (True, False): Text("Assurance: none. The register differs from the annual accounts."),
        (False, True): Text(
            "Assurance: the register agrees with its own book values, and was not held against the"
            " annual accounts."
        ),
        (False, False): Text("Assurance: none. The assets are not tied to the books."),
    }
    return Assurance("file" if in_file else "none", sentences[bool(books), in_file])


def _figures(cost: float | None, book_value: float | None, given: BooksSettings) -> Text:
    """Name the figures of which the accounts give one."""
    parts = [Text("a cost of {amount}", amount=euros(cost or 0))] * (given.cost is not None)
    if given.book_value is not None:
        parts.append(Text("a book value of {amount}", amount=euros(book_value or 0)))
    return all_of(parts)


def about_the_reading(appraisal: Appraisal) -> Iterator[Text]:
    """Give the register's findings, less what the annual accounts prove, and ask if they differ."""
    books, register = _books(appraisal), appraisal.scope.register
    found = register.warnings if register else ()
    nearest = books and _comparison(appraisal, books)
    is_proven = books and nearest and nearest.agrees and books.book_value is not None
    yield from (
        each
        for each in found
        if not (is_proven and isinstance(each, Question) and each.about in _PROVEN)
    )
    if not books or not nearest or nearest.agrees:
        return
    offered = _agreeing(appraisal, books, found)
    if offered:
        cause = Text(
            "They agree with this reading: {ways}.", ways=listing(a.label for a in offered)
        )
    else:
        cause = Text(
            "No other reading agrees. The export may be incomplete, or the accounts may hold other"
            " assets too, such as those under construction."
        )
    seen = Text(
        "The annual accounts of {day} give {given}, but the register comes to {found}.",
        day=day_in_words(books.date),
        given=_figures(books.cost, books.book_value, books),
        found=_figures(nearest.cost, nearest.book_value, books),
    )
    yield ask(joined([seen, cause]), BOOKS, nearest.gap, offered)


def _agreeing(appraisal: Appraisal, books: BooksSettings, found: tuple[Text, ...]) -> list[Answer]:
    """Try the other units, every answer that the reader offers, and each other date or amount."""
    if (register := appraisal.scope.register) is None:
        return []
    unit = register.layout.amount_unit
    offered = [
        in_units_of(other, "register")
        for other in (1.0, 1e3, 1e6, 0.01)
        if other != unit and compare(appraisal.scope, books, unit=other / unit).agrees
    ]
    from valuation.importers.register.answers import IN_MONTHS, IN_YEARS, read_as

    tried = [IN_YEARS if register.layout.life_unit == "months" else IN_MONTHS]
    tried += [a for each in found if isinstance(each, Finding) for a in each.answers]
    tried += [read_as(f.could_be, f.name) for f in register.layout.fates if f.could_be]
    for answer in {str(a.changes): a for a in tried if a.effect is None and not offered}.values():
        other = appraised_with(answer.changes, appraisal)
        offered += [answer] if other and compare(other.scope, books).agrees else []
    return offered
