"""Warnings about what was not read, although it looks as if it changes the value."""

import re

import numpy as np

from valuation.inputs.categories import recognise_category, recognise_kind
from valuation.inputs.register import skipped
from valuation.inputs.register.columns import sample
from valuation.inputs.register.settings import RegisterSettings
from valuation.inputs.register.values import Checks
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
    table, warnings = checks.table, []
    if table.other_sheets:
        names = listing(map(quoted, table.other_sheets))
        warnings.append(
            Text(
                f"Only sheet {quoted(table.sheet)} was read. There are also years and amounts on"
                f" {names}.",
                f"Alleen blad {quoted(table.sheet)} is gelezen. Ook op {names} staan jaren en"
                " bedragen.",
            )
        )
    if len(kept := roles.perhaps_total[checks.assets[roles.perhaps_total]]):
        lines = listing(table.lines[kept[:9]])
        warnings.append(
            Text(
                f"Lines that say total, but are no sum of other rows, count as assets: {lines}.",
                f"Regels die totaal heten, maar geen som van andere regels zijn, tellen als activa:"
                f" {lines}.",
            )
        )
    if len(short := table.short[checks.assets[table.short]]):
        lines = listing(table.lines[short[:9]])
        warnings.append(
            Text(
                f"Lines with fewer cells than the header: {lines}. Their last cells count as"
                " empty.",
                f"Regels met minder cellen dan de kopregel: {lines}. Hun laatste cellen gelden als"
                " leeg.",
            )
        )
    recognisers = {"category": recognise_category, "kind": recognise_kind, "kavel": _is_kavel}
    for row in np.flatnonzero(roles.role == skipped.NOTE)[: skipped.MOST_NOTES_READ]:
        note = " ".join(filter(None, table.row(row)))
        for field in [
            f for f, known in recognisers.items() if known(note.rpartition(":")[2]) or known(note)
        ]:
            del recognisers[field]
            if field not in chosen or table.columns[chosen[field]].blank[checks.assets].all():
                line = table.lines[row]
                warnings.append(
                    Text(
                        f"The heading {quoted(note)} on line {line} does not apply to the rows"
                        f" under it. Give each row its {field} in a column.",
                        f"De kop {quoted(note)} op regel {line} geldt niet voor de regels eronder."
                        f" Vul voor elke regel de kolom {field} in.",
                    )
                )
    return warnings


def _is_kavel(note: str) -> str | None:
    return note if note.lower().startswith(("kavel", "warmtekavel")) else None
