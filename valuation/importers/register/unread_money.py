"""The rules for unread columns of numbers. Money is harmless only by arithmetic or by name."""

import re
from itertools import combinations

import numpy as np

from valuation.base.messages import Text
from valuation.base.words import folded
from valuation.finance.arrays import Floats
from valuation.finance.book_values import PROOF
from valuation.importers.columns.notes import moment_in
from valuation.importers.columns.profile import looks_like_money, sampled
from valuation.importers.register.candidates import agreement
from valuation.importers.register.headers import understand
from valuation.importers.register.unread import (
    DESCRIBES,
    REPEATS,
    Doubt,
    Unread,
    Verdict,
    in_service_after_all,
)
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.vocabulary import says, says_only
from valuation.settings.register import BALANCES

_DERIVED = Text("amounts that do not enter the GAW")
_YEARLY = Text("the cost divided by the life")
_BALANCE = Text("book values or depreciation of another date")
_MOST_TERMS = 12


def quantity(column: Unread) -> Verdict:
    """None may be left; or the price may be that of one piece, unless book values can tell."""
    if not column.says("quantity") or column.says("life_hint"):
        return None
    assets, counts = column.assets, parse_numbers(column.column, ",").values
    none_left = (counts == 0) & assets.counted & assets.in_service
    if none_left.any() and len(column.header.split()) == 1:
        return in_service_after_all(none_left, column.column, column.label, assets)
    # Nothing in a network costs under 20 euros a piece.
    is_cheap = (np.abs(assets.euros) < 20 * counts)[column.rows].mean() > 0.5
    is_a_price = is_cheap or says(assets.column["amount"].name, "price")
    if assets.balance or not is_a_price or not (many := counts > 1).any():
        return None
    meaning = Text("The price counts once for each row, but may be the price of one piece.")
    return Doubt(many, meaning, column.read_as("quantity"), assets.euros * (counts - 1))


def percentage(column: Unread) -> Verdict:
    is_percentage = "%" in column.header + "".join(column.examples[:50]) or bool(
        column.column.shown_in == 0.01 or re.search("percent|perc$|pct", folded(column.header))
    )
    if understand(column.header).field == "depreciation_rate":
        return REPEATS
    if not is_percentage:
        return None
    if column.says("derived_money", "vat") or "rente" in folded(column.header):
        return DESCRIBES
    figures = np.nan_to_num(parse_numbers(column.column, ",", units=("%",)).values)
    whole = 1 if figures.max() <= 1 else 100
    is_rate = np.abs(figures * np.nan_to_num(column.assets.life) / whole - 1) < 0.02
    meaning = Text("The whole amounts are valued. If only a share counts, correct the amounts.")
    return Doubt((figures != 0) & (figures != whole) & ~is_rate, meaning)


def whole_header(column: Unread) -> Verdict:
    """Trust a header whose every word is known. "Betaald door gemeente" is not one."""
    if column.says("contribution", "second_book"):
        return None
    if understand(column.header).field in (*BALANCES, "depreciation", "balance"):
        return _DERIVED
    # Depreciation that only a few rows have is a write-down.
    is_regular = column.fullness > 0.5 or column.says("disposed")
    derived = ("other_purpose", *["derived_money"] * is_regular)
    others = ("harmless", "filler", "disposed")
    if column.says(*derived) and says_only(column.header, *derived, *others):
        return _DERIVED
    if column.says("money", "splits", "ending") or understand(column.header).scale:
        return None
    is_whole = says_only(column.header, "harmless", "measure", "label", "filler")
    if column.says("measure"):
        return DESCRIBES if is_whole or not column.is_money else None
    return DESCRIBES if is_whole and column.says("harmless") and not column.is_money else None


def _yearly(column: Unread) -> tuple[Floats, Floats]:
    """Give the assets' figures in this column, and a year's depreciation of each."""
    assets, rows = column.assets, column.rows
    life = np.nan_to_num(assets.life[rows])
    base = np.abs(assets.euros[rows]) - np.abs(assets.side("residual")[rows])
    base += assets.side("disposal")[rows] * assets.is_closing_cost
    return np.abs(column.euros[rows]), np.divide(base, life, out=0 * life, where=life > 0)


def depreciation(column: Unread) -> Verdict:
    own, yearly = _yearly(column)
    slack = column.assets.unit + 0.005 * own
    is_whole = np.any([np.abs(own - yearly / parts) <= slack for parts in (1, 4, 12)], axis=0)
    # On one row, or on a few, a subsidy may happen to be as much.
    is_usual = (is_whole & (own > 0)).sum() > max(1, (yearly > 0).sum() / 2)
    is_within = (own <= yearly + slack).all() and not column.says("contribution")
    return _YEARLY if is_within and is_usual else None


def _fit(column: Unread) -> float:
    assets, rows = column.assets, sampled(column.rows)
    figures = assets.year[rows], assets.euros[rows], assets.life[rows], column, column.euros[rows]
    return max(agreement(*figures, field)[0] for field in BALANCES)


def balance(column: Unread) -> Verdict:
    is_suspect = column.says("contribution", "second_book")
    return _BALANCE if not is_suspect and _fit(column) >= PROOF else None


def schedule(column: Unread) -> Verdict:
    """Take the first and last years of a schedule, in which too few rows are whole to prove it."""

    def stem(header: str) -> str | None:
        moment, rest = moment_in(" ".join(re.findall(r"[^\W_]+", header.lower())))
        return rest if moment else None

    made = column.assets.decisions.made.values()
    alike = {
        each.field or each.evidence
        for each in made
        if (each.field in BALANCES or each.evidence in (_YEARLY, _BALANCE))
        and stem(each.column.header) == stem(column.header) is not None
    }
    own, yearly = _yearly(column)
    most = np.abs(column.assets.euros[column.rows]) if alike - {_YEARLY} else yearly
    is_within = alike and (own <= 1.01 * most + column.assets.unit).all()
    return Text("a year of the same schedule as other columns") if is_within else None


def total(column: Unread) -> Verdict:
    """Find the figures among the explained ones: one of them, or the sum or difference of two."""
    assets, rows = column.assets, column.rows
    made = [each for each in assets.decisions.made.values() if isinstance(each.column, Unread)]
    explained = [e.column for e in made if e.evidence in (_DERIVED, _YEARLY, _BALANCE)]
    cost = assets.euros + assets.side("additional_costs")
    terms = [assets.euros, cost, *assets.sides.values()]
    terms += [each.euros for each in explained[:_MOST_TERMS] if isinstance(each, Unread)]
    terms.append(assets.side("subsidy") + assets.side("bak"))
    if column.says("vat"):
        terms.append(assets.euros * 0.21)

    def equals(one: Floats, other: Floats, sign: int) -> bool:
        for some in (rows[:50], rows):  # Most pairs fail at once.
            found = np.abs(np.abs(one[some]) + sign * np.abs(other[some]))
            if (np.abs(np.abs(column.euros[some]) - np.nan_to_num(found)) > assets.unit).any():
                return False
        return True

    # A flag of 1 is as near to 0 as rounding is.
    if not np.abs(column.euros).max() > 10 * assets.unit:
        return None
    pairs = combinations([assets.side(""), *terms], 2)
    return REPEATS if any(equals(*pair, sign) for pair in pairs for sign in (1, -1)) else None


def unexplained(column: Unread) -> Verdict:
    assets, figures, rows = column.assets, column.euros, column.rows
    is_money = column.says("money", "contribution") or understand(column.header).scale is not None
    is_money |= column.is_money
    if column.says("splits") and not (column.says("contribution") or column.is_money):
        return None
    if "id" in assets.column and column.is_mostly_among(assets.column["id"]) and not is_money:
        return DESCRIBES
    if column.says("label") and not is_money:
        return None
    is_sparse = (figures[rows] != 0).mean() <= 0.5
    # Books write cents or round thousands, or a 0 for no money. A missing length is left blank.
    has_zeros = ((figures == 0) & ~column.column.blank)[rows].mean() >= 0.5
    has_cents = any(re.search(r"[.,]\d\d$|000$", cell) for cell in column.examples)
    is_money |= bool((has_zeros or (is_sparse and has_cents)) and np.abs(figures).max() >= 100)
    # Account numbers and classes come back on many rows. Amounts seldom do.
    are_codes = len(column.examples) <= np.count_nonzero(figures[rows]) / 3 and not is_sparse
    are_codes &= all(map(str.isdigit, column.examples)) and np.mean(figures[rows] % 1000 == 0) < 0.9
    is_money |= not are_codes and looks_like_money(
        column.examples, figures[rows], assets.euros[rows]
    )
    if is_money:
        meaning = Text(
            "It was not read. If these amounts were received or belong to the cost, the value"
            " changes."
        )
        offered = column.read_as(*(fields := _could_be(column)))
        # A book value changes no figure, so it cannot show that the column is harmless.
        offered = [each.worth(0.0) for each in offered] if fields == ["book_value"] else offered
        return Doubt(figures != 0, meaning, offered, figures)
    may_divide = set(column.examples) == {"1"} or column.says("ending") or figures[rows].all()
    return None if may_divide else DESCRIBES


def _could_be(column: Unread) -> list[str]:
    """List the fields that the cells and the header do not contradict."""
    own, cost = np.abs(column.euros[column.rows]), np.abs(column.assets.euros[column.rows])
    is_a_balance = _fit(column) > 0.5 or column.says("balance_hint")
    if is_a_balance and not column.says("contribution"):
        return [] if column.assets.balance or column.says("derived_money") else ["book_value"]
    if column.says("derived_money") and column.fullness > 0.5:
        return []
    fields = ["subsidy", "bak"] if own.sum() < cost.sum() else []
    fields += [] if column.says("contribution") else ["additional_costs"]
    fields += ["disposal"] * bool(column.fullness <= 0.5 and (own <= cost + 1).all())
    return fields + ["amount"] * bool(own.all() and not column.says("contribution"))
