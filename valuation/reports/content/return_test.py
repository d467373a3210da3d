"""ACM's return test: the years, and the steps of the tested year with their articles."""

from valuation.base.messages import EUROS, RATE, YEAR, Text, Unit, bilingual, euros
from valuation.reports.content import model as m
from valuation.wacc.return_test.rule import RULE, ReturnTest, YearResult

# By the attribute of a YearResult.
STEPS: dict[str, tuple[Text, Unit]] = {
    "invested_capital": (Text("Invested capital"), EUROS),
    "ebit": (Text("Return earned (EBIT)"), EUROS),
    "roic": (Text("ROIC"), RATE),
    "wacc": (Text("WACC, nominal before tax"), RATE),
    "premium": (Text("Premium for asymmetric risk"), RATE),
    "innovation_allowance": (Text("Allowance for innovation"), EUROS),
    "reasonable_return": (Text("Reasonable return, with both"), EUROS),
    "surplus": (Text("Earned less reasonable"), EUROS),
    "earlier_surplus": (Text("The same, summed over the five years before"), EUROS),
    "look_back_deduction": (Text("Deducted for an earlier shortfall"), EUROS),
    "efficiency_deduction": (Text("Deducted for the supplier's half of efficiency"), EUROS),
    "excess_return": (Text("Excess return"), EUROS),
}
ARTICLES = {key: bilingual(**cited) for key, cited in RULE["articles"].items()}


def document(test: ReturnTest) -> m.Document:
    tested = test.tested
    steps = m.Table(
        [
            m.Column(Text("Steps for {year}", year=tested.year)),
            m.Column(figures=True),
            m.Column(Text("Article")),
        ],
        [
            [label, unit(getattr(tested, key)), ARTICLES[key]]
            for key, (label, unit) in STEPS.items()
        ],
    )
    years = m.Table(
        [
            m.Column(Text("Year")),
            m.Column(Text("ROIC"), RATE),
            m.Column(Text("WACC"), RATE),
            m.Column(Text("Premium"), RATE),
            m.Column(Text("Earned less reasonable"), EUROS),
            m.Column(Text("Excess return"), EUROS),
        ],
        [_year_row(result) for result in test.years],
    )
    basis = Text(
        "The articles are those of the Gewijzigde Beleidsregel rendementstoets warmte"
        " (BWBR0051585). ACM decides whether to accept a claim of efficiency or innovation, and"
        " whether to correct the tariff (article 10)."
    )
    outcome = m.Headline(
        Text("Excess return in {year}", year=tested.year), euros(tested.excess_return)
    )
    return m.Document(test.name, [outcome, steps, years, basis], warnings=test.warnings)


def _year_row(result: YearResult) -> list[m.Value]:
    return [
        YEAR(result.year),
        result.roic,
        result.wacc,
        result.premium or Text("lapsed"),
        result.surplus,
        result.excess_return,
    ]
