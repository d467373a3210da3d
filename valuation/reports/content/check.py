"""The checks of one draft or of several. As a page, a memo for one who has never seen the code."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import get_args

from valuation.base.messages import Text, joined
from valuation.engine.methods import METHODS
from valuation.engine.regimes import regime_of
from valuation.reports.content import check_draft, check_stakes
from valuation.reports.content import model as m
from valuation.reports.content.check_draft import RESULTS, tally, worst_gap
from valuation.settings.regulation import Regime
from valuation.studies.checks.catalogue import CHECKS, MAIN_CRITERIA
from valuation.studies.checks.findings import invented_deal
from valuation.studies.checks.overview import FAKTON_JUDGEMENT, MethodScore
from valuation.studies.checks.review import DraftReview, as_review
from valuation.studies.checks.verdict import CheckResult, Verdict

_DRAFTS_ACROSS_A_PAGE = 3
_INTRODUCTION = Text(
    "When a designation ends, the heat company (the transferor) hands its network to the next one"
    " (the transferee), at a price that the AMvB sets. This memo tries that rule on many cases, and"
    " shows for each check the worst. A rule is fair when both parties earn the return that the"
    " tariffs allow: the WACC. What a party really earns a year is its IRR. The GAW is the part of"
    " the investments that tariffs have yet to repay."
)


def document(result: Verdict | DraftReview, offer_counterexamples: bool = False) -> m.Document:
    review = as_review(result)
    titled = [(verdict.rules.name or name, verdict) for name, verdict in review.verdicts.items()]
    name, first = titled[0]
    alone = len(titled) == 1
    offer = Text("Add --counterexamples DIR to get each failure as a scenario file.")
    return m.Document(
        name if alone else Text("Drafts side by side"),
        [
            *(_one(name, first) if alone else _several(review.verdicts, titled)),
            m.in_brief(offer) if offer_counterexamples and not review.passed else None,
            _every_method(review, name, first) if review.scores else None,
        ],
        kind=Text("Memo: check of a draft AMvB"),
        warnings=review.warnings,
        sources=review.sources,
    )


def _one(name: str, verdict: Verdict) -> Iterator[m.Part]:
    failed, applied = verdict.count(False), verdict.count(False) + verdict.count(True)
    conclusion = Text("Fails {failed} of {applied} checks", failed=failed, applied=applied)
    yield m.Headline(
        Text("Conclusion"), conclusion if failed else Text("No check fails"), tally(verdict)
    )
    parts = check_draft.parts(verdict)
    yield m.in_brief(*parts)
    yield m.on_page(
        partial(check_stakes.parts, [(name, verdict)]),
        _INTRODUCTION,
        m.Section(Text("The checks"), parts),
    )


def _several(by_file: Mapping[str, Verdict], titled: list[tuple[str, Verdict]]) -> Iterator[m.Part]:
    yield m.in_brief(
        _side_by_side(list(by_file.items()), in_a_terminal=True),
        m.Items([tally(verdict).concerning(name) for name, verdict in by_file.items()]),
        Text("Check one draft alone to see its worst cases and what would mend them."),
    )
    starts = range(0, len(titled), _DRAFTS_ACROSS_A_PAGE)
    yield m.on_page(
        *(partial(check_stakes.parts, titled[at : at + _DRAFTS_ACROSS_A_PAGE]) for at in starts),
        _INTRODUCTION,
        *(_side_by_side(titled[at : at + _DRAFTS_ACROSS_A_PAGE]) for at in starts),
        *(m.Section(name, check_draft.parts(v), new_page=True) for name, v in titled),
    )


def _side_by_side(drafts: list[tuple[str, Verdict]], in_a_terminal: bool = False) -> m.Table:
    def cell(checked: CheckResult) -> m.Cell:
        gap = worst_gap(checked) if checked.passed is False else ""
        return m.Cell(RESULTS[checked.passed], gap)

    # A terminal splits a wide table of figures in parts, where it would squeeze text.
    names = [m.Column(name, figures=in_a_terminal) for name, _ in drafts]
    return m.Table(
        [m.Column(Text("Check")), *names],
        [
            [check.title, *(cell(verdict.checks[key]) for _, verdict in drafts)]
            for key, check in CHECKS.items()
        ],
    )


def _every_method(review: DraftReview, name: str, first: Verdict) -> m.Section:
    basis = Text(
        "Figure 5 of the report, with numbers. Each method is taken as the report defines it, with"
        " the other rules of {name}.",
        name=name,
    )
    titles = (*MAIN_CRITERIA.values(), Text("Worst IRR gap"), Text("Tariff shock"))
    columns = [m.Column(Text("Method")), *(m.Column(title, figures=True) for title in titles)]
    computed = [
        m.Table(
            columns, [_scores(s) for s in review.scores if s.tariff == key], regime_of(key).name
        )
        for key in get_args(Regime)
    ]
    answers = {True: Text("yes"), False: Text("no")}
    judged = m.Table(
        [m.Column(Text("Method")), m.Column(Text("Fits the law")), m.Column(Text("Practical"))],
        [
            [METHODS[method], answers[judgement["fits_the_law"]], answers[judgement["practical"]]]
            for method, judgement in FAKTON_JUDGEMENT.items()
        ],
    )
    meaning = Text("A score is the checks that a method passes, of those that apply.")
    return m.Section(
        Text("Every method against every criterion"),
        [
            m.on_page(joined([basis, invented_deal(first.rules)])),
            m.Section(Text("Computed"), [meaning, *computed]),
            m.Section(Text("Not computed: Fakton's judgement in figure 5"), [judged]),
        ],
        new_page=True,
    )


def _scores(score: MethodScore) -> list[str]:
    return [
        METHODS[score.method],
        *(joined(score.score(key), "/") for key in MAIN_CRITERIA),
        *(worst_gap(score.checks[name]) for name in ("both_earn_wacc", "tariff_shock")),
    ]
