"""A printed list, as SAP saves it: cells between bars, lines of dashes, a title on each page.

Other systems print no bars, and underline each column or the whole header instead.
"""

import re
from itertools import pairwise, zip_longest

from valuation.reading.formats import delimited

_PAGE_TITLE = re.compile(
    r"\d\d[-./]\d\d[-./]\d{4}\s.*\s\s\d+|.*\b(?:page|pagina|blad|seite)\W*\d+(?:\s*(?:/|of|van)\s*\d+)?",
    re.IGNORECASE,
)
_SAMPLE_BYTES = 50_000
_UNDERLINED = re.compile(rb"(?m)^ *[-=]+(?: +[-=]+){2,} *\r?$")


def with_bars(content: bytes) -> bytes:
    """Put bars between the underlined columns of a printed list. Other text stays as it is."""
    top = content[:_SAMPLE_BYTES]
    if re.search(rb"[|\t]", top) or not (cuts := _cuts(top)):
        return content
    delimited.check_size(content.count(b"\n"), len(cuts))
    lines = []
    for line in content.decode().lstrip("\ufeff").splitlines():
        # A minus sign may hang behind its column. A title runs across the columns.
        own = [cut + (line[cut : cut + 1] == "-") for cut in cuts]
        is_cut = all(" " in line[cut - 1 : cut + 1].ljust(2) for cut in own)
        cells = (line[left:right].strip() for left, right in pairwise([0, *own, None]))
        is_row = is_cut and line.strip() and not _is_rule(line)
        lines.append(f"|{'|'.join(cells)}|" if is_row else line)
    return "\n".join(lines).encode()


def _cuts(top: bytes) -> list[int]:
    """Find where each column but the last ends."""
    if (rule := _UNDERLINED.search(top)) and b"--" in rule[0].replace(b"=", b"-"):
        return [each.end() for each in re.finditer(rb"[-=]+", rule[0])][:-1]
    lines = top.decode(errors="ignore").lstrip("\ufeff").splitlines()
    for header, under in pairwise(lines):
        if _is_spaced(header) and _is_rule(under) and len(under) >= len(header.rstrip()):
            below = lines[lines.index(header) :]
            return _gutters(header, [line for line in below if _is_spaced(line) and line != header])
    return []


def _is_spaced(line: str) -> bool:
    return ";" not in line and len(re.findall(r"\S  +(?=\S)", line)) > 2


def _gutters(header: str, rows: list[str]) -> list[int]:
    """Cut where every line has a space. A part without a header or cells joins its nearest."""
    inked = "".join(
        " x"[any(map(str.strip, at))] for at in zip_longest(header, *rows, fillvalue="")
    )
    parts = [each.span() for each in re.finditer("x+", inked)]
    cuts = {end for _, end in parts[:-1]}
    for at, (start, end) in enumerate(parts):
        has_header = bool(header[start:end].strip())
        if not has_header or not any(row[start:end].strip() for row in rows):
            left = start - parts[at - 1][1] if at else len(inked)
            right = parts[at + 1][0] - end if at + 1 < len(parts) else len(inked)
            cuts.discard(end if has_header and right <= left else parts[at - 1][1])
    return sorted(cuts)


def is_framed(content: bytes) -> bool:
    top = content[:_SAMPLE_BYTES]
    if b"|" not in top:
        return False
    lines = [line.strip() for line in top.decode(errors="ignore").lstrip("\ufeff").split("\n")]
    rules = [line for line in lines if _is_rule(line)]
    return bool(rules) and any(map(_is_row, set(lines) - set(rules)))


def _is_rule(line: str) -> bool:
    return not line.strip("-|+=: ") and ("---" in line or "===" in line)


def _is_row(line: str) -> bool:
    return line.startswith("|") and line.endswith("|") and line.count("|") > 2


def unframed(content: bytes) -> bytes:
    """The list as quoted cells with bars between them, line for line.

    Lines of dashes, and the titles of later pages, become empty.
    """
    delimited.check_size(content.count(b"\n"), 1)
    rows: list[list[str]] = []
    bars: list[int] = []
    titles = set()
    for printed in content.decode().lstrip("\ufeff").removesuffix("\n").split("\n"):
        line = printed.strip()
        if _is_rule(line):
            rows.append([])
        elif line.startswith("|"):
            line += "" if line.endswith("|") else "|"
            if not (re.search(r"\d", line) and _has_stray_bar(line, bars)):
                bars = [bar.start() for bar in re.finditer(r"\|", line)]
            rows.append([line[left + 1 : right].strip() for left, right in pairwise(bars)])
        elif len(line) < 300 and _PAGE_TITLE.fullmatch(line):
            title = " ".join(re.sub(r"[\d/]+(?: (?:of|van) \d+)?$", "", line).split())
            rows.append([] if title in titles else [line])
            titles.add(title)
        else:
            rows.append([line])
    width = max(map(len, rows))
    delimited.check_size(len(rows), width)
    return "".join(_as_line(row, width) for row in rows).encode()


def _has_stray_bar(line: str, bars: list[int]) -> bool:
    """Whether a line has the bars of the row above it, and another inside a cell."""
    return (
        # Many more bars mean that the row above was a title or a header over several columns.
        len(bars) > 3
        and len(bars) < line.count("|") <= len(bars) + 2
        and len(line) == bars[-1] + 1
        and all(line[at] == "|" for at in bars)
    )


def _as_line(cells: list[str], width: int) -> str:
    quoted = ('"' + c.replace('"', '""') + '"' if '"' in c or "|" in c else c for c in cells)
    # A title is padded, but a row that lacks cells must stay noticeable.
    return "|".join(quoted) + "|" * (width - 1 if len(cells) <= 1 else 0) + "\n"
