"""A dossier's documents, which follow from its inputs alone, so that `verify` can make them too."""

import hashlib
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from valuation.appraisal.result import Result, value
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text
from valuation.reading.confinement import held_in
from valuation.reports.content import model as m
from valuation.reports.dossier import manifest
from valuation.reports.jobs import JOBS, page
from valuation.reports.json.render import render as as_json
from valuation.settings.regulated import with_warnings
from valuation.settings.scenario import load


class Documents(NamedTuple):
    files: dict[str, bytes]
    missing: dict[str, str]  # Why a file could not be made, by its name.


@contextmanager
def valued(folder: Path, inputs: Mapping[str, bytes], warnings: Sequence[Text]) -> Iterator[Result]:
    """Value the inputs as if they lay in this folder. No copy of them reaches a disk."""
    with held_in(folder, inputs):
        yield value(with_warnings(load(folder / manifest.SCENARIO), warnings))


def result_file(result: Result) -> bytes:
    return as_json(JOBS["value"].data(result), result.warnings, "en").encode()


def workbook_of(result: Result, language: Language) -> Documents:
    from valuation.reports.workbook.agreement import WorkbookMismatchError
    from valuation.reports.workbook.build import workbook

    try:
        return Documents({manifest.WORKBOOK: workbook(result, language)}, {})
    except WorkbookMismatchError:
        raise  # Either side may be the wrong one, so the reports cannot be trusted either.
    except InputError as error:
        return Documents({}, {manifest.WORKBOOK: error.text.to(language)})


def documents(result: Result, language: Language) -> Documents:
    files, missing = workbook_of(result, language)
    document = JOBS["value"].document(result)
    parts = list(m.shown(document.parts, "page"))  # Worked out once, for both reports.
    if why := missing.get(manifest.WORKBOOK):
        parts.append(m.Note(Text("This dossier has no workbook. {why}", why=why), "notice"))
    for name in (manifest.PAGE, manifest.WORD):
        files[name] = page(replace(document, parts=parts), Path(name).suffix, language)
    return Documents(files | {manifest.RESULT: result_file(result)}, missing)


def libraries() -> dict[str, str]:
    """Name what decides the pictures, and the markup of the Word file and the workbook."""
    import docx
    import matplotlib
    import xlsxwriter
    from matplotlib import font_manager, ft2font

    font = hashlib.sha256(Path(font_manager.findfont("DejaVu Sans")).read_bytes()).hexdigest()
    drawn_by = (matplotlib.__version__, ft2font.__freetype_version__, font[:8], sys.platform)
    return {
        "pictures": "matplotlib " + " ".join(drawn_by),
        manifest.WORD: f"python-docx {docx.__version__}",
        manifest.WORKBOOK: f"XlsxWriter {xlsxwriter.__version__}",
    }
