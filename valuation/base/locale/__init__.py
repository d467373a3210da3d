"""The Dutch catalogue, as gettext files under nl/, and the language of this machine.

`python -m tests.catalogue` updates the files. They are read as they are, so there is nothing to
compile. Babel's reader would slow every Dutch command; a test holds this one equal to it.
"""

import os
import re
import sys
from functools import cache
from pathlib import Path

from valuation.base.notation import Language

FOLDER = Path(__file__).parent / "nl"

_FIELD = re.compile(r'^(msgctxt|msgid|msgstr)(?:\[\d\])? "(.*)"$', re.MULTILINE)
_ESCAPE = re.compile(r"\\(.)")
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}
_WINDOWS_DUTCH = 0x13

# By context and English text: the translation, and for a plural its second form.
Catalogue = dict[tuple[str, str], list[str]]


@cache
def dutch() -> Catalogue:
    files = sorted(FOLDER.glob("*.po"))
    return {key: forms for file in files for key, forms in read(file).items() if all(forms)}


def read(file: Path) -> Catalogue:
    found: Catalogue = {}
    context = ""
    forms: list[str] = []
    for field, written in _FIELD.findall(file.read_text("utf-8").replace('"\n"', "")):
        words = _ESCAPE.sub(lambda escape: _ESCAPES.get(escape[1], escape[1]), written)
        if field == "msgctxt":
            context = words
        elif field == "msgid":
            forms = found[context, words] = []
            context = ""
        else:
            forms.append(words)
    found.pop(("", ""), None)
    return found


def preferred_language() -> Language:
    """That of VALUATION_LANG, or else of the system. Any language but Dutch gives English."""
    for variable in ("VALUATION_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        if name := os.environ.get(variable, "").strip().lower():
            return "nl" if name.startswith(("nl", "dutch")) else "en"
    if sys.platform == "win32":
        import ctypes

        # Many Dutch offices run an English Windows with Dutch regional settings.
        windows = ctypes.windll.kernel32
        languages = windows.GetUserDefaultUILanguage(), windows.GetUserDefaultLangID()
        # The lowest ten bits leave out the country.
        if any(language & 0x3FF == _WINDOWS_DUTCH for language in languages):
            return "nl"
    return "en"
