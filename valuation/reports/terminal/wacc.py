"""A WACC's build-up, several side by side, and the list of published sets."""

import textwrap
from collections.abc import Sequence

from valuation.reports.terminal.layout import blocks, paragraph, table
from valuation.text import number, percent
from valuation.wacc.build_up import LABELS, BuildUpLine, build_up
from valuation.wacc.case import Case
from valuation.wacc.published import publications
from valuation.wacc.rates import rate_of

_MOST_COLUMNS = 5
_COLUMN_WIDTH = 9
_RELEVERING = {"modigliani_miller": "MM", "harris_pringle": "HP"}


def build_up_table(case: Case) -> str:
    rows = [[line.label, _figure(line), line.formula] for line in build_up(case).values()]
    purpose = f" Made for {case.purpose}." if case.purpose else ""
    basis = "as published" if case.published_rate else "unrounded"
    return blocks(
        paragraph(case.description + purpose, f"{case.name}: "),
        table(["", "Value", "From"], rows, "lrl"),
        paragraph(f"To value with: {percent(rate_of(case))} (nominal, before tax, {basis})."),
    )


def comparison(cases: Sequence[Case]) -> str:
    introductions = dict.fromkeys((case.name, case.description) for case in cases)
    tables = -(-len(cases) // _MOST_COLUMNS)
    columns = -(-len(cases) // tables)
    return blocks(
        "\n".join(paragraph(text, f"{name}: ") for name, text in introductions),
        *(_side_by_side(cases[at : at + columns]) for at in range(0, len(cases), columns)),
        paragraph(
            "MM is Modigliani-Miller, HP is Harris-Pringle. A valuation takes the nominal WACC "
            "before tax; of a published set, as published."
        ),
    )


def catalogue() -> str:
    rows = []
    for publication in publications():
        for name, label in publication.labels.items():
            cases = [case for case in publication.cases if case.name == name]
            years = [year for case in cases for year in case.years]
            rates = sorted(map(rate_of, cases))
            rows.append(
                [
                    name,
                    "-".join(dict.fromkeys(map(percent, (rates[0], rates[-1])))),
                    label + (f" ({years[0]}-{years[-1]})" if years else ""),
                ]
            )
    return blocks(
        table(["Name", "Before tax", "What it is"], rows, "lrl"),
        paragraph(
            "The rates are nominal, as published. None was set for a handover valuation. "
            "`valuation wacc NAME` shows how one is built up; acm:2026 picks one year."
        ),
    )


def _side_by_side(cases: Sequence[Case]) -> str:
    columns = [build_up(case) for case in cases]
    rows = [
        [label, *(_figure(lines[key]) if key in lines else "-" for lines in columns)]
        for key, label in LABELS.items()
        if any(key in lines for lines in columns)
    ]
    methods = ["Relevered by", *(_RELEVERING[case.parameters.relever] for case in cases)]
    rows.insert([row[0] for row in rows].index(LABELS["equity_beta"]), methods)
    return table(["", *(_heading(case, len(cases)) for case in cases)], rows)


def _heading(case: Case, columns: int) -> str:
    width = _COLUMN_WIDTH * _MOST_COLUMNS // columns
    lines = textwrap.wrap(case.name.partition(":")[0] if case.years else case.name, width)
    return "\n".join([*lines, case.period]).strip()


def _figure(line: BuildUpLine) -> str:
    return percent(line.value) if line.is_rate else number(line.value, 3)
