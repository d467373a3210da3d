"""An input that differs, with each side's value in words and its source."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from valuation.appraisal import price_rule_words
from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.sources import source_of_setting
from valuation.base.messages import Text, euros, exact, joined, plural, to_type
from valuation.importers.timeline import ALWAYS
from valuation.reports.content import model as m
from valuation.reports.content.settings import entries, in_words
from valuation.settings.assets import Asset
from valuation.settings.categories import KINDS, category_label
from valuation.settings.index import LABELS
from valuation.settings.parties import Deal
from valuation.studies.bridge.differences import HANDOVER, fingerprint, table_of, value_of

# Of a longer table, only the entries that differ are shown.
_SHORT_TABLE = 6
_MOST_ENTRIES = 12
_MOST_ASSETS = 20


def input_cells(sides: Sequence[Appraisal], key: str) -> list[m.Cell]:
    """The label, and a cell for each side."""
    values = [_in_force(side, key) for side in sides]
    cells = [m.Cell(LABELS[key], to_type(key))]
    for side, value in zip(sides, values, strict=True):
        table, _, name = key.rpartition(".")
        is_given = key in HANDOVER or name in table_of(side.scenario, table).model_fields_set
        source = joined([source_of_setting(side, k, not is_given) for k in _named(key)], "; ")
        steps = side.case.timelines.get(key)
        remark = joined([steps.description if steps else None, source], "; ")
        is_default = not is_given and value not in (None, (), {})
        words = _words(side, key, value, values)
        cells.append(m.Cell(words, remark, tag=Text("default") if is_default else ""))
    return cells


def _named(key: str) -> Sequence[str]:
    return HANDOVER if key in HANDOVER else [key]


def _in_force(side: Appraisal, key: str) -> Any:
    if steps := side.case.timelines.get(key):
        return steps.entries.get(ALWAYS, steps.entries)
    return value_of(side.scenario, key)


def _words(side: Appraisal, key: str, value: Any, of_all: list[Any]) -> Text:
    if key in HANDOVER:
        return Text("{when:capital}", when=side.handover.words)
    if isinstance(value, Mapping) and value:
        return _table(key, value, of_all)
    if isinstance(value, Path):
        return joined([value.name, _in_brackets(fingerprint(side, value)[:8])])
    if not value:
        return in_words(key, value)
    match key:
        case "assets":
            return _assets(value, of_all)
        case "adjustments":
            return plural("{count} adjustment", "{count} adjustments", len(value))
        case "comparison.deals":
            return joined(map(_deal, value), "; ")
        case "draft":
            return Text("{when:capital}", when=price_rule_words.in_words(value))
        case "adjustments_table" | "maintenance.plan_settings":
            return _settings(side, key, value)
    return in_words(key, value)


def _in_brackets(words: str) -> str:
    return words and Text("({words})", words=words)


def _table(key: str, table: Mapping[Any, Any], of_all: list[Any]) -> Text:
    own = {
        name: entry
        for name, entry in table.items()
        if len(table) <= _SHORT_TABLE
        or not all(isinstance(other, Mapping) and other.get(name) == entry for other in of_all)
    }
    shown = entries(key, own) if own else []
    rest = Text("otherwise the same") if len(own) < len(table) else ""
    if len(shown) > _MOST_ENTRIES:
        rest = Text("and {count} more", count=len(shown) - _MOST_ENTRIES)
    return joined([*shown[:_MOST_ENTRIES], rest], "; ")


def _settings(side: Appraisal, key: str, settings: BaseModel) -> Text:
    given = {f"{key}.{n}": value for n, value in settings if n in settings.model_fields_set}
    named = ([LABELS[path], _words(side, path, value, [None])] for path, value in given.items())
    return joined((joined(pair, ": ") for pair in named), "; ")


def _assets(assets: tuple[Asset, ...], of_all: list[tuple[Asset, ...]]) -> Text:
    """Their number, and those that not every side has."""
    count = plural("{count} row", "{count} rows", len(assets))
    if max(map(len, of_all)) > _MOST_ASSETS:
        return count
    own = [row_in_words(dict(one)) for one in assets if not all(one in o for o in of_all)]
    if own and len(own) < len(assets):
        return Text("{count}, among them {rows}", count=count, rows=joined(own, "; "))
    return joined(own, "; ") if own else count


def row_in_words(row: Mapping[str, Any], fields: Sequence[str] = ()) -> Text:
    """The given fields, or else all that say something.

    >>> row_in_words({"year": 2023, "amount": 1500.0, "life": 12.5, "kind": "subsidy"}).to("nl")
    '2023, €\\xa01.500, 12,5 jaar, Subsidie'
    """
    life, retired, kavel = row.get("life"), row.get("retired"), row.get("kavel")
    words = {
        "year": row["year"],
        "amount": in_words("assets.amount", row["amount"]),
        "life": Text("no life") if life is None else in_words("assets.life", round(life, 4)),
        "category": category_label(row.get("category", "")),
        "kind": KINDS[row["kind"]],
        "kavel": Text("kavel {name}", name=kavel) if kavel else Text("no kavel"),
        "retired": Text("retired: {when}", when=retired) if retired else Text("not retired"),
    }
    usual = [name for name in words if row.get(name) not in (None, "", "investment")]
    return joined((words[name] for name in words if name in (fields or usual)), ", ")


def _deal(deal: Deal) -> Text:
    return joined(
        [deal.name, deal.year, joined([euros(deal.price), exact(deal.units)], " / ")], ", "
    )
