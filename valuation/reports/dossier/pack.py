"""Making a dossier. Its pages are made from its own copies, so their fingerprints are its own."""

import hashlib
import io
import math
import tempfile
import unicodedata
import zipfile
from dataclasses import replace
from pathlib import Path

from valuation.appraisal.result import Result, appraisal_of, value
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text
from valuation.finance.money import HALF_CENT
from valuation.reading.progress import progress
from valuation.reading.sizes import MAX_FILE_BYTES
from valuation.reading.source import read_bytes
from valuation.reports.content import model as m
from valuation.reports.dossier import manifest
from valuation.reports.dossier.unpack import UNSAFE_IN_NAME
from valuation.reports.jobs import JOBS, page
from valuation.reports.json.render import render as as_json
from valuation.reports.workbook.agreement import WorkbookMismatchError
from valuation.reports.workbook.build import workbook
from valuation.settings.regulated import findings_in, with_warnings
from valuation.settings.scenario import load
from valuation.settings.scenario_file import files_in, scenario_toml


def dossier(result: Result, language: Language) -> bytes:
    files = _inputs(result)
    with tempfile.TemporaryDirectory() as folder, progress(Text("Making the dossier")):
        for name, content in files.items():
            (Path(folder) / name).parent.mkdir(parents=True, exist_ok=True)
            (Path(folder) / name).write_bytes(content)
        scenario = load(Path(folder) / manifest.SCENARIO)
        own = value(with_warnings(scenario, findings_in(result.scenario)))
        if not math.isclose(own.value, result.value, abs_tol=HALF_CENT):
            raise InputError(Text("The input files no longer give this value. Value them again."))
        missing = {}
        try:
            files[manifest.WORKBOOK] = workbook(own, language)
        except WorkbookMismatchError:
            raise  # Either side may be the wrong one, so the reports cannot be trusted either.
        except InputError as error:
            missing[manifest.WORKBOOK] = error.text.to(language)
        job = JOBS["value"]
        document = job.document(own)
        if why := missing.get(manifest.WORKBOOK):
            note = m.Note(Text("This dossier has no workbook. {why}", why=why), "notice")
            document = replace(document, parts=[*document.parts, note])
        for name in (manifest.PAGE, manifest.WORD):
            files[name] = page(document, Path(name).suffix, language)
        files[manifest.RESULT] = as_json(job.data(own), own.warnings, "en").encode()
    if sum(map(len, files.values())) > limits.MAX_DOSSIER_BYTES:
        raise InputError(Text("The input files together are too large for a dossier."))
    return _zipped({manifest.MANIFEST: manifest.write(files, missing), **files})


def _inputs(result: Result) -> dict[str, bytes]:
    """The scenario with its paths made local, and every file that it names as it was."""
    appraisal = appraisal_of(result)
    if (register := appraisal.scope.register) and register.source is None:
        raise InputError(
            Text(
                "A dossier needs the register as a file. Save the DataFrame, and name that file in"
                " the scenario."
            )
        )
    as_valued = {source.path: source.sha256 for source in appraisal.sources}
    names: dict[Path, str] = {}
    files: dict[str, bytes] = {}
    for path in files_in(result.scenario):
        content = read_bytes(path, MAX_FILE_BYTES)
        found = hashlib.sha256(content).hexdigest()
        if as_valued.get(path.absolute(), found) != found:
            raise InputError(Text("has changed since it was valued. Value it again."), file=path)
        name = _portable(path.name)
        is_taken = any(each.casefold().endswith(f"/{name.casefold()}") for each in files)
        names[path] = f"{manifest.INPUTS}/{f'{len(files) + 1}/' * is_taken}{name}"
        files[names[path]] = content
    return {manifest.SCENARIO: scenario_toml(result.scenario, names).encode(), **files}


def _portable(name: str) -> str:
    """Zip programs disagree on how to write an accent in a name, so it has none."""
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return UNSAFE_IN_NAME.sub("_", "".join(c if c.isascii() else "_" for c in letters))


def _zipped(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, own in files.items():
            is_packed = own.startswith(b"PK")
            archive.writestr(
                name, own, zipfile.ZIP_STORED if is_packed else zipfile.ZIP_DEFLATED, 1
            )
    return content.getvalue()
