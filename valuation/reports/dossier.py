"""The appraiser's dossier: one valuation as a report, a workbook or charts."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from valuation.appraisal.result import Result, appraisal_of
from valuation.errors import InputError
from valuation.inputs.scenario import Scenario, source_of
from valuation.messages import Language, Text, quoted
from valuation.reports.saving import check_target, save

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def report(result: object, path: str | PathLike[str], lang: Language = "nl") -> None:
    """Write a report (.html) or a workbook with live formulas (.xlsx), in "nl" or "en".

    A business case, a simulation, a comparison and a check can be written as .html too.
    An existing file is replaced only once the new one is whole, and an input file never.
    """
    _check_language(lang)
    path = Path(path)
    if not isinstance(result, Result):
        from valuation.reports.pages import page_of

        page, sources = page_of(result, lang)
        check_target(path, (".html",))
        return save(path, page.encode(), sources)
    check_path(path, result.scenario)
    if path.suffix.lower() == ".xlsx":
        from valuation.reports.workbook.build import workbook

        content = workbook(result, lang)
    else:
        from valuation.reports.html.valuation_report import valuation_report

        content = valuation_report(result, lang).encode()
    save(path, content, appraisal_of(result).sources)


def figures(result: Result, lang: Language = "nl") -> dict[str, "Figure"]:
    """The report's charts as matplotlib figures: "bridge", "gaw", "tariff" and "methods"."""
    from valuation.reports.charts.holdings import holdings
    from valuation.reports.charts.valuation_charts import valuation_charts

    _check_language(lang)
    if not isinstance(result, Result):
        raise InputError(
            Text(
                "Expected a Result, found a {name}. Get one from valuation.value().",
                name=type(result).__name__,
            )
        )
    return valuation_charts(result, holdings(appraisal_of(result)), lang)


def check_path(path: Path, scenario: Scenario) -> None:
    """What can be refused before the register is read."""
    source = source_of(scenario)
    named = [source.path if source else None, scenario.register.file if scenario.register else None]
    check_target(path, (".html", ".xlsx"), filter(None, named))


def _check_language(lang: object) -> None:
    if lang not in get_args(Language):
        raise InputError(Text('lang = {lang}: expected "nl" or "en".', lang=quoted(lang)))
