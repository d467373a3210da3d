"""The published sets of parameters, from the files in valuation/data/wacc."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib import resources
from typing import Any

from valuation.base.errors import InputError
from valuation.base.messages import Text, bilingual, listing, quoted, suggestion
from valuation.wacc.case import Printed, Slip, WaccCase
from valuation.wacc.parameters import Parameters

PUBLICATIONS = ("acm", "acm-draft-2022", "fakton-wis-2023", "pwc-2022", "rebel-2015")


@dataclass(frozen=True)
class Publication:
    key: str
    title: Text
    purpose: Text
    labels: Mapping[str, Text]
    cases: tuple[WaccCase, ...]


def read_data(name: str) -> dict[str, Any]:
    file = resources.files("valuation.data") / "wacc" / f"{name}.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))


def to_printed(texts: Mapping[str, str]) -> dict[str, Printed]:
    return {key: Printed(text) for key, text in texts.items()}


def to_slip(entry: Mapping[str, Any]) -> Slip | None:
    if not (slip := entry.get("slip")):
        return None
    return Slip(bilingual(slip["en"], slip["nl"]), to_printed(slip["right"]))


@cache
def publications() -> tuple[Publication, ...]:
    return tuple(map(_read_publication, PUBLICATIONS))


def published_names() -> list[str]:
    """The names that stand for one rate, or for one rate a year."""
    return [name for publication in publications() for name in publication.labels]


def published_cases(name: str) -> tuple[WaccCase, ...]:
    """What a name stands for: one set, a set's periods, one year ("acm:2024"), or a range."""
    base, colon, year = name.strip().lower().partition(":")
    for publication in publications():
        cases = tuple(case for case in publication.cases if base in (case.name, publication.key))
        if cases:
            return (_in_year(cases, base, year),) if colon else cases
    hint = suggestion(name, dict.fromkeys([*published_names(), *PUBLICATIONS]))
    if year_alone := re.fullmatch(r"acm[-_ ]?(20\d\d)", base):
        hint = Text('For one year of ACM\'s decisions, write "acm:{year}".', year=year_alone[1])
    raise InputError(
        Text(
            "{name} is not a published WACC. {hint} `valuation wacc` lists them all.",
            name=quoted(name),
            hint=hint,
        )
    )


def refuse_range(name: str, cases: tuple[WaccCase, ...]) -> None:
    names = dict.fromkeys(case.name for case in cases)
    if len(names) > 1:
        raise InputError(
            Text(
                "{name} stands for a range. Choose from: {names}.",
                name=quoted(name),
                names=listing(names),
            )
        )


def only_case(name: str) -> WaccCase:
    """The one set of parameters that a name stands for."""
    cases = published_cases(name)
    refuse_range(name, cases)
    if len(cases) > 1:
        example = f"{cases[-1].name}:{cases[-1].years[-1]}"
        raise InputError(
            Text(
                '{name} goes by year. Add the year, as in "{example}".',
                name=quoted(name),
                example=example,
            )
        )
    return cases[0]


def _in_year(cases: tuple[WaccCase, ...], name: str, year: str) -> WaccCase:
    if not cases[0].years:
        raise InputError(
            Text(
                "{name} does not go by year. Leave out {year}.",
                name=quoted(name),
                year=quoted(":" + year),
            )
        )
    for case in cases:
        if year.strip() in map(str, case.years):
            return replace(case, name=f"{name}:{int(year)}", years=(int(year),))
    raise InputError(
        Text(
            "{name} has no year {year}. It runs from {first} to {last}.",
            name=quoted(name),
            year=quoted(year),
            first=cases[0].years[0],
            last=cases[-1].years[-1],
        )
    )


def _read_publication(key: str) -> Publication:
    data = read_data(key)
    title, purpose = bilingual(**data["title"]), bilingual(**data["purpose"])
    labels = {name: bilingual(**label) for name, label in data["names"].items()}
    common = data.get("common", {})
    cases = []
    for own in data["sets"]:
        entry, label = common | own, labels[own["name"]]
        settings = common.get("parameters", {}) | own.get("parameters", {})
        places = dict.fromkeys(settings, entry["source"]) | entry.get("sources", {})
        case = WaccCase(
            name=entry["name"],
            description=Text("{label}. Source: {title}.", label=label, title=title),
            parameters=Parameters(**settings),
            sources={
                key: bilingual(**place)
                for key, place in (places | {"printed": entry["source"]}).items()
            },
            years=tuple(entry.get("years", ())),
            printed=to_printed(entry["printed"]),
            slip=to_slip(entry),
            purpose=purpose,
            superseded_by=data.get("superseded_by"),
            headline_is_post_tax=data.get("headline_is_post_tax", False),
        )
        cases.append(case)
    return Publication(key, title, purpose, labels, tuple(cases))
