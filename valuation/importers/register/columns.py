"""Which of a table's columns holds each field of the register."""

import re
from datetime import date

import numpy as np

from valuation.base import limits
from valuation.base.errors import InputError, Place
from valuation.base.findings import MOST_OFFERED, Answer
from valuation.base.messages import Text, bilingual, joined, listing, one_of, quoted, suggestion
from valuation.base.words import folded
from valuation.importers.register import answers
from valuation.importers.register.answers import FIELD_LABELS
from valuation.importers.register.cells import content_of, says_nothing
from valuation.importers.register.headers import movement_in, understand
from valuation.importers.register.lives import LIFE_FIELDS, spelled_life
from valuation.reading.cells.column import Column, by_letter, column_letters
from valuation.reading.cells.dates import parse_years
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.table import Table
from valuation.reading.vocabulary import says, status_of
from valuation.settings.categories import recognise_category, recognise_kind
from valuation.settings.index import setting
from valuation.settings.register import BALANCES, FIELDS, RegisterSettings

_EXAMPLES = {"year": "Activeringsdatum", "amount": "Aanschafwaarde", "life": "Afschrijvingstermijn"}
_SAMPLE_ROWS = 2000
_MOST_TRIED = 60

Candidates = dict[str, list[int]]


def choose_columns(table: Table, settings: RegisterSettings) -> dict[str, int]:
    """The position of each field's column. Year and amount are always there."""
    chosen = {f: named(table, name, f"columns.{f}") for f, name in settings.columns.items() if name}
    if len(set(chosen.values())) < len(chosen) and not {"id", "description"} & chosen.keys():
        raise InputError(
            Text(
                "the setting {columns_key} names one column for two fields.",
                columns_key=setting("register.columns"),
            ),
            **table.where,
        )
    candidates: Candidates = {}
    for at, name in enumerate(table.header):
        if at not in chosen.values() and (field := understand(name).field):
            candidates.setdefault(field, []).append(at)
    _settle_disposals(table, candidates)
    if "amount" not in chosen:
        _settle_movements(table, candidates)
    for field in FIELDS:
        if field in settings.columns or (field in LIFE_FIELDS and chosen.keys() & {*LIFE_FIELDS}):
            continue
        if (best := _best(table, field, candidates.get(field, []))) is not None:
            chosen[field] = best
    if "kind" in chosen and not {"kind", "category"} & settings.columns.keys():
        _settle_soort(table, chosen, settings)
    if missing := [field for field in ("year", "amount") if field not in chosen]:
        raise _no_column(table, missing + _life_missing(chosen))
    return {field: chosen[field] for field in FIELDS if field in chosen}


def require_life(table: Table, chosen: dict[str, int]) -> None:
    if _life_missing(chosen):
        raise _no_column(table, ["life"])


def _life_missing(chosen: dict[str, int]) -> list[str]:
    """With categories, the scenario's standard lives can stand in."""
    return [] if chosen.keys() & {"category", *LIFE_FIELDS} else ["life"]


def find_column(table: Table, name: str) -> list[int]:
    for same in (str.strip, folded):
        if matches := [at for at, own in enumerate(table.header) if same(own) == same(name) != ""]:
            return matches
    letters = (f"column{column_letters(at).lower()}" for at in range(len(table.columns)))
    return [at for at, own in enumerate(letters) if own == folded(name)]


def named(table: Table, name: str, key: str) -> int:
    if matches := find_column(table, name):
        return _one_of(table, key.removeprefix("columns."), matches)
    raise InputError(
        Text(
            "there is no column {name}, which the setting {key} names. {hint}",
            name=quoted(name),
            key=setting(f"register.{key}"),
            hint=suggestion(name, filter(None, table.header)),
        ),
        **table.where | Place(key=setting(f"register.{key}")),
    )


def _best(table: Table, field: str, candidates: list[int]) -> int | None:
    """Doubt about a second-choice name leaves the column unread, to be asked about later."""
    if sure := [at for at in candidates if understand(table.header[at]).is_sure]:
        return _one_of(table, field, sure)
    candidates = [at for at in candidates if _holds(field, table.columns[at])]
    if field in BALANCES:
        return max(candidates, key=lambda at: _when(table.header[at]), default=None)
    if field in ("year", "amount", "life") and candidates:
        return _one_of(table, field, candidates)
    return candidates[0] if candidates else None


def _holds(field: str, column: Column) -> bool:
    """Whether the cells bear a loose header out."""
    cells = list(filter(None, sample(column)))
    if field == "category":
        return any(recognise_category(cell) or status_of(cell) for cell in cells)
    if field in ("opening", "closing"):
        return content_of([c for c in cells if not says_nothing(c)]) in ("numbers", "nothing")
    if field == "method":
        return any(spelled_life(cell) > 0 for cell in cells)
    if field == "year":
        return bool((parse_years(Column.of(cells), two_digit_years_from=1950).values > 0).any())
    if field == "retired":
        return _share_of_dates(cells) > 0.5 or not cells
    return True


def _share_of_dates(cells: list[str]) -> float:
    """Of dates, years and flags. A number that is no year could be an amount."""
    column = Column.of(cells)
    years, numbers = parse_years(column, two_digit_years_from=1950), parse_numbers(column)
    is_year = np.array([bool(re.fullmatch(r"(?:19|2[01])\d\d(?:\d{4})?", c)) for c in cells], bool)
    is_flag = np.array([status_of(cell) == "yes" for cell in cells], bool)
    is_nothing = years.placeholder | np.array([status_of(c) == "no" for c in cells], bool)
    is_nothing |= numbers.values == 0
    dated = ((years.values > 0) & (numbers.bad | is_year)) | is_flag
    return float(dated.sum() / (~is_nothing).sum()) if not is_nothing.all() else 1.0


def _when(header: str) -> tuple[date, bool]:
    moment = understand(header).moment
    return (moment and moment.day) or date.max, not (moment and moment.is_opening)


def _settle_disposals(table: Table, candidates: Candidates) -> None:
    """Under "Desinvestering" stands either a date or an amount."""
    in_schedule = bool(candidates.keys() & {"opening", "closing"})
    either = candidates.pop("disposal", [])
    for at in [*either, *candidates.get("retired", [])]:
        if at not in either and not (in_schedule and movement_in(table.header[at])):
            continue
        cells = [cell for cell in table.columns[at].distinct[0][:_SAMPLE_ROWS] if cell]
        has_dates = any(re.search("[1-9a-zA-Z]", c) for c in cells) and _share_of_dates(cells) > 0.5
        candidates["retired"] = [other for other in candidates.get("retired", []) if other != at]
        candidates.setdefault("retired" if has_dates else "disposal", []).append(at)


def _settle_movements(table: Table, candidates: Candidates) -> None:
    """In a movement schedule the amount is the closing cost, not this year's investments."""
    plain = [at for at in candidates.get("amount", []) if not movement_in(table.header[at])]
    moving = [at for at in candidates.get("amount", []) if at not in plain]
    for field in ("opening", "closing"):
        candidates[field] = [
            at for at in candidates.get(field, []) if _holds(field, table.columns[at])
        ]
    opening = candidates["opening"]
    closing = sorted(candidates["closing"], key=lambda at: _when(table.header[at]))
    if len(closing) > 1 and not opening:
        opening = [closing.pop(-2)]
    # A bare "Eindsaldo" may as well be a book value, unless an opening balance adds up to it.
    closing = [at for at in closing if opening or _names_the_cost(table.header[at])]
    additions = moving + candidates.get("additions", [])
    if not (opening or closing or plain):
        _settle_by_sums(table, candidates, additions)
    elif not plain and (opening or closing):
        candidates["amount"] = closing[-1:] or opening[:1]
        candidates["opening"], candidates["additions"] = opening if closing else [], additions
    elif len(plain) == 1 and closing and additions and not opening:
        candidates |= {"amount": closing[-1:], "opening": plain, "additions": additions}
    elif len(plain) == 1 and opening:
        candidates |= {"amount": plain, "additions": additions}


def _names_the_cost(header: str) -> bool:
    return understand(header).moment is not None and not re.match(
        "stand|saldo|balan|eind|closing|ultimo|huidig|actueel|current", folded(header)
    )


def _settle_by_sums(table: Table, candidates: Candidates, additions: list[int]) -> None:
    """Find opening and closing cost under unknown headers: additions lead from one to the other."""
    known = {at for each in candidates.values() for at in each}
    unknown = [at for at in range(len(table.columns)) if at not in known][:30]
    if not additions:
        return

    def figures(at: int) -> np.ndarray:
        return np.nan_to_num(parse_numbers(table.columns[at].take(slice(_SAMPLE_ROWS))).values)

    added = figures(additions[0])
    moved = added + sum(figures(at) for at in candidates.get("transfers", []))
    moved -= sum(np.abs(figures(at)) for at in candidates.get("disposal", []))
    balances = {at: figures(at) for at in unknown if not says(table.header[at], "contribution")}
    for start, opening in balances.items():
        if not (added.any() and ((opening != 0) & (added == 0)).any()):
            continue
        for end, closing in balances.items():
            gap = opening + moved - closing
            # Disposals are rare. A gap on most rows is depreciation, and these are book values.
            if start >= end or (np.abs(gap) > 0.011).mean() > 0.5 or gap.min() < -0.011:
                continue
            taken = [
                at for at, each in balances.items() if _alike(np.abs(each), gap) and at != start
            ]
            if _alike(gap, 0 * gap) or (taken and "disposal" not in candidates):
                candidates |= {"opening": [start], "amount": [end], "additions": additions[:1]}
                candidates.setdefault("disposal", taken[:1] * bool(gap.max() > 0.011))
                return


def _alike(one: np.ndarray, other: np.ndarray) -> bool:
    return np.allclose(one, other, rtol=0, atol=0.011)


def _one_of(table: Table, field: str, candidates: list[int]) -> int:
    if len(candidates) > 1:
        candidates = [at for at in candidates if not table.columns[at].blank.all()] or candidates
    first, *others = (table.columns[at] for at in candidates)
    if field in ("id", "description") or all(_agree(field, first, other) for other in others):
        # "Nr" is usually a row counter, so a more telling header goes first.
        return min(candidates, key=lambda at: folded(table.header[at]) in ("nr", "nummer"))
    names = [table.header[at] for at in candidates]
    if len(set(names)) < len(names):
        names = [by_letter(at) for at in candidates]
    examples = (
        Text(
            "{name} (such as {cell})",
            name=name if isinstance(name, Text) else quoted(name),
            cell=quoted(next(filter(None, sample(table.columns[at])), ""), 20),
        )
        for name, at in zip(names, candidates, strict=True)
    )
    raise InputError(
        Text(
            "several columns could be the {what}: {examples}. Choose one.",
            what=_in_words(field),
            examples=listing(examples),
        ),
        [answers.read_as(field, name) for name in names[:MOST_OFFERED] if field in FIELD_LABELS],
        **table.where,
    )


def _agree(field: str, one: Column, other: Column) -> bool:
    if field in ("year", "retired"):
        years = [parse_years(column, two_digit_years_from=1950) for column in (one, other)]
        return np.array_equal(years[0].values, years[1].values)
    return understand(one.name) == understand(other.name) and bool(one.text.equals(other.text))


def _settle_soort(table: Table, chosen: dict[str, int], settings: RegisterSettings) -> None:
    """A column "Soort" is the category when it holds categories and no kind."""
    names = table.columns[chosen["kind"]].distinct[0][:_SAMPLE_ROWS]
    if "category" in chosen or settings.kinds or any(map(recognise_kind, names)):
        return
    if any(map(recognise_category, names)):
        chosen["category"] = chosen.pop("kind")


def sample(column: Column) -> list[str]:
    return column.take(slice(_SAMPLE_ROWS)).distinct[0]


def _in_words(field: str) -> str:
    """English calls a field by its key, and Dutch by its label."""
    label = FIELD_LABELS.get(field)
    return bilingual(field, Text("{label:lower}", label=label).to("nl")) if label else field


def _no_column(table: Table, missing: list[str]) -> InputError:
    line = table.header_line
    message = Text(
        "no column for the {fields}, such as {examples}; {where} has {found}. Say"
        " which column that is in {key}.",
        fields=one_of(map(_in_words, missing)),
        examples=one_of(quoted(_EXAMPLES[field]) for field in missing),
        where=Text("line {line}", line=line) if line else Text("the header"),
        found=listing(map(quoted, filter(None, table.header)), 20) or Text("nothing"),
        key=setting("register.columns"),
    )
    headers, hints = " ".join(map(folded, table.header)), []
    if "amount" in missing and re.search("boekw|bookval", headers):
        hints.append(Text("A book value is not the amount: that is what the asset cost when new."))
    if "life" in missing and re.search("rest|remaining", headers):
        hints.append(
            Text("A remaining life is not the life: that counts from the year of investment.")
        )
    return InputError(joined([message, *hints]), _candidates(table, missing), **table.where)


def _candidates(table: Table, missing: list[str]) -> list[Answer]:
    """Offer the columns with an unknown header whose cells could be a missing field.

    A header that is known as something else, such as a book value, would give a wrong value.
    """
    unknown = [
        (table.label(at), [cell for cell in sample(column) if cell])
        for at, column in enumerate(table.columns[:_MOST_TRIED])
        if not understand(column.name).field
    ]
    offered = []
    for field in missing:
        fitting = [name for name, cells in unknown if cells and _could_be(field, cells)]
        offered += [answers.read_as(field, name) for name in fitting[:MOST_OFFERED]]
    return offered


def _could_be(field: str, cells: list[str]) -> bool:
    if field == "year":
        return _share_of_dates(cells) > 0.5
    if content_of(cells) != "numbers" or _share_of_dates(cells) > 0.5:
        return False
    largest = np.fmax.reduce(np.abs(parse_numbers(Column.of(cells), ",").values), initial=0)
    return field == "amount" or largest <= 12 * limits.MAX_LIFE
