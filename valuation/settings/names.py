"""Kinds of value that several of the scenario's tables share."""

from collections.abc import Callable, Mapping
from typing import Annotated

from pydantic import BeforeValidator

from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text, choose_from, joined
from valuation.settings.categories import CATEGORIES, KINDS, recognise_category, recognise_kind
from valuation.settings.fields import to_number


def _key(
    unknown: Text, recognise: Callable[[str], str | None], labels: Mapping[str, Text]
) -> BeforeValidator:
    def check(name: object) -> str:
        if key := recognise(str(name)):
            return key
        raise InputError(joined([unknown, choose_from(labels, str(name))]))

    return BeforeValidator(check)


def to_label(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(Text("expected text."))
    return str(value).strip()


def whole_years(least: int, most: int) -> BeforeValidator:
    expected = Text("a whole number of years from {least} to {most}", least=least, most=most)

    def check(value: object) -> int:
        years = to_number(value, expected)
        if not (years.is_integer() and least <= years <= most):
            raise InputError(Text("expected {what}.", what=expected))
        return int(years)

    return BeforeValidator(check)


CategoryKey = Annotated[str, _key(Text("not a known category."), recognise_category, CATEGORIES)]
KindKey = Annotated[str, _key(Text("not a known kind."), recognise_kind, KINDS)]
Label = Annotated[str, BeforeValidator(to_label)]
WholeYears = Annotated[int, whole_years(1, limits.MAX_LIFE)]
