"""Making a dossier. Its pages are made from its own copies, so their fingerprints are its own."""

import hashlib
import io
import math
import unicodedata
import zipfile
from pathlib import Path

from valuation.appraisal.result import Result, appraisal_of
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text, bilingual
from valuation.finance.money import HALF_CENT
from valuation.reading.confinement import held_in
from valuation.reading.progress import progress
from valuation.reading.sizes import MAX_FILE_BYTES
from valuation.reading.source import read_bytes
from valuation.reports.dossier import manifest
from valuation.reports.dossier.documents import documents, libraries, valued
from valuation.reports.dossier.unpack import DEVICE, LITTER, UNSAFE_IN_NAME
from valuation.settings.regulated import findings_in
from valuation.settings.scenario import load
from valuation.settings.scenario_file import files_in, scenario_toml


def dossier(result: Result, language: Language) -> bytes:
    files = _inputs(result)
    folder = Path("dossier").absolute()
    with progress(Text("Making the dossier")):
        with held_in(folder, files):
            known = findings_in(load(folder / manifest.SCENARIO))
        lost = [each for each in findings_in(result.scenario) if each not in known]
        warnings = [bilingual(*manifest.in_both_languages(each)) for each in lost]
        with valued(folder, files, warnings) as own:
            if not math.isclose(own.value, result.value, abs_tol=HALF_CENT):
                changed = Text("The input files no longer give this value. Value them again.")
                raise InputError(changed)
            made, missing = documents(own, language)
    files |= made
    if sum(map(len, files.values())) > limits.MAX_DOSSIER_BYTES:
        raise InputError(Text("The input files together are too large for a dossier."))
    listed = manifest.write(files, missing, libraries(), warnings)
    return _zipped({manifest.MANIFEST: listed, **files})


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
    name = UNSAFE_IN_NAME.sub("_", "".join(c if c.isascii() else "_" for c in letters))
    return f"_{name}" if DEVICE.fullmatch(name) or LITTER.fullmatch(name) else name


def _zipped(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, own in files.items():
            is_packed = own.startswith(b"PK")
            archive.writestr(
                name, own, zipfile.ZIP_STORED if is_packed else zipfile.ZIP_DEFLATED, 1
            )
    return content.getvalue()
