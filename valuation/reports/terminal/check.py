"""The checks of one draft, of several side by side, and of every method."""

from collections.abc import Mapping

from valuation.appraisal.price_rule_words import in_words
from valuation.messages import euros, percent
from valuation.reports import check_words as words
from valuation.reports.terminal.layout import blocks, paragraph, table, wide_table
from valuation.studies.checks.catalogue import CHECKS
from valuation.studies.checks.overview import Cell
from valuation.studies.checks.verdict import Finding, Verdict


def render(name: str, verdict: Verdict) -> str:
    rules = verdict.rules
    draft = (
        f"{in_words(rules)}; {rules.regulation.tariff} tariff;"
        f" WACC {percent(verdict._bench.rates['wacc'])}. {words.tried_on(verdict)}"
    )
    rows = [
        [
            CHECKS[key].title,
            words.RESULTS[f.passed],
            words.worst_gap(f),
            words.bearer(f),
            f.criterion,
        ]
        for key, f in verdict.checks.items()
    ]
    return blocks(
        "\n".join(map(paragraph, (f"{rules.name or name}: {words.tally(verdict)}", draft))),
        table(["Check", "Result", "Worst case", "Borne by", "Criterion"], rows, "llrll"),
        *(_details(key, f) for key, f in verdict.checks.items() if not f.passed),
    )


def _details(key: str, finding: Finding) -> str:
    title = CHECKS[key].title
    if finding.passed is None:
        return paragraph(f"{title} does not apply. {finding.explanation}")
    lines = [
        f"{title} fails in {finding.failures} of {finding.cases} cases, by up to"
        f" {euros(finding.euros)}.",
        paragraph(finding.explanation, "  Worst: "),
        *(paragraph(f"{fix.description} ({fix.line}).", "  Passes: ") for fix in finding.fixes),
    ]
    return "\n".join(lines + ["  No single change that was tried passes."] * (not finding.fixes))


def render_side_by_side(verdicts: Mapping[str, Verdict]) -> str:
    def cell(finding: Finding) -> str:
        gap = words.worst_gap(finding) if finding.passed is False else ""
        return f"{words.RESULTS[finding.passed]} {gap}".strip()

    rows = [
        [check.title, *(cell(verdict.checks[key]) for verdict in verdicts.values())]
        for key, check in CHECKS.items()
    ]
    return blocks(
        wide_table(["Check", *verdicts], rows),
        "\n".join(paragraph(f"{name}: {words.tally(v)}.") for name, v in verdicts.items()),
        "Check one draft alone to see its worst cases and what would mend them.",
    )


def render_overview(cells: list[Cell]) -> str:
    header = [
        "Continuity",
        "Fair to\nboth",
        "Works with\nthe tariffs",
        "Worst\nIRR gap",
        "Tariff\nshock",
    ]
    return blocks(
        "Computed: the checks that each method passes, of those that apply.",
        *(
            table([title, *header], words.overview_rows(cells, key))
            for key, title in words.TARIFFS.items()
        ),
        "Not computed: Fakton's judgement in figure 5.",
        table(["Method", "Fits the law", "Practical"], words.judgement_rows()),
    )
