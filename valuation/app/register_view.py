"""What the register's screen shows beside the file itself: its kavels and its own categories."""

from functools import lru_cache
from typing import NamedTuple

from valuation.app.form import Field
from valuation.app.workspace import Reading, Standing
from valuation.importers.register_summary import summarise
from valuation.settings.index import SETTINGS

_MOST_NAMES = 60


class OwnName(NamedTuple):
    """A category as the file calls it, and what it was taken for; "" if it is not recognised."""

    name: str
    category: str


@lru_cache(maxsize=1)
def own_names(reading: Reading) -> list[OwnName]:
    groups = summarise(reading.register)["categories"] if reading.register else ()
    return [
        OwnName(str(name), "" if group["handed_over"] is None else group["category"])
        for group in groups
        for name in filter(None, group["names"])
    ][:_MOST_NAMES]


def kavel_names(standing: Standing) -> list[str]:
    register = standing.register
    return [name for name in register.rows["kavel"].cat.categories if name] if register else []


def kavel_field(standing: Standing) -> Field | None:
    names = kavel_names(standing)
    field = Field(("register", "kavel"), SETTINGS["register.kavel"], required=True)
    return field.choosing({name: name for name in names}) if len(names) > 1 else None
