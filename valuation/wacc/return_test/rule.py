"""Articles 5 to 7a, year by year. docs/return-test.md lists the readings where the text is open."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from valuation.base.errors import InputError
from valuation.base.findings import Answer, Finding, as_findings, warn
from valuation.base.messages import Text, euros, listing, percent
from valuation.settings.toml_file import read_toml
from valuation.wacc.published import read_data
from valuation.wacc.return_test.accounts import Accounts, LapseReading, YearFigures, acm_wacc

RULE = read_data("return-test")
LOOK_BACK_YEARS: int = RULE["look_back_years"]
PREMIUM: float = RULE["premium"]
YEARS_TO_LAPSE: int = RULE["years_to_lapse"]
SUPPLIER_SHARE: float = RULE["supplier_share"]
INNOVATION_PREMIUM: float = RULE["innovation_premium"]
INNOVATION_YEARS: int = RULE["innovation_years"]
INNOVATION_THRESHOLD: float = RULE["innovation_threshold"]


@dataclass(frozen=True)
class YearResult:
    """One year of a return test. Amounts are in euros, and rates are fractions.

    Attributes:
        premium: The rate for asymmetric risk, on top of `wacc`; 0 while it has lapsed.
        reasonable_return: The WACC and the premium on the capital, plus `innovation_allowance`.
        surplus: `ebit` less the reasonable return.
        earlier_surplus: The sum of the surplus of the five years before.
        excess_return: The surplus, if any, less `look_back_deduction` and `efficiency_deduction`.
    """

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
    """What `run_return_test` returns.

    Attributes:
        name: The supplier's name.
        years: A `YearResult` for each year, up to the tested one.
        tested: The last of those. Its `excess_return` is the outcome, in euros.
        warnings: What could change the outcome.
    """

    name: str
    years: tuple[YearResult, ...]
    warnings: tuple[Finding, ...]

    @property
    def tested(self) -> YearResult:
        return self.years[-1]


def run_return_test(accounts: Accounts | str | Path, year: int | None = None) -> ReturnTest:
    """ACM's return test (rendementstoets) of one year, given the years before it.

    Args:
        accounts: A supplier's figures, or the path of a TOML file that holds them.
        year: The year to test; by default the last.

    With ACM's WACC of 6.3% and the premium of 0.5%, EUR 68,000 is reasonable here:

    >>> supplier = Accounts(years={2024: {"invested_capital": 1_000_000, "ebit": 80_000}})
    >>> run_return_test(supplier).tested.excess_return
    12000.0
    """
    findings: list[Text] = []
    if not isinstance(accounts, Accounts):
        accounts, _, found = read_toml(Path(accounts), Accounts)
        findings = [finding.text for finding in found]
    first, last = min(accounts.years), max(accounts.years)
    year = last if year is None else year
    if year not in accounts.years:
        raise InputError(
            Text(
                "There are no figures for {year}. The file runs from {first} to {last}.",
                year=year,
                first=first,
                last=last,
            ),
            key="year",
        )
    results = _up_to(int(year), accounts, accounts.premium_lapses_on)
    return ReturnTest(
        accounts.name, results, as_findings([*findings, *_warnings(accounts, results)])
    )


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


def _warnings(accounts: Accounts, results: Sequence[YearResult]) -> Iterator[Text]:
    tested, decided = results[-1], acm_wacc()
    if tested.surplus > 0 and len(results) <= LOOK_BACK_YEARS:
        yield Text(
            "The look-back of article 6 has no figures for {years}. Those years could change the"
            " result, and whether the premium of article 6a applies.",
            years=listing(range(tested.year - LOOK_BACK_YEARS, results[0].year)),
        )
    for result in results:
        figures = accounts.years[result.year]
        if result.wacc != decided.get(result.year, result.wacc):
            yield Text(
                "{year} is tested at your WACC of {own}. ACM set {decided}, before the premium.",
                year=result.year,
                own=percent(result.wacc),
                decided=percent(decided[result.year], 1),
            )
        granted = _innovative_capital(result.year, figures)
        if refused := _cents(sum(figures.innovations.values()) - granted):
            yield Text(
                "In {year}, {amount} of innovations earns no allowance. It lasts {term} years"
                " (article 7a(6)), and needs at least {share} of the invested capital"
                " (article 7a(7)).",
                year=result.year,
                amount=euros(refused),
                term=INNOVATION_YEARS,
                share=percent(INNOVATION_THRESHOLD, 0),
            )
        if abs(result.roic) >= 1:
            yield Text(
                "The ROIC of {year} is {roic}. Check that ebit and invested_capital are both in"
                " euros.",
                year=result.year,
                roic=percent(result.roic, 0),
            )
    for reading in get_args(LapseReading):
        other = _up_to(tested.year, accounts, reading)[-1].excess_return
        if other != tested.excess_return:
            yield warn(
                Text(
                    "Article 6a(3) does not say whether a year counts as more than reasonable"
                    " before or after the look-back. On the other reading, the excess return"
                    " is {amount}.",
                    amount=euros(other),
                ),
                [Answer(Text("Take the other reading"), {"premium_lapses_on": reading})],
            )
