"""The life with which each row is valued, and the lives that deserve a question."""

from typing import TYPE_CHECKING

import numpy as np

from valuation.base.errors import InputError
from valuation.base.findings import MOST_OFFERED, Answer, ask
from valuation.base.messages import Text, euros
from valuation.finance.arrays import Flags, Floats
from valuation.importers.answers import LIVES_FROM_BOOKS, cells_mean
from valuation.reading.vocabulary import says
from valuation.scope.rows import Rows, places
from valuation.settings.categories import CATEGORIES
from valuation.settings.index import setting
from valuation.settings.register import BALANCES, LIFE_FIELDS
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    from valuation.importers.register.model import Register

# Beyond this, a life is more likely in months than in years.
_LONGEST_USUAL_LIFE = 120


def standard_lives(rows: Rows, scenario: Scenario) -> Floats:
    """Each row's standard life, or else its own; nan without either."""
    life = rows.life
    if lives := scenario.regulation.lives:
        standard = np.array([lives.get(name, np.nan) for name in rows.categories])[rows.category]
        # A start-GAW has a remaining life, which no standard life replaces.
        life = np.where(np.isnan(standard) | rows.is_kind("start_gaw"), life, standard)
    if (blank := np.isnan(life)).any():
        life = np.where(blank & rows.in_category("land"), 0.0, life)
    return life


def refuse_missing_lives(rows: Rows, valued: Flags, register: "Register | None") -> None:
    if (missing := valued & np.isnan(rows.life)).any():
        raise InputError(
            Text(
                "{rows}: no life. Expected a life in years, or a standard life for the row's"
                " category in {lives_key}.",
                rows=places(rows, missing, register),
                lives_key=setting("regulation.lives"),
            ),
            _ways_without_lives(rows, missing, register),
        )


def _ways_without_lives(rows: Rows, missing: Flags, register: "Register | None") -> list[Answer]:
    if register is None:
        return []
    from valuation.importers.register.answers import read_as

    offered = []
    if any(each.columns.keys() & {*BALANCES} for each in register.layouts):
        offered.append(LIVES_FROM_BOOKS)
    fates = (fate for each in register.layouts for fate in each.fates)
    offered += [read_as(f.could_be, f.name) for f in fates if f.could_be in LIFE_FIELDS]
    names = (rows.categories[code] for code in np.unique(rows.category[missing]))
    unknown = [name for name in names if name and name not in CATEGORIES][:MOST_OFFERED]
    # Only what may be land, or is not handed over, can do without a life.
    lifeless = [name for name in unknown if not says(name, "inside")]
    return offered + [
        cells_mean("categories", [name], key) for name in lifeless for key in ("land", "other")
    ]


def about_lives(
    rows: Rows, share: Floats, valued: Flags, covered: Flags, register: "Register | None"
) -> list[Text]:
    warnings: list[Text] = []
    if (endless := valued & (rows.life == 0) & ~rows.in_category("land")).any():
        where, total = places(rows, endless, register), (rows.amount * share)[endless].sum()
        warnings.append(
            ask(
                Text(
                    "{where}: life 0, but not land. It is never depreciated and keeps its full"
                    " value ({total}). Give it a life, or the category land.",
                    where=where,
                    total=euros(total),
                ),
                about="not_depreciated",
                euros=total,
            )
        )
    if (long := (valued | covered) & (rows.life > _LONGEST_USUAL_LIFE)).any():
        where, total = places(rows, long, register), (rows.amount * share)[long].sum()
        warnings.append(
            ask(
                Text(
                    "{where}: a life of over {longest_usual_life} years, on {total}. Check that it"
                    " is not in months; {lives_key} sets a life by category.",
                    where=where,
                    longest_usual_life=_LONGEST_USUAL_LIFE,
                    total=euros(total),
                    lives_key=setting("regulation.lives"),
                ),
                about="long_lives",
                euros=total,
            )
        )
    return warnings
