"""Whether a dossier is as it was made, and whether its inputs give all that it shows."""

import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from valuation.appraisal.result import Result, appraisal_of
from valuation.base.errors import InputError, Problem
from valuation.base.findings import Finding
from valuation.base.messages import Language, Text
from valuation.reading.progress import progress
from valuation.reports.dossier import (
    documents,
    manifest,
    same_documents,
    same_result,
    same_value,
    unpack,
)
from valuation.reports.dossier.manifest import PAGE, RESULT, WORD, WORKBOOK
from valuation.reports.dossier.same_result import FigureDifference as FigureDifference
from valuation.settings.scenario_file import files_in
from valuation.version import VERSION

_MOST_NAMED = 3  # Differences in one file.
_PICTURES = Text(
    "Its charts were drawn by another library or system. The data behind them agree, but the"
    " pictures were not checked."
)


class FileChange(NamedTuple):
    """A file of a dossier, and what happened to it."""

    file: str
    what: Text


@dataclass(frozen=True)
class Verification:
    """What `verify` found.

    Attributes:
        name: The dossier's file name.
        made_with: The version that wrote it.
        fingerprint: Of the whole, to quote in a letter.
        files: Each file's SHA-256, by its name.
        missing: The files that it was made without, each with the reason.
        changes: The files that are not as they were made, or not what the inputs give.
        differences: The figures that its inputs do not give.
        refusal: Why its inputs cannot be valued, if so.
        value: The recomputed value. None when files were changed or the inputs are refused.
        warnings: Those of the recomputed valuation.
        documents_checked: Whether the reports and the workbook were compared with fresh ones.
            That takes the version that made them. Of another's, only the value is checked.
        unchecked: What that comparison had to pass over, because other libraries made it.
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
    documents_checked: bool = False
    unchecked: tuple[Text, ...] = ()

    @property
    def agrees(self) -> bool:
        """Whether it is as it was made, and its inputs give its figures."""
        return not (self.changes or self.differences or self.refusal)


def verify(path: str | PathLike[str]) -> Verification:
    """Check a dossier's fingerprints, and make its result, reports and workbook again.

    It reads nothing outside the dossier, and writes nothing. A dossier that does not agree is no
    error: see `agrees`.

    Raises:
        InputError: The file is no dossier, or one of a later format.
    """
    path = Path(path)
    with unpack.open_dossier(path) as archive, ExitStack() as stack:
        if (found := check_files(archive, path)).changes:
            return found
        stack.enter_context(progress(Text("Verifying the dossier")))
        try:
            result = stack.enter_context(revalued(archive, path))
        except InputError as error:
            return replace(found, refusal=_without_the_folder(error, path.absolute()))
        found = replace(found, value=result.value, warnings=result.warnings)
        return _compared(archive, path, result, found)


@contextmanager
def revalued(archive: zipfile.ZipFile, path: Path) -> Iterator[Result]:
    """Value a dossier's inputs, whatever became of its other files."""
    inputs, warnings = unpack.inputs_of(archive), _manifest(archive, path).warnings
    with documents.valued(path.absolute(), inputs, warnings) as result:
        yield result


def language_of(archive: zipfile.ZipFile) -> Language:
    try:
        is_english = b'<html lang="en">' in unpack.small_file(archive, PAGE)[:200]
    except (InputError, KeyError):
        return "nl"
    return "en" if is_english else "nl"


def check_files(archive: zipfile.ZipFile, path: Path) -> Verification:
    listed = _manifest(archive, path)
    changes = tuple(_changes(archive, listed))
    return Verification(
        path.name, listed.version, listed.fingerprint, listed.files, listed.missing, changes
    )


def _manifest(archive: zipfile.ZipFile, path: Path) -> manifest.Manifest:
    try:
        return manifest.read(unpack.small_file(archive, manifest.MANIFEST))
    except (unpack.DamagedError, KeyError):
        return manifest.read(b"")
    except InputError as error:
        raise error.at(file=path) from None


def _changes(archive: zipfile.ZipFile, listed: manifest.Manifest) -> Iterator[FileChange]:
    if not listed.is_intact:
        is_there = manifest.MANIFEST in archive.namelist()
        yield FileChange(manifest.MANIFEST, Text("was changed") if is_there else Text("is missing"))
        return
    present = Counter(name for name in archive.namelist() if not name.endswith("/"))
    required = (
        manifest.SCENARIO,
        RESULT,
        PAGE,
        WORD,
        *[WORKBOOK] * (WORKBOOK not in listed.missing),
    )
    for name in dict.fromkeys([*listed.files, *required, *present]):
        if present[name] > 1:
            yield FileChange(name, Text("stands in the dossier twice"))
        elif not present[name]:
            yield FileChange(name, Text("is missing"))
        elif name not in listed.files:
            yield from [FileChange(name, Text("was added"))] * (name != manifest.MANIFEST)
        elif unpack.fingerprint_of(archive, name) != listed.files[name]:
            yield FileChange(name, Text("was changed"))


def _compared(
    archive: zipfile.ZipFile, path: Path, result: Result, found: Verification
) -> Verification:
    shown = {n: unpack.small_file(archive, n) for n in (PAGE, WORD, WORKBOOK) if n in found.files}
    changes = [*_about_the_inputs(path.absolute(), result, found, shown[PAGE])]
    try:
        stored = same_result.entries_of(unpack.small_file(archive, RESULT))
    except ValueError:
        return replace(found, changes=(FileChange(RESULT, Text("cannot be read")),))
    fresh = same_result.entries_of(documents.result_file(result))
    differences = tuple(same_result.in_figures(stored, fresh))
    language, unchecked = language_of(archive), []
    if is_ours := found.made_with == VERSION:
        made, missing = documents.documents(result, language)
        in_result = () if differences else same_result.in_the_rest(stored, fresh)
        changes += [FileChange(RESULT, what) for what in islice(in_result, _MOST_NAMED)]
        others = _other_libraries(_manifest(archive, path))
        for name, difference in _in_documents(shown, made, others):
            if why := _excuse(name, difference, others):
                unchecked.append(why)
            else:
                changes.append(FileChange(name, difference.what))
    else:
        # If this version values it otherwise, its documents must still go with its own result.
        stated = amount if isinstance(amount := stored.get("value"), float) else result.value
        for name, content in shown.items():
            wrong = same_value.in_document(name, content, result.transfer_date, stated)
            changes += [FileChange(name, what) for what in wrong]
        missing = {} if WORKBOOK in shown else documents.workbook_of(result, language).missing
    if (WORKBOOK in shown) == bool(missing):
        changes.append(FileChange(WORKBOOK, Text("was added") if missing else Text("is missing")))
    return replace(
        found,
        missing=missing,
        changes=tuple(dict.fromkeys(changes)),
        differences=differences,
        documents_checked=is_ours,
        unchecked=tuple(dict.fromkeys(unchecked)),
    )


def _about_the_inputs(
    folder: Path, result: Result, found: Verification, page: bytes
) -> Iterator[FileChange]:
    """A report lists its inputs' fingerprints, and a dossier holds no file that nothing names."""
    read = {source.path for source in appraisal_of(result).sources}
    paths = {*files_in(result.scenario), *read}
    quoted_there = set(re.findall("[0-9a-f]{64}", page.decode(errors="replace")))
    for name, fingerprint in found.files.items():
        if (
            name not in (manifest.SCENARIO, RESULT, PAGE, WORD, WORKBOOK)
            and folder / name not in paths
        ):
            yield FileChange(name, Text("was added"))
        elif folder / name in read and quoted_there and fingerprint not in quoted_there:
            yield FileChange(name, Text("is not the file that the report names"))


def _other_libraries(listed: manifest.Manifest) -> set[str]:
    ours = documents.libraries()
    return {what for what, library in listed.libraries.items() if ours.get(what) != library}


def _in_documents(
    shown: dict[str, bytes], made: dict[str, bytes], others: set[str]
) -> Iterator[tuple[str, same_documents.Difference]]:
    for name in (each for each in shown if each in made):
        compare = same_documents.in_page if name == PAGE else same_documents.in_office_file
        named = 0
        for difference in compare(shown[name], made[name]):
            yield name, difference
            if (named := named + (not _excuse(name, difference, others))) == _MOST_NAMED:
                break


def _excuse(name: str, difference: same_documents.Difference, others: set[str]) -> Text | None:
    if difference.kind == "picture" and "pictures" in others:
        return _PICTURES
    if difference.kind == "markup" and name in others:
        return Text(
            "Another version of a library wrote {name}. Its markup was not checked, and could hide"
            " something or show it otherwise.",
            name=name,
        )
    return None


def _without_the_folder(error: InputError, folder: Path) -> Text:
    problems = []
    for message, place in error.problems:
        file = Path(place.get("file", ""))
        inside = file.is_relative_to(folder)
        problems.append(
            Problem(message, place | {"file": file.relative_to(folder)} if inside else place)
        )
    return InputError.of(problems, error.count).text
