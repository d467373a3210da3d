"""What a handover under another article of the act than that of a kavel calls for."""

import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files

import numpy as np

from valuation.appraisal.appraisal import Appraisal
from valuation.base.findings import Answer, Finding, Question, ask
from valuation.base.messages import Text, euros, listing
from valuation.base.toml_lines import path_of
from valuation.finance.arrays import Flags
from valuation.scope.ledger import adjusting
from valuation.scope.rows import INLINE, REGISTER, places
from valuation.scope.scope import Scope
from valuation.settings.categories import (
    CATEGORIES,
    CONTRIBUTIONS,
    LEGAL_GROUNDS,
    LegalGround,
    demarcation,
)

# The `about` of the warning that names the ground, and of the question.
OTHER_GROUND, DISTRIBUTION_ASSETS = "legal_ground", "distribution_assets"


@cache
def article_of(ground: LegalGround) -> str:
    """Give the number of the article in the Wet collectieve warmte."""
    articles = tomllib.loads((files("valuation.data") / "legal-grounds.toml").read_text("utf-8"))
    return str(articles[ground])


def about_the_ground(appraisal: Appraisal) -> Iterator[Finding]:
    """Warn that the advice was not written for this ground, and ask about what may not belong."""
    if (ground := appraisal.scenario.legal_ground) == "kavel":
        return
    sentence = Text(
        "Article {article} of the Wet collectieve warmte sets the price of a {ground:lower} at its"
        " market value (marktwaarde). Fakton's advice was written only for the handover of a"
        " kavel.",
        article=article_of(ground),
        ground=LEGAL_GROUNDS[ground],
    )
    yield Finding(sentence, "warning", about=OTHER_GROUND)
    yield from _distribution_assets(appraisal.scope)


def _distribution_assets(scope: Scope) -> Iterator[Question]:
    rows, ground = scope.rows, scope.scenario.legal_ground
    share = scope.share_in_books
    doubtful = demarcation(ground).doubtful
    # A planned replacement goes wherever the row that it renews goes.
    which = rows.in_category(*doubtful) & (share > 0) & (rows.origin <= INLINE)
    if not which.any():
        return
    names = [key for key in doubtful if (which & rows.in_category(key)).any()]
    assets = which & ~rows.is_kind(*CONTRIBUTIONS)
    amount = float((np.abs(rows.written) * share)[assets if assets.any() else which].sum())
    sentence = Text(
        "{rows}: these rows of {amount} are valued, but they belong to distribution ({categories})."
        " Under article {article} the transport network is handed over, with its stations,"
        " buildings and land.",
        rows=places(rows, which, scope.register),
        amount=euros(amount),
        categories=listing(Text("{name:lower}", name=CATEGORIES[key]) for key in names),
        article=article_of(ground),
    )
    out = Text("Distribution assets are not handed over with the transport network")
    answers = adjusting(scope, _lines(scope, which), out, lambda _: {"exclude": True})
    if not answers and (changes := _as_other(scope, which, names)):
        answers = [Answer(out, changes)]
    answers.append(Answer(Text("It is a kavel that is handed over"), {"legal_ground": "kavel"}))
    yield ask(sentence, DISTRIBUTION_ASSETS, amount, answers)


def _lines(scope: Scope, which: Flags) -> Flags:
    """Leave out a line's other parts, because an adjustment takes them along."""
    lines = which.copy()
    if scope.register is not None:
        lines[np.flatnonzero(scope.register.rows["part"] != "")] = False
    return lines


def _as_other(scope: Scope, which: Flags, categories: list[str]) -> dict[str, object]:
    """Translate the register's own names for these categories, if that reaches every row."""
    read = scope.adjustments.as_read
    as_written = (read.origin == REGISTER) & read.in_category(*categories)
    if scope.register is None or not as_written[which[: len(read)]].all():
        return {}
    return {
        path_of("register", "categories", name): "other"
        for layout in scope.register.layouts
        for category in categories
        for name in layout.category_names.get(category, ())
    }
