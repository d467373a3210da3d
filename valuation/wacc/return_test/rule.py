"""Articles 5 to 7a, year by year. docs/return-test.md lists the readings where the text is open."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

from valuation.errors import InputError
from valuation.messages import Text, euros, listing, percent
from valuation.wacc.return_test.accounts import Accounts, LapseReading, YearFigures, acm_wacc

LOOK_BACK_YEARS = 5  # article 6(1)
PREMIUM = 0.005  # article 6a(2)
YEARS_TO_LAPSE = 2  # article 6a(3)
SUPPLIER_SHARE = 0.5  # article 7(4)
INNOVATION_PREMIUM = 0.03  # article 7a(5)
INNOVATION_YEARS = 10  # article 7a(6)
INNOVATION_THRESHOLD = 0.03  # article 7a(7)


@dataclass(frozen=True)
class YearResult:
    """Amounts are in euros. `surplus` is the year's own return less its reasonable return."""

    year: int
    invested_capital: float
    ebit: float
    roic: float
    wacc: float
    premium: float
    innovation_allowance: float
    reasonable_return: float
    surplus: float
    earlier_surplus: float
    look_back_deduction: float
    efficiency_deduction: float
    excess_return: float


@dataclass(frozen=True)
class ReturnTest:
    name: str
    years: tuple[YearResult, ...]
    warnings: tuple[str, ...]

    @property
    def tested(self) -> YearResult:
        return self.years[-1]


def run_return_test(accounts: Accounts, year: int | None = None) -> ReturnTest:
    """Test one year, by default the last, given the years before it."""
    first, last = min(accounts.years), max(accounts.years)
    year = last if year is None else year
    if not first <= year <= last:
        raise InputError(
            Text(
                "There are no figures for {year}. The file runs from {first} to {last}.",
                year=year,
                first=first,
                last=last,
            )
        )
    results = _up_to(year, accounts, accounts.premium_lapses_on)
    return ReturnTest(accounts.name, results, tuple(_warnings(accounts, results)))


def _up_to(last: int, accounts: Accounts, reading: LapseReading) -> tuple[YearResult, ...]:
    decided = acm_wacc()
    results: list[YearResult] = []
    has_premium, years_above = True, 0
    for year in range(min(accounts.years), last + 1):
        figures = accounts.years[year]
        wacc = decided[year] if figures.wacc is None else figures.wacc
        result = _test_year(year, figures, wacc, PREMIUM if has_premium else 0.0, results)
        results.append(result)
        deduction = result.look_back_deduction if reading == "after_look_back" else 0
        years_above = years_above + 1 if result.surplus > deduction else 0
        # Articles 6a(3) and 6a(4), each with effect from the next year.
        has_premium = years_above < YEARS_TO_LAPSE if has_premium else result.surplus < 0
    return tuple(results)


def _test_year(
    year: int, figures: YearFigures, wacc: float, premium: float, earlier: Sequence[YearResult]
) -> YearResult:
    capital = figures.invested_capital
    allowance = INNOVATION_PREMIUM * _innovative_capital(year, figures)
    reasonable = capital * (wacc + premium) + allowance
    # To the cent, so that earning exactly the reasonable return is neither more nor less.
    surplus = _cents(figures.earned - reasonable)
    earlier_surplus = _cents(sum(result.surplus for result in earlier[-LOOK_BACK_YEARS:]))
    above = max(0.0, surplus)
    look_back = min(above, max(0.0, -earlier_surplus))
    efficiency = SUPPLIER_SHARE * min(figures.efficiency_gain, above - look_back)
    return YearResult(
        year=year,
        invested_capital=capital,
        ebit=figures.earned,
        roic=figures.earned / capital,
        wacc=wacc,
        premium=premium,
        innovation_allowance=allowance,
        reasonable_return=reasonable,
        surplus=surplus,
        earlier_surplus=earlier_surplus,
        look_back_deduction=look_back,
        efficiency_deduction=efficiency,
        excess_return=_cents(above - look_back - efficiency),
    )


def _innovative_capital(year: int, figures: YearFigures) -> float:
    within_term = sum(
        amount for since, amount in figures.innovations.items() if year - since < INNOVATION_YEARS
    )
    is_enough = _cents(within_term - INNOVATION_THRESHOLD * figures.invested_capital) >= 0
    return within_term if is_enough else 0.0


def _cents(amount: float) -> float:
    return round(amount, 2) + 0.0


def _warnings(accounts: Accounts, results: Sequence[YearResult]) -> Iterator[str]:
    tested, decided = results[-1], acm_wacc()
    if tested.surplus > 0 and len(results) <= LOOK_BACK_YEARS:
        missing = range(tested.year - LOOK_BACK_YEARS, results[0].year)
        yield (
            f"The look-back of article 6 has no figures for {listing(missing)}. Those years "
            "could change the result, and whether the premium of article 6a applies."
        )
    for result in results:
        figures = accounts.years[result.year]
        if result.wacc != decided.get(result.year, result.wacc):
            yield (
                f"{result.year} is tested at your WACC of {percent(result.wacc)}. ACM set "
                f"{percent(decided[result.year], 1)}, before the premium."
            )
        granted = _innovative_capital(result.year, figures)
        if refused := _cents(sum(figures.innovations.values()) - granted):
            yield (
                f"In {result.year}, {euros(refused)} of innovations earns no allowance. It lasts "
                f"{INNOVATION_YEARS} years (article 7a(6)), and needs at least "
                f"{INNOVATION_THRESHOLD:.0%} of the invested capital (article 7a(7))."
            )
        if abs(result.roic) >= 1:
            yield (
                f"The ROIC of {result.year} is {percent(result.roic, 0)}. Check that ebit and "
                "invested_capital are both in euros."
            )
    for reading in get_args(LapseReading):
        other = _up_to(tested.year, accounts, reading)[-1].excess_return
        if other != tested.excess_return:
            yield (
                "Article 6a(3) does not say whether a year counts as more than reasonable before "
                f'or after the look-back. With premium_lapses_on = "{reading}", the excess '
                f"return is {euros(other)}."
            )
