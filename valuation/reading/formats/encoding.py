"""A text file's bytes as UTF-8, whichever encoding it was saved in."""

import codecs
import re
import struct
from collections import Counter

import pyarrow as pa

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel's "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)" write in Western Europe.
_CODE_PAGES = ("cp1252", "cp850", "mac-roman", "iso8859-15")
_USUAL_CHARACTERS = "éëèêïöüóáäç€\xa0ÉËØø²³°×–’"
_OTHER_LIKELY_CHARACTERS = "àâîôûùúíñßÄÖÜÏÈÇ‘“”—…•§±½¼¾µº®"
_ASCII = bytes(range(128))
_SAMPLE_BYTES = 1_000_000


def to_utf8(content: bytes, encoding: str | None = None) -> tuple[bytes, str]:
    """The text, in which every line ends with a line feed, and the encoding that it had."""
    encoding = encoding or _detect(content)
    try:
        if codecs.lookup(encoding).name != "utf-8" or not _is_utf8(content):
            content = content.decode(encoding).encode()
    except LookupError:
        raise InputError(
            Text('{encoding} is not an encoding, such as "cp1252".', encoding=quoted(encoding))
        ) from None
    except UnicodeError:
        raise InputError(
            Text(
                "the file is not valid {encoding} text. Save it as CSV UTF-8, or set its encoding.",
                encoding=encoding,
            )
        ) from None
    if b"\0" in content:
        content = content.rstrip(b"\0")
        if b"\0" in content:
            raise InputError(
                Text("expected CSV text or a workbook, such as xlsx, found binary data.")
            )
    if re.search(rb"\r(?!\n)", content):
        content = re.sub(rb"\r+\n|\r", b"\n", content)
    return content, encoding


def about_the_guess(content: bytes, guess: str) -> tuple[Text, ...]:
    """A remark when a guessed code page gives characters that a Dutch ledger hardly has."""
    if guess.startswith("utf"):
        return ()
    likely = (_USUAL_CHARACTERS + _OTHER_LIKELY_CHARACTERS).encode(guess, errors="ignore")
    odd = content.translate(None, _ASCII + likely)
    if not odd:
        return ()
    at = content.index(odd[:1])
    before, after = (
        re.split(r'[;,|"<>\t\r\n]', part.decode(guess, errors="replace"))
        for part in (content[max(at - 25, 0) : at], content[at : at + 25])
    )
    name = quoted((before[-1] + after[0]).strip())
    return (
        Text(
            "The file does not state its encoding. {guess} is a guess, which gives"
            " {name}. If that is garbled, save the file as CSV UTF-8, or give its"
            " encoding, such as cp1250.",
            guess=guess,
            name=name,
        ),
    )


def _detect(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:200:2], content[1:200:2]
    if odd.count(0) > len(odd) / 2 and 0 not in even:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and 0 not in odd:
        return "utf-16-be"
    if content.startswith(codecs.BOM_UTF8) or _is_utf8(content):
        return "utf-8"
    return _likeliest_code_page(content)


def _is_utf8(content: bytes) -> bool:
    """Let Arrow look: decoding a large file only to drop the text takes five times as long."""
    ends = pa.py_buffer(struct.pack("=2q", 0, len(content)))  # `pa.array` would wait for pandas.
    try:
        pa.LargeStringArray.from_buffers(1, ends, pa.py_buffer(content)).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def _likeliest_code_page(content: bytes) -> str:
    """The one that turns most bytes into letters that Dutch uses. No digit depends on it."""
    beyond_ascii = content[:_SAMPLE_BYTES].translate(None, _ASCII)
    counts = Counter(beyond_ascii[:10_000])

    def usual(code_page: str) -> int:
        letters = bytes(counts).decode(code_page, errors="replace")
        return sum(
            n for c, n in zip(letters, counts.values(), strict=True) if c in _USUAL_CHARACTERS
        )

    return max(_CODE_PAGES, key=usual)
