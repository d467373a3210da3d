"""Write docs/settings.md from the fields of the models: python -m tests.settings_page"""

import datetime
from types import UnionType
from typing import Annotated, Union, get_args, get_origin

from pydantic import BaseModel

from tests.cases import ROOT
from valuation import Rules, Scenario
from valuation.base.toml_lines import toml_value
from valuation.settings.keys import keys_of
from valuation.settings.yearly import RateSeries

PAGE = ROOT / "docs" / "settings.md"
INTRODUCTION = """# All settings

Use this page to look up a key, or to find the key behind a label in the app or a report.
[Scenario files](scenario.md) explains how to write the values, and [checking a draft](rules.md)
explains the rules file. `python -m tests.settings_page` makes this page from the program's fields.
"""
UNITS = {"whole": "whole number", "years": "number of years"}
# These repeat a table that is listed elsewhere.
REPEATS = {Scenario: ("kavels.", "draft."), Rules: ("regulation.",)}


def options(annotation):
    origin = get_origin(annotation)
    if origin in (Annotated, Union, UnionType):
        inner = get_args(annotation)[: 1 if origin is Annotated else None]
        return {kind for each in inner for kind in options(each)}
    return {origin or annotation}


def shape(key):
    kinds = options(key.field.annotation)
    if {int, datetime.date} <= kinds:
        return " or date"
    if key.is_by_name:
        return ", by name"
    if dict in kinds:
        by_year = ", also by year" if float in kinds else ", by year"
        return by_year + " or as a series" * (RateSeries in kinds)
    return ", in a list" * (tuple in kinds and str not in kinds)


def row(key):
    about, field = key.about, key.field
    if about.choices:
        takes = ", ".join(f"`{toml_value(choice)}`" for choice in about.choices)
    else:
        takes = UNITS.get(about.holds, about.holds)
    takes += shape(key) if about.holds != "table" else ""
    if field.is_required():
        default = "Required" + ", or the date" * (key.path == "transfer_year")
    elif isinstance(field.default, BaseModel) or field.default in (None, "", {}, ()):
        default = "" if about.absent == "None" else about.absent
    else:
        default = f"`{toml_value(field.default)}`"
    example = f" Example: `{toml_value(about.example)}`." if about.example else ""
    name = key.path.rpartition(".")[2]
    labels = " / ".join(dict.fromkeys([about.label, about.label.to("nl")]))
    cells = [f"`{name}`", labels, takes, default, about.help + example]
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def table(title, keys):
    header = ["| Key | Label | Takes | Default | Meaning |", "| --- | --- | --- | --- | --- |"]
    return "\n".join([f"### {title}", "", *header, *map(row, keys), ""])


def tables(model):
    every, by_table = keys_of(model), {}
    for key in every.values():
        above = key.path.rpartition(".")[0]
        if not key.path.startswith(REPEATS[model]) and not (
            above and every[above].table is RateSeries
        ):
            by_table.setdefault(above, []).append(key)
    for above, keys in by_table.items():
        name = f"{above}.NAME" if above and every[above].is_by_name else above
        is_list = above and tuple in options(every[above].field.annotation)
        yield table(
            (f"`[[{name}]]`" if is_list else f"`[{name}]`") if above else "At the top", keys
        )


def page():
    series = table("A series in place of a rate", keys_of(RateSeries).values())
    scenario = ["## Scenario file\n", *tables(Scenario), series]
    return "\n".join([INTRODUCTION, *scenario, "## Rules file\n", *tables(Rules)])


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
