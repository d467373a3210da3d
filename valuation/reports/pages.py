"""Which page belongs to which kind of result."""

from collections.abc import Sequence

from valuation.errors import InputError
from valuation.messages import Language, Text
from valuation.reading.source import SourceFile
from valuation.reports.html import studies
from valuation.reports.html.memo import memo
from valuation.studies.business_case.business_case import BusinessCase
from valuation.studies.checks.verdict import Verdict
from valuation.studies.comparison import ScenarioComparison
from valuation.studies.risk.simulation import Simulation


def page_of(study: object, language: Language) -> tuple[str, Sequence[SourceFile]]:
    """The page, and the files that went into it."""
    if isinstance(study, Verdict):
        return memo({Text("Draft rule"): study}, language), study._sources
    if isinstance(study, BusinessCase):
        return studies.business_case_page(study, language), study._appraisal.sources
    if isinstance(study, Simulation):
        return studies.simulation_page(study, language), study._base.sources
    if isinstance(study, ScenarioComparison):
        return studies.comparison_page(study, language), study._sources
    raise InputError(
        Text(
            "Expected the result of value(), business_case(), simulate(), compare() or check();"
            " found a {name}.",
            name=type(study).__name__,
        )
    )
