"""The memo on one or more drafts, for a reader who has never seen the code."""

from collections.abc import Mapping, Sequence

from valuation.messages import Language, Text
from valuation.reading.source import SourceFile
from valuation.reports import check_words
from valuation.reports.charts.late_investment import late_investment_chart
from valuation.reports.html.page import render
from valuation.studies.checks.catalogue import CHECKS, MAIN_CRITERIA
from valuation.studies.checks.cautions import invented_deal
from valuation.studies.checks.overview import Cell
from valuation.studies.checks.verdict import Verdict


def memo(verdicts: Mapping[str, Verdict], language: Language, cells: Sequence[Cell] = ()) -> str:
    drafts = [(verdict.rules.name or name, verdict) for name, verdict in verdicts.items()]
    return render(
        "memo/memo.html",
        language,
        title=drafts[0][0] if len(drafts) == 1 else Text("Drafts side by side"),
        sources=sources_of(verdicts),
        drafts=drafts,
        charts=[
            late_investment_chart(v, language) if v.late_investment.notna().any(axis=None) else None
            for _, v in drafts
        ],
        cells=cells,
        invented_deal=invented_deal(drafts[0][1].rules),
        words=check_words,
        CHECKS=CHECKS,
        MAIN_CRITERIA=MAIN_CRITERIA,
    )


def sources_of(verdicts: Mapping[str, Verdict]) -> list[SourceFile]:
    return list(dict.fromkeys(source for v in verdicts.values() for source in v._sources))
