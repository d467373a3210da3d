"""Whether a dossier is as it was made, and whether its inputs give its figures."""

import io
import json
import math
import re
import tempfile
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from valuation.appraisal.result import value
from valuation.base.errors import InputError, Problem
from valuation.base.findings import Finding
from valuation.base.messages import Text
from valuation.finance.money import HALF_CENT
from valuation.reading.confinement import confined_to
from valuation.reports.dossier import manifest, unpack
from valuation.reports.jobs import JOBS
from valuation.reports.json.render import render as as_json
from valuation.settings.scenario import load

# A later version may ask other questions about the same figures.
_NO_FIGURES = ("format", "questions", "accepted", "open_choices")
_HEADLINES = {
    manifest.PAGE: re.compile(r'<p class="amount">(.*?)</p>'),
    manifest.WORD: re.compile(r'<w:pStyle w:val="Amount"/>(.*?)</w:p>'),
}


class FileChange(NamedTuple):
    """A file of a dossier, and what happened to it."""

    file: str
    what: Text


class FigureDifference(NamedTuple):
    """A figure that the inputs do not give. `figure` is its path in result.json."""

    figure: str
    in_dossier: float | None
    recomputed: float | None


@dataclass(frozen=True)
class Verification:
    """What `verify` found.

    Attributes:
        name: The dossier's file name.
        made_with: The version that wrote it.
        fingerprint: Of the whole, to quote in a letter.
        files: Each file's SHA-256, by its name.
        missing: The files that it was made without, each with the reason.
        changes: The files that are not as they were made.
        differences: The figures that its inputs do not give.
        refusal: Why its inputs cannot be valued, if so.
        value: The recomputed value. None when files were changed or the inputs are refused.
        warnings: Those of the recomputed valuation.
    """

    name: str
    made_with: str
    fingerprint: str
    files: dict[str, str]
    missing: dict[str, str]
    changes: tuple[FileChange, ...]
    differences: tuple[FigureDifference, ...] = ()
    refusal: Text | None = None
    value: float | None = None
    warnings: tuple[Finding, ...] = ()

    @property
    def agrees(self) -> bool:
        """Whether it is as it was made, and its inputs give its figures."""
        return not (self.changes or self.differences or self.refusal)


def verify(path: str | PathLike[str]) -> Verification:
    """Check a dossier's fingerprints, and value its inputs again.

    It reads nothing outside the dossier, and writes only in a temporary folder. A dossier that
    does not agree is no error: see `agrees`.

    Raises:
        InputError: The file is no dossier, or one of a later format.
    """
    path = Path(path)
    with unpack.open_dossier(path) as archive:
        found = check_files(archive, path)
        return found if found.changes else _recomputed(archive, found)


def check_files(archive: zipfile.ZipFile, path: Path) -> Verification:
    try:
        listed = manifest.read(unpack.small_file(archive, manifest.MANIFEST))
    except (unpack.DamagedError, KeyError):
        listed = manifest.read(b"")
    except InputError as error:
        raise error.at(file=path) from None
    changes = tuple(_changes(archive, listed))
    return Verification(
        path.name, listed.version, listed.fingerprint, listed.files, listed.missing, changes
    )


def _changes(archive: zipfile.ZipFile, listed: manifest.Manifest) -> Iterator[FileChange]:
    if not listed.is_intact:
        is_there = manifest.MANIFEST in archive.namelist()
        yield FileChange(manifest.MANIFEST, Text("was changed") if is_there else Text("is missing"))
        return
    present = Counter(name for name in archive.namelist() if not name.endswith("/"))
    required = (manifest.SCENARIO, manifest.RESULT, manifest.PAGE, manifest.WORD)
    for name in dict.fromkeys([*listed.files, *required, *present]):
        if present[name] > 1:
            yield FileChange(name, Text("stands in the dossier twice"))
        elif not present[name]:
            yield FileChange(name, Text("is missing"))
        elif name not in listed.files:
            yield from [FileChange(name, Text("was added"))] * (name != manifest.MANIFEST)
        elif unpack.fingerprint_of(archive, name) != listed.files[name]:
            yield FileChange(name, Text("was changed"))


def _recomputed(archive: zipfile.ZipFile, found: Verification) -> Verification:
    try:
        stored = dict(_figures(json.loads(unpack.small_file(archive, manifest.RESULT)), ""))
    except (ValueError, RecursionError, OverflowError):
        return replace(found, changes=(FileChange(manifest.RESULT, Text("cannot be read")),))
    with tempfile.TemporaryDirectory() as name, confined_to(folder := Path(name)):
        try:
            result = value(load(unpack.unpack_inputs(archive, folder)))
        except InputError as error:
            return replace(found, refusal=_without_the_folder(error, folder))
    own = dict(_figures(json.loads(as_json(JOBS["value"].data(result), (), "en")), ""))
    differences = [
        FigureDifference(figure, amount, own.get(figure))
        for figure, amount in ({"value": None} | stored).items()
        if not _are_equal(amount, own.get(figure))
    ]
    # A report that goes with other figures than the dossier's own is no fault of a version.
    for page in _HEADLINES:
        shown, stated = _headline(archive, page), stored.get("value")
        if shown is None or stated is None or not abs(shown - stated) <= 0.5:
            change = FileChange(page, Text("shows another value than the dossier's result"))
            found = replace(found, changes=(*found.changes, change))
    return replace(
        found, differences=tuple(differences), value=result.value, warnings=result.warnings
    )


def _without_the_folder(error: InputError, folder: Path) -> Text:
    problems = []
    for message, place in error.problems:
        file = Path(place.get("file", ""))
        inside = file.is_relative_to(folder)
        problems.append(
            Problem(message, place | {"file": file.relative_to(folder)} if inside else place)
        )
    return InputError.of(problems, error.count).text


def _figures(item: Any, path: str) -> Iterator[tuple[str, float | None]]:
    if isinstance(item, dict):
        for key, each in item.items():
            if path or key not in _NO_FIGURES:
                yield from _figures(each, f"{path}.{key}" if path else key)
    elif isinstance(item, list):
        for at, each in enumerate(item, 1):
            yield from _figures(each, f"{path}[{at}]")
    elif item is None or isinstance(item, int | float):
        yield path, None if item is None else float(item)


def _are_equal(one: float | None, other: float | None) -> bool:
    """Another computer rounds the last digits otherwise, which shows most in an NPV of zero."""
    if one is None or other is None:
        return one is other
    is_zero = max(abs(one), abs(other)) < HALF_CENT / 100
    return is_zero or math.isclose(one, other, rel_tol=1e-10, abs_tol=1e-6)


def _headline(archive: zipfile.ZipFile, page: str) -> float | None:
    """The whole euros that a report puts on top."""
    try:
        content = unpack.small_file(archive, page)
        if page == manifest.WORD:
            content = unpack.small_file(zipfile.ZipFile(io.BytesIO(content)), "word/document.xml")
    except (InputError, zipfile.BadZipFile, KeyError):
        return None
    match = _HEADLINES[page].search(content.decode(errors="replace"))
    digits = match and re.sub(r"<[^<>]*>|[^\d<-]", "", match[1][:1000])
    return float(digits) if digits and re.fullmatch(r"-?\d{1,30}", digits) else None
