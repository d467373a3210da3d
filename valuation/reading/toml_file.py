"""TOML settings files, in whichever encoding Notepad saved them."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any, TypeVar

from valuation import limits
from valuation.errors import InputError
from valuation.fields import Model
from valuation.reading.source import SourceFile, read_bytes
from valuation.text import quoted

M = TypeVar("M", bound=Model)

_TYPING_SLIPS = (
    (r"[“”‘’„]", "Use straight quotes (\"), not a word processor's curly ones."),
    (r'"[^"]*\\', "Put a path with backslashes between 'single quotes'."),
    (r"=\s*-?[\d.,]+\s*%", 'Put a percentage between quotes: "6.5%".'),
    (r"=\s*-?\d+[,.]\d+[,.]\d|=\s*-?\d+,\d", "Write numbers as 1250000.50, with a decimal point."),
    (r"=\s*[^\W\d]", "Put text between quotes."),
    ("\xa0", "The line holds a non-breaking space; type an ordinary one."),
)


def load_toml(path: Path, model: type[M]) -> tuple[M, SourceFile]:
    """The file's settings, checked. Paths in it count from the file's folder."""
    content = read_bytes(path, limits.MAX_TOML_BYTES)
    try:
        settings = _parse(_decode(content))
        checked = model.model_validate(settings, context={"folder": path.absolute().parent})
    except InputError as error:
        separator = "\n  " if "\n" in str(error) else " "
        raise InputError(f"{path}:{separator}{separator.join(str(error).splitlines())}") from None
    return checked, SourceFile.of(path, content)


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in content[:2]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    else:
        encodings = [] if b"\0" in content else ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            return re.sub(r"\r+\n?", "\n", content.decode(encoding))
        except UnicodeDecodeError:
            continue
    raise InputError("expected a TOML text file. Save it as plain text in UTF-8.")


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        message = f"not valid TOML: {str(error)[:200]}."
        if position := re.search(r"at line (\d+)", str(error)):
            line = text.split("\n")[int(position[1]) - 1].strip()
            hint = next((hint for slip, hint in _TYPING_SLIPS if re.search(slip, line[:500])), "")
            message += f" The line is {quoted(line)}. {hint}"
        raise InputError(message.rstrip()) from None
