"""TOML settings files, in whichever encoding Notepad saved them."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from valuation.base import limits
from valuation.base.errors import InputError, Problem
from valuation.base.messages import Text, joined, listing, printable, quoted, to_type
from valuation.reading.source import SourceFile, read_bytes
from valuation.settings.fields import Model, TypedNumber
from valuation.settings.toml_errors import toml_complaint
from valuation.settings.typed_numbers import FileFinding, refuse_thousands_dots, thousands_questions

M = TypeVar("M", bound=Model)

# What Dutch text does not hold, unless it is read in the wrong code page.
_UNUSUAL = re.compile(r"[^\x00-\x7f\xa0éëèêïöüóáäçàâîôûúíñßÉËÄÖÜÏØø€²³°×§±–—…•‘’“”]|\w[‘“]|\w”\w")
_TYPING_SLIPS = (
    (r"[“”‘’„]", Text("Use straight quotes (\"), not a word processor's curly ones.")),
    (r'"[^"]*\\', Text("Put a path with backslashes between 'single quotes'.")),
    (r"=\s*-?[\d.,]+\s*%", Text('Put a percentage between quotes: "6.5%".')),
    (
        r"=\s*\d\d?[-/.]\d\d?[-/.]\d{4}|=\s*\d{4}-(\d-|\d\d-\d\b)",
        Text('Write a date as 2040-06-30, or between quotes: "30-06-2040".'),
    ),
    (r"=\s*-?€", Text('Put an amount with a euro sign between quotes: "€ 240.000".')),
    (
        r"=\s*-?\d+[,.]\d+[,.]\d|=\s*-?\d+,\d",
        Text("Write numbers as 1250000.50, with a decimal point."),
    ),
    (r"=\s*[^\W\d]", Text("Put text between quotes.")),
    ("\xa0", Text("The line holds a non-breaking space; type an ordinary one.")),
)


def read_toml(path: Path, model: type[M]) -> tuple[M, SourceFile, tuple[FileFinding, ...]]:
    """The file's settings, checked, and what to warn of. Paths count from the file's folder."""
    content = read_bytes(path, limits.MAX_TOML_BYTES)
    encoding = "utf-8"
    try:
        with _perhaps_a_table(path):
            text, encoding = _decode(content)
            settings = _parse(re.sub(r"\r+\n?", "\n", text))
        try:
            checked = model.model_validate(settings, context={"folder": path.absolute().parent})
        finally:
            # A misread number goes before the other errors, which it may have caused.
            refuse_thousands_dots(settings, model)
    except InputError as error:
        raise _with_guess(error, encoding).at(file=path) from None
    findings = (
        *_garbled_names(settings, encoding, printable(path.name)),
        *thousands_questions(settings, model),
    )
    return checked, SourceFile.of(path, content), findings


@contextmanager
def _perhaps_a_table(path: Path) -> Iterator[None]:
    """Newcomers give their export where the scenario belongs, and its syntax is no help then."""
    try:
        yield
    except InputError as error:
        if ".toml" in path.name.lower():
            raise
        advice = Text(
            "A file of settings belongs here. To see how a register is read, use {register}."
            " {init} writes a scenario to start from.",
            register="valuation register",
            init="valuation init",
        )
        raise _followed_by(error, to_type(advice)) from None


def _with_guess(error: InputError, encoding: str) -> InputError:
    """A wrong guess of the encoding may be the cause, if the error quotes unusual characters."""
    if encoding.startswith("utf") or str(error).replace("€", "").isascii():
        return error
    guess = Text(
        "The file's encoding is a guess ({encoding}). Save it as UTF-8.", encoding=encoding
    )
    return _followed_by(error, guess)


def _followed_by(error: InputError, words: Text) -> InputError:
    *others, last = error.problems
    return error.of([*others, Problem(joined([last.message, words]), last.place)], error.count)


def _decode(content: bytes) -> tuple[str, str]:
    if b"\0" not in content:
        with suppress(UnicodeDecodeError):
            return content.decode("utf-8-sig"), "utf-8"
    # Slow to import, and most files do without.
    from valuation.reading.formats.encoding import to_utf8

    try:
        utf8, encoding = to_utf8(content)
        if encoding.startswith("utf"):
            return utf8.decode("utf-8-sig"), encoding
        # One line pasted from another editor must not garble the lines that are UTF-8.
        lines = content.splitlines()
        others = b"\n".join(line for line in lines if not _is_utf8(line))
        from_notepad = not _UNUSUAL.search(others.decode("cp1252", errors="replace"))
        encoding = "cp1252" if from_notepad else to_utf8(others)[1]
        decoded = (line.decode("utf-8" if _is_utf8(line) else encoding) for line in lines)
        return "\n".join(decoded), encoding
    except (InputError, UnicodeError):
        raise InputError(
            Text("expected a TOML text file. Save it as plain text in UTF-8.")
        ) from None


def _is_utf8(line: bytes) -> bool:
    return line.decode(errors="ignore").encode() == line


def _garbled_names(settings: dict[str, Any], encoding: str, file: str) -> Iterator[FileFinding]:
    if encoding.startswith("utf"):
        return
    if odd := [quoted(text) for text in _texts(settings) if _UNUSUAL.search(text)]:
        names = listing(dict.fromkeys(odd), 3)
        yield FileFinding(
            Text(
                "{file} is not UTF-8, so its encoding is a guess ({encoding}) that may garble"
                " {names}. Save the file as UTF-8.",
                file=file,
                encoding=encoding,
                names=names,
            )
        )


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for entry in (*value, *value.values()) if isinstance(value, dict) else value:
            yield from _texts(entry)


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=TypedNumber.of)
    except (ValueError, RecursionError) as error:
        complaint, at = toml_complaint(error)
        if at is None:
            raise InputError(complaint) from None
        line = text.split("\n")[at - 1].strip()
        hint = next((hint for slip, hint in _TYPING_SLIPS if re.search(slip, line[:500])), None)
        shown = Text("The line is {line}.", line=quoted(line))
        raise InputError(joined([complaint, shown, hint]), line=at) from None
