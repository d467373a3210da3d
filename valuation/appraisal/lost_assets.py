"""Questions about money that has lost its asset: a subsidy, a BAK or a part of a start-GAW."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.open_choices import matters
from valuation.base.findings import Question, ask
from valuation.base.messages import Text, euros
from valuation.engine.cohorts import NEVER, one_per_row, to_cohorts
from valuation.engine.roll_forward import closing_gaw
from valuation.finance.arrays import Flags
from valuation.finance.money import HALF_CENT
from valuation.scope import books
from valuation.scope.ledger import adjusting, own_text
from valuation.scope.rows import INLINE, Rows, places
from valuation.scope.scope import STATUS_KEYS, VALUED, outside_demarcation
from valuation.settings.categories import CATEGORIES, CONTRIBUTIONS

SUBJECTS = (_ORPHANED, _OUTLASTING, _OLD_LIFE, _IN_START_GAW) = (
    "contributions_without_asset",
    "contributions_outlast_assets",
    "contributions_on_old_life",
    "left_in_start_gaw",
)
# A share of the GAW. Such a row is plainly wrong, so less is enough than for an open choice.
_WORTH_ASKING = 0.005


def about_lost_assets(appraisal: Appraisal) -> Iterator[Question]:
    rows, scope = appraisal.scope.rows, appraisal.scope
    if scope.replaced_share is not None or rows.is_kind("start_gaw").any():
        yield from _left_in_start_gaw(appraisal)
    # Those that a business case plans have settings of their own.
    received = rows.is_kind(*CONTRIBUTIONS) & (scope.share > 0) & (rows.origin <= INLINE)
    if (received := received & ~_is_retired(appraisal)).any():
        orphaned = _orphaned(appraisal, received)
        yield from _without_asset(appraisal, orphaned)
        yield from _on_old_life(appraisal, received & ~orphaned)
        yield from _outlasting(appraisal, received & ~orphaned)


def _is_retired(appraisal: Appraisal) -> Flags:
    retired = appraisal.scope.rows.retired
    return (retired > 0) & (retired <= appraisal.handover.year)


def _assets(appraisal: Appraisal) -> Flags:
    """The valued assets that are in service."""
    is_asset = appraisal.scope.rows.is_kind("investment", "start_gaw")
    return is_asset & (appraisal.scope.share > 0) & ~_is_retired(appraisal)


def _gaw_of(appraisal: Appraisal, rows: Rows) -> float:
    if not len(rows):
        return 0.0
    return float(closing_gaw(appraisal.case, appraisal.cohorts_of(rows))[appraisal.case.transfer])


def _is_worth_asking(amount: float, appraisal: Appraisal) -> bool:
    return abs(amount) > max(_WORTH_ASKING * abs(appraisal.gaw), 1)


def _taken_out(appraisal: Appraisal) -> Flags:
    """The kavel's investments that an adjustment has taken out of the handover."""
    scope, rows = appraisal.scope, appraisal.scope.rows
    out = np.zeros(len(rows), bool)
    if not scope.adjustments.steps:
        return out
    read = scope.adjustments.as_read
    was_in = np.array([name in (scope.kavel, "") for name in read.kavels])[read.kavel]
    was_in &= (outside_demarcation(read, scope.scenario) == VALUED) & read.is_kind("investment")
    kept = (VALUED, *map(STATUS_KEYS.index, ("in_start_gaw", "after_transfer")))
    out[: len(read)] = was_in & ~np.isin(scope.status[: len(read)], kept)
    return out & (rows.year <= appraisal.handover.year)


def _orphaned(appraisal: Appraisal, received: Flags) -> Flags:
    """Find the contributions whose assets are mostly gone: by id, or else by year and category."""
    scope, rows = appraisal.scope, appraisal.scope.rows
    gone = _taken_out(appraisal)
    gone |= rows.is_kind("investment") & (scope.share > 0) & _is_retired(appraisal)
    cost, read = np.abs(rows.written), scope.adjustments.as_read
    lost_cost = cost * gone
    # An adjustment that takes most of an asset's amount away leaves as little as one that excludes.
    taken_off = np.pad(np.abs(read.written) - cost[: len(read)], (0, len(rows) - len(read)))
    lost_cost += taken_off * ((taken_off > cost) & rows.is_kind("investment") & (scope.share > 0))
    # Only an id ties a contribution to an asset that was never part of the handover.
    is_outside = rows.is_kind("investment") & (outside_demarcation(rows, scope.scenario) != VALUED)
    if not (lost_cost.any() or (is_outside.any() and (received & (rows.category == 0)).any())):
        return np.zeros(len(rows), bool)
    category = rows.category.copy()
    category[: len(scope.adjustments.as_read)] = scope.adjustments.as_read.category
    left = _assets(appraisal)

    by_id, has_id = _by_id(appraisal, received)
    by_year, by_both = rows.year, rows.year * len(rows.categories) + category
    groups = [np.zeros(len(rows), int), by_year] if (received & (category == 0)).any() else []
    found = np.zeros(len(rows), bool)
    # Each closer match overrules the one before it, wherever it finds any asset.
    for group, applies in (
        *((each, category == 0) for each in groups),
        (category, category > 0),
        (by_both, category > 0),
        (by_id, has_id),
    ):
        gone_cost = np.maximum(lost_cost, cost * is_outside) if group is by_id else lost_cost
        lost, kept = (np.bincount(group, part)[group] for part in (gone_cost, cost * left))
        is_wide = group is category or not group.any()
        is_lost = (
            kept == 0 if is_wide else (lost > kept) | ((lost > 0) & (np.abs(rows.written) > kept))
        )
        found = np.where(applies & (lost + kept > 0), is_lost, found)
    return found & received


def _by_id(appraisal: Appraisal, received: Flags) -> tuple[np.ndarray, Flags]:
    import pandas as pd

    ids = own_text(appraisal.scope, np.arange(len(received)), "id")
    return pd.factorize(ids)[0], ids != ""


def _without_asset(appraisal: Appraisal, orphaned: Flags) -> Iterator[Question]:
    amount = -_gaw_of(appraisal, appraisal.scope.valued(orphaned)) if orphaned.any() else 0
    if _is_worth_asking(amount, appraisal):
        sentence = Text(
            "{rows}: this subsidy or BAK still takes {amount} off the GAW, but the assets that it"
            " seems to belong to are left out or retired.",
            rows=places(appraisal.scope.rows, orphaned, appraisal.scope.register),
            amount=euros(amount),
        )
        label = Text("The contribution goes with its asset")
        answers = adjusting(appraisal.scope, orphaned, label, lambda _: {"exclude": True})
        yield ask(sentence, _ORPHANED, amount, answers)


def _on_old_life(appraisal: Appraisal, received: Flags) -> Iterator[Question]:
    scope, rows, lives = appraisal.scope, appraisal.scope.rows, appraisal.scenario.regulation.lives
    if not lives:
        return
    changed = (
        _assets(appraisal) & (rows.life != rows.own_life) & (rows.own_life > 0) & (rows.life > 0)
    )
    # One in a category that has assets of its own follows those.
    has_assets = np.isin(rows.category, rows.category[_assets(appraisal) & (rows.category > 0)])
    unplaced = received & ~rows.in_category(*lives) & ~has_assets
    if scope.adjusted_life is not None:
        unplaced &= ~scope.adjusted_life
    if not (changed.any() and unplaced.any()):
        return
    now = scope.valued(unplaced)
    nearness = 1 / (1 + np.abs(rows.year - now.year[np.abs(now.amount).argmax()]))
    category = rows.categories[
        np.bincount(rows.category, rows.amount * changed * nearness).argmax()
    ]
    then = replace(now, life=np.full(len(now), lives.get(category, 0)))
    if category in lives and matters(
        change := _gaw_of(appraisal, then) - _gaw_of(appraisal, now), appraisal
    ):
        sentence = Text(
            "{rows}: this subsidy or BAK keeps its own life, while the assets get a"
            " standard one. On the life of {category:lower} the GAW changes by"
            " {amount}.",
            rows=places(rows, unplaced, scope.register),
            category=CATEGORIES[category],
            amount=euros(change),
        )
        label = Text("The contribution belongs to {category:lower}", category=CATEGORIES[category])
        answers = adjusting(scope, unplaced, label, lambda _: {"category": category})
        yield ask(sentence, _OLD_LIFE, change, answers)


def _outlasting(appraisal: Appraisal, received: Flags) -> Iterator[Question]:
    """A contribution is held against the assets of its category, or else against all."""
    scope, rules, year = appraisal.scope, appraisal.scenario.regulation, appraisal.handover.year
    if not received.any() or not (assets := _assets(appraisal) & (scope.rows.life > 0)).any():
        return
    held = to_cohorts(scope.valued(assets), rules, year, by_category=True)
    last = np.zeros(len(scope.rows.categories))
    np.maximum.at(last, held.category, held.year - held.first_share + held.life[0])
    last[0] = 0
    last[last == 0] = (held.year - held.first_share + held.life[0]).max()
    now = scope.valued(received)
    each = one_per_row(now, rules, year)
    allowed = np.maximum(last[now.category] - each.year + each.first_share, 1)
    is_late = ((each.life[0] > allowed) | (each.life[0] == 0)) & (each.retired == NEVER)
    is_late &= ~now.in_category("land")
    if not is_late.any():
        return
    now, allowed = now.take(is_late), allowed[is_late]
    change = _gaw_of(appraisal, replace(now, life=allowed, own_life=allowed)) - _gaw_of(
        appraisal, now
    )
    if matters(change, appraisal):
        late = np.zeros(len(received), bool)
        late[np.flatnonzero(received)[is_late]] = True
        lives = dict(zip(np.flatnonzero(late).tolist(), allowed.tolist(), strict=True))
        sentence = Text(
            "{rows}: this subsidy or BAK outlasts the assets that it pays for. If it ended with"
            " them, the GAW would be {amount} higher.",
            rows=places(scope.rows, late, scope.register),
            amount=euros(change),
        )
        label = Text("The contribution ends with its assets")
        answers = adjusting(scope, late, label, lambda at: {"life": lives[at]})
        yield ask(sentence, _OUTLASTING, change, answers)


def _left_in_start_gaw(appraisal: Appraisal) -> Iterator[Question]:
    """An adjustment cannot take a row out of a start-GAW, which is one amount."""
    scope, rows, read = appraisal.scope, appraisal.scope.rows, appraisal.scope.adjustments.as_read
    opening = rows.is_kind("start_gaw") & (scope.share > 0) & (rows.amount > 0)
    if not (scope.adjustments.steps and opening.any()):
        return
    at, year = int((rows.amount * opening).argmax()), int(rows.year[opening].max())
    out = _taken_out(appraisal)
    if scope.replaced_share is not None:
        was_there = (read.retired == 0) | (read.retired > appraisal.handover.year)
        out[: len(read)] |= (
            (scope.replaced_share > 0) & was_there & _is_retired(appraisal)[: len(read)]
        )
    out &= (rows.year <= year) & rows.is_kind("investment")
    is_mended = rows.written[at] != read.written[at]
    if is_mended or not len(lost := books.on_own_lives(read.take(out[: len(read)]))):
        return
    share = one_per_row(lost, scope.scenario.regulation, year).book_share(np.array([year]))
    amount = min(float(lost.amount @ share[0, :, 0]), float(rows.written[at]))
    if amount > HALF_CENT and _is_worth_asking(amount, appraisal):
        sentence = Text(
            "{rows}: an adjustment takes this out, but it lives on in the start-GAW of {year}, for"
            " a book value of {amount} at that time.",
            rows=places(rows, out, scope.register),
            year=year,
            amount=euros(amount),
        )
        label = Text("Take {amount} off the start-GAW", amount=euros(amount))
        lower = {"amount": round(float(rows.written[at]) - amount, 2)}
        answers = adjusting(scope, np.arange(len(rows)) == at, label, lambda _: lower)
        yield ask(sentence, _IN_START_GAW, amount, answers)
