"""Warnings about what was not read, although it looks as if it changes the value."""

import re
from typing import Any

import numpy as np

from valuation.inputs.categories import recognise_category, recognise_kind
from valuation.inputs.register import skipped
from valuation.inputs.register.columns import sample
from valuation.inputs.register.headers import header_score
from valuation.inputs.register.settings import RegisterSettings
from valuation.inputs.register.values import Checks
from valuation.reading.column import Positions
from valuation.reading.table import Table
from valuation.reading.words import folded
from valuation.text import Text, listing, quoted

# Headers that suggest a field, in a column that was not taken for it.
_HINTS = {
    "kavel": "kavel",
    "retired": "desinv|buitengebruik|afgevoerd|afstoting|retire|dispos",
}


def ignored_column_warnings(
    table: Table, chosen: dict[str, int], settings: RegisterSettings
) -> list[Text]:
    warnings = []
    for at, column in enumerate(table.columns):
        if at in chosen.values():
            continue
        cells, label = set(sample(column)) - {""}, quoted(table.label(at))
        suspected = {
            field for field, hint in _HINTS.items() if re.search(hint, folded(column.name))
        }
        few = cells if len(cells) <= 100 else set()
        if sum(bool(recognise_category(cell)) for cell in few) > len(few) / 2:
            suspected.add("category")
        if any(recognise_kind(cell) not in (None, "investment") for cell in few):
            suspected.add("kind")
        for field in sorted(suspected - chosen.keys() - settings.columns.keys()) if cells else ():
            setting = f"columns = {{ {field} = {label} }}"
            warnings.append(
                Text(
                    f"Column {label} was ignored. If it is the {field} column, set {setting}.",
                    f"Kolom {label} is genegeerd. Is dit de kolom {field}, gebruik dan {setting}.",
                )
            )
        if meaning := _changes_meaning(folded(column.name), set(map(folded, few))):
            warnings.append(
                Text(
                    f"Column {label} was ignored, but seems to give {meaning}. Check the file.",
                    f"Kolom {label} is genegeerd, maar lijkt {meaning.nl} te geven. Controleer"
                    " het bestand.",
                )
            )
    return warnings


def _changes_meaning(header: str, cells: set[str]) -> Text | None:
    if cells & {"c", "cr", "credit"} and re.fullmatch("dc|debetcredit|debitcredit|teken", header):
        return Text("the sign of the amounts", "het teken van de bedragen")
    if re.fullmatch("valuta|munt|currency", header) and cells - {"eur", "euro", "€"}:
        return Text("another currency than the euro", "een andere munt dan de euro")
    if cells & {"mnd", "maand", "maanden", "months"} and re.search("eenheid|unit", header):
        return Text("the unit of the lives", "de eenheid van de termijnen")
    if re.search("^(levensduur|gebruiksduur|usefullife|life).*(period)", header) and cells - {"0"}:
        return Text("a part of the lives", "een deel van de termijnen")
    return None


def layout_warnings(checks: Checks, chosen: dict[str, int], roles: skipped.Roles) -> list[Text]:
    table = checks.table
    notes = np.flatnonzero(roles.role == skipped.NOTE)[: skipped.MOST_NOTES_READ]
    has_id = "id" in chosen and "description" in chosen
    unfinished = [
        row
        for row in notes.tolist()
        if has_id and all(table.columns[chosen[field]][row] for field in ("id", "description"))
    ]
    doubts: dict[Text, Any] = {
        Text(
            "Lines that say total, but are no sum of other rows, count as assets",
            "Regels die totaal heten, maar geen som van andere regels zijn, tellen als activa",
        ): table.lines[roles.perhaps_total[checks.assets[roles.perhaps_total]]],
        Text(
            "The last cells count as empty on lines with fewer cells than the header",
            "De laatste cellen gelden als leeg op regels met minder cellen dan de kopregel",
        ): table.lines[table.short[checks.assets[table.short]]],
        Text(
            "Lines with an id, but without year, amount or life, were skipped",
            "Regels met een nummer, maar zonder jaar, bedrag of termijn, zijn overgeslagen",
        ): table.lines[unfinished],
        Text(
            "A table with years and amounts above the header was skipped. It starts on line",
            "Een tabel met jaren en bedragen boven de kopregel is overgeslagen. Zij begint"
            " op regel",
        ): [line for line, cells in table.above.items() if header_score(cells, {}) >= 1],
        Text(
            "Only one sheet was read. There are also years and amounts on",
            "Er is één blad gelezen. Er staan ook jaren en bedragen op",
        ): list(map(quoted, table.other_sheets)),
    }
    return [
        Text(f"{doubt}: {listing(places[:9])}.", f"{doubt.nl}: {listing(places[:9])}.")
        for doubt, places in doubts.items()
        if len(places)
    ] + _about_headings(checks, chosen, notes)


def _about_headings(checks: Checks, chosen: dict[str, int], notes: Positions) -> list[Text]:
    table, warnings = checks.table, []
    recognisers = {"category": recognise_category, "kind": recognise_kind, "kavel": _kavel_in}
    texts = {table.lines[row]: " ".join(filter(None, table.row(row))) for row in notes.tolist()}
    for field, known in recognisers.items():
        headings = (at for at, text in texts.items() if known(text) or known(text.split(":")[-1]))
        line = next(headings, None)
        if line and (
            field not in chosen or table.columns[chosen[field]].blank[checks.assets].all()
        ):
            note = quoted(texts[line])
            warnings.append(
                Text(
                    f"The heading {note} on line {line} does not apply to the rows under it."
                    f" Give each row its {field} in a column.",
                    f"De kop {note} op regel {line} geldt niet voor de regels eronder. Vul voor"
                    f" elke regel de kolom {field} in.",
                )
            )
    return warnings


def _kavel_in(note: str) -> str | None:
    return note if note.lower().startswith(("kavel", "warmtekavel")) else None
