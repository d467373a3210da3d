"""ACM's return test: the years, and the steps of the tested year with their articles."""

from typing import Any, NamedTuple

from valuation.reports.terminal.layout import blocks, paragraph, table
from valuation.text import euros, number, percent
from valuation.wacc.return_test.rule import ReturnTest, YearResult


class _Step(NamedTuple):
    key: str
    label: str
    article: str
    is_rate: bool = False


_STEPS = (
    _Step("invested_capital", "Invested capital", "3(1)"),
    _Step("ebit", "Return earned (EBIT)", "3"),
    _Step("roic", "ROIC", "3(2)", is_rate=True),
    _Step("wacc", "WACC, nominal before tax", "4(2)", is_rate=True),
    _Step("premium", "Premium for asymmetric risk", "6a", is_rate=True),
    _Step("innovation_allowance", "Allowance for innovation", "7a(5)-(7)"),
    _Step("reasonable_return", "Reasonable return, with both", "4, 6a, 7a"),
    _Step("surplus", "Earned less reasonable", "5(1)"),
    _Step("earlier_surplus", "The same, summed over the five years before", "6(1)"),
    _Step("look_back_deduction", "Deducted for an earlier shortfall", "6(3)"),
    _Step("efficiency_deduction", "Deducted for the supplier's half of efficiency", "7(4)"),
    _Step("excess_return", "Excess return", "5(3), 8(1)"),
)


def render(test: ReturnTest) -> str:
    tested = test.tested
    header = ["Year", "ROIC", "WACC", "Premium", "Earned less\nreasonable", "Excess\nreturn"]
    steps = [
        [step.label, (percent if step.is_rate else euros)(getattr(tested, step.key)), step.article]
        for step in _STEPS
    ]
    return blocks(
        paragraph(
            f"Excess return in {tested.year}: {euros(tested.excess_return)}",
            f"{test.name}. " if test.name else "",
        ),
        table([f"Steps for {tested.year}", "", "Article"], steps, "lrl"),
        table(header, map(_year_row, test.years)),
        paragraph(
            "Amounts are in EUR. The articles are those of the Gewijzigde Beleidsregel "
            "rendementstoets warmte (BWBR0051585). ACM decides whether to accept a claim of "
            "efficiency or innovation, and whether to correct the tariff (article 10)."
        ),
    )


def document(test: ReturnTest) -> dict[str, Any]:
    tested = test.tested
    return {
        "name": test.name,
        "year": tested.year,
        "excess_return": tested.excess_return,
        "steps": [
            {
                "key": step.key,
                "label": step.label,
                "value": getattr(tested, step.key),
                "article": step.article,
            }
            for step in _STEPS
        ],
        "years": [vars(result) for result in test.years],
        "warnings": test.warnings,
    }


def _year_row(result: YearResult) -> list[str]:
    return [
        str(result.year),
        percent(result.roic),
        percent(result.wacc),
        percent(result.premium) if result.premium else "lapsed",
        number(result.surplus),
        number(result.excess_return),
    ]
