"""A result as a file, or as charts."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from valuation.appraisal.result import Result
from valuation.appraisal.study import result_behind
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text
from valuation.reports.jobs import JOBS, job_of
from valuation.reports.saving import check_target, save
from valuation.settings.regulated import source_of
from valuation.settings.scenario import Scenario

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def report(result: object, path: str | PathLike[str], lang: Language = "nl") -> None:
    """Write a report (.html or .docx), a workbook with live formulas (.xlsx) or a dossier (.zip).

    An existing file is replaced only once the new one is whole, and an input file never.

    Args:
        result: What `value()` returns. Any study's result can be written as .html, .docx or .xlsx
            too, and so can those of `read_register()` and `verify()`. Pass a study's table as it
            was returned: a copy or a part of it is only a DataFrame.
        path: The file to write. Its suffix decides the kind.
        lang: "nl" for Dutch, or "en" for English.

    Raises:
        InputError: The file cannot be written, or the result not in that form.
    """
    _check_language(lang)
    result = result_behind(result)
    path, job = Path(path), job_of(result)
    check_target(path, job.files)
    # Each kind of file has a slow library of its own.
    if isinstance(result, Result) and path.suffix.lower() == ".xlsx":
        from valuation.reports.workbook.build import workbook

        content = workbook(result, lang)
    elif isinstance(result, Result) and path.suffix.lower() == ".zip":
        from valuation.reports.dossier.pack import dossier

        content = dossier(result, lang)
    else:
        content = job.file(result, path.suffix, lang)
    save(path, content, job.document(result).sources)


def figures(result: Result, lang: Language = "nl") -> dict[str, "Figure"]:
    """The charts of a valuation's report, to show or to save yourself.

    Args:
        result: What `value()` returns.
        lang: The language of the labels: "nl" or "en".

    Returns:
        A matplotlib figure for each of "bridge", "gaw", "tariff" and "methods".
    """
    from valuation.reports.charts.draw import figures_of

    _check_language(lang)
    if not isinstance(result, Result):
        raise InputError(
            Text(
                "Expected a Result, found a {name}. Get one from valuation.value().",
                name=type(result).__name__,
            )
        )
    return figures_of(JOBS["value"].document(result), lang)


def check_path(path: Path, scenario: Scenario) -> None:
    """What can be refused before the register is read."""
    source = source_of(scenario)
    named = [source.path if source else None, scenario.register.file if scenario.register else None]
    check_target(path, JOBS["value"].files, filter(None, named))


def _check_language(lang: object) -> None:
    if lang not in get_args(Language):
        raise InputError(Text('expected "nl" or "en".'), key="lang", found=lang)
