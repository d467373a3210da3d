"""The value of a setting, in words."""

from collections.abc import Mapping
from typing import Any

from valuation.base.messages import Text, all_of, euros, exact, joined, one_of, percent, plural
from valuation.settings.business_case import SubsidyLimits
from valuation.settings.categories import KINDS, category_label
from valuation.settings.index import SETTINGS
from valuation.settings.register import FIELD_LABELS, BooksSettings

_ROW_KINDS = KINDS | {"disposal": Text("Disposal")}


def in_words(key: str, value: Any) -> Text:
    """
    >>> in_words("regulation.wacc", {2024: 0.063, 2026: 0.065}).to("nl")
    '2024: 6,3%; 2026: 6,5%'
    >>> in_words("regulation.tariff", "linear"), in_words("parties.hurdle_rate", None)
    ('Linear', 'The WACC')
    """
    return joined(entries(key, value), "; ")


def entries(key: str, value: Any) -> list[Text]:
    """One text for a single value, and one for each year or name of a table."""
    if value is None or value in ({}, ()):
        return [SETTINGS[key].absent]
    if not isinstance(value, Mapping):
        return [_one(key, value)]
    return [joined([_name(key, name), _one(key, entry)], ": ") for name, entry in value.items()]


def _name(key: str, name: Any) -> str:
    if key in ("regulation.lives", "business_case.replace_every", "business_case.long_lives"):
        return category_label(name)
    return FIELD_LABELS.get(name, name) if key == "register.columns" else str(name)


def _one(key: str, value: Any) -> Text:
    if key == "register.where":
        return one_of(cell or Text("(blank)") for cell in value)
    if isinstance(value, list | tuple):
        return joined((_one(key, each) for each in value), ", ")
    if isinstance(value, SubsidyLimits):
        return _limits(value)
    if isinstance(value, BooksSettings):
        cost = Text("a cost of {amount}", amount=_amount(value.cost))
        book_value = Text("a book value of {amount}", amount=_amount(value.book_value))
        parts = [cost] * (value.cost is not None) + [book_value] * (value.book_value is not None)
        return joined([value.date, all_of(parts)], ": ")
    match SETTINGS[key].holds:
        case "rate":
            return percent(value, None)
        case "euros":
            return _amount(value)
        case "number":
            return exact(value)
        case "years":
            return plural("{count} year", "{count} years", value)
        case "category":
            return category_label(value)
        case "kind":
            return _ROW_KINDS[value]
    return SETTINGS[key].choices.get(value) or joined([value])


def _amount(amount: float | None) -> Text:
    return euros(amount, 2 if amount and amount % 1 else 0)


def _limits(limits: SubsidyLimits) -> Text:
    share, each, unrented = limits.share, limits.per_connection, limits.per_connection_not_rented
    medium, small = limits.extra_for_medium, limits.extra_for_small
    primary = limits.per_connection_primary
    parts = (
        (share, Text("{share} of the investments", share=percent(share, None))),
        (medium, Text("plus {share} for a medium enterprise", share=percent(medium, None))),
        (small, Text("plus {share} for a small enterprise", share=percent(small, None))),
        (each, Text("{amount} per connection", amount=_amount(each))),
        (unrented, Text("{amount} if it is not rented", amount=_amount(unrented))),
        (
            primary,
            Text(
                "{amount} per connection for the primary network and storage",
                amount=_amount(primary),
            ),
        ),
        (limits.at_most, Text("{amount} in all", amount=_amount(limits.at_most))),
    )
    return joined([*(words for limit, words in parts if limit is not None), limits.source], "; ")
