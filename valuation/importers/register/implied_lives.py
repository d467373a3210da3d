"""Lives for a register that gives none, worked out from how far its books have depreciated."""

from datetime import date

import numpy as np
import pandas as pd

from valuation.base.messages import Text
from valuation.finance.book_values import in_years, starts
from valuation.importers.register.assets import Assets


def imply_lives(assets: Assets, stated: date | None) -> None:
    """Take the date and the first-year convention under which most lives come out whole."""
    rows = np.isnan(assets.life) & assets.checks.assets & (assets.euros != 0)
    if not (field := assets.balance) or not rows.any():
        return
    left = np.abs(assets.sides[field][rows] / assets.euros[rows])
    used = 1 - left if field == "book_value" else left
    year, last = assets.year[rows], int(assets.year[assets.checks.assets].max())
    ages = [
        now - start
        for now in ([in_years(stated)] if stated else [last, last + 1, last + 2])
        for start in starts(year, assets.days["day"][rows] // 100)
    ]
    tells = np.where((used > 0) & (used < 1), used, np.nan)
    age = max(ages, key=lambda age: np.sum(np.abs(age / tells - np.round(age / tells)) < 0.02))
    life = pd.Series(np.where(age > 0, np.round(age / tells).clip(1, 100), np.nan))
    # A row that is new takes its class's life. One that is written off has had its own.
    usual = life.groupby(assets.category.merged().codes[rows]).transform("median")
    life = life.fillna(usual).mask(used >= 1, np.fmin(usual, np.floor(age).clip(1)))
    assets.life = assets.life.copy()
    assets.life[rows] = life.mask((used == 0) & (age > 1), 0).to_numpy()
    which = assets.checks.stake(rows, assets.euros).rows
    sentence = Text(
        "The lives of {which} were worked out from the book values, so those prove nothing.",
        which=which,
    )
    assets.checks.warn(sentence)
    assets.sides[field] = np.where(rows, np.nan, assets.sides[field])
