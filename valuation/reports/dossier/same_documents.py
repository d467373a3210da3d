"""A dossier's documents beside fresh ones. All must be the same, but for rounding and dates."""

import difflib
import html
import io
import math
import re
import zipfile
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any, Literal, NamedTuple

from valuation.base.messages import Text, exact, quoted
from valuation.reports.dossier import office

# Other libraries draw other pictures and may write other markup, but never other content.
Kind = Literal["content", "picture", "markup"]

_SVG = re.compile(r"(<svg viewBox=.*?</svg>)", re.DOTALL)
_DRAWS_ONLY = re.compile(r"<(?!/?(?:g|path|use|defs|clipPath|rect|text|tspan|pattern)[ />])")
_CHART_DATA = re.compile(r'data-chart="[^"]*"')
_STORY = re.compile(r"word/(document|header\d*|footer\d*)\.xml")
# Dates differ, and the text of cells is compared by its meaning.
_FREE_TEXT = ("}created", "}modified", "}v", "}f")
_MOST_READ = 20_000_000  # Characters that are searched for the words that differ.
_OTHER_DATA = Text("has other data behind a chart than its inputs give")
_OTHER_PICTURE = Text("shows a chart otherwise than its inputs give")


class Difference(NamedTuple):
    what: Text
    kind: Kind = "content"


def are_close(one: float, other: float) -> bool:
    """Another computer rounds the last digits otherwise, which shows most in an NPV of zero."""
    size = max(abs(one), abs(other))
    return size < 5e-5 or math.isclose(
        one, other, rel_tol=1e-10 if size > 1 else 1e-7, abs_tol=1e-6 * (size > 1)
    )


def in_page(content: bytes, fresh: bytes) -> Iterator[Difference]:
    theirs, ours = (_SVG.split(each.decode(errors="replace")) for each in (content, fresh))
    own, wanted = "".join(theirs[::2]), "".join(ours[::2])
    if theirs[::2] != ours[::2]:
        if in_text := list(_in_lines(_visible(own), _visible(wanted))):
            yield from in_text
        elif _CHART_DATA.findall(own) != _CHART_DATA.findall(wanted):
            yield Difference(_OTHER_DATA)
        else:
            lines = zip_longest(own.splitlines(), wanted.splitlines(), fillvalue="")
            one, other = next((pair for pair in lines if pair[0] != pair[1]), ("<svg>", ""))
            yield Difference(_other_markup(_excerpts(one, other)[0]))
    for picture, fresh_picture in zip(theirs[1::2], ours[1::2], strict=False):
        if picture != fresh_picture:
            is_only_drawn = not _DRAWS_ONLY.search(picture[1 : -len("</svg>")])
            is_only_drawn &= bool(re.match(r'<svg viewBox="[\d. ]+">', picture))
            yield Difference(_OTHER_PICTURE, "picture" if is_only_drawn else "content")


def _visible(page: str) -> list[str]:
    page = re.sub("(?s)<style>.*?</style>", "", page[:_MOST_READ], count=1)
    lines = (html.unescape(re.sub("<[^<>]*>", " ", line)) for line in page.splitlines())
    return [" ".join(words) for line in lines if (words := line.split())]


def _in_lines(theirs: Sequence[str], ours: Sequence[str]) -> Iterator[Difference]:
    theirs = theirs[: 2 * len(ours) + 100]
    for change, start, end, *fresh in difflib.SequenceMatcher(None, theirs, ours).get_opcodes():
        if change == "equal":
            continue
        for one, other in zip_longest(theirs[start:end], ours[slice(*fresh)], fillvalue=""):
            found, wanted = _excerpts(one, other)
            if not other:
                yield Difference(Text("has text that its inputs do not give: {text}", text=found))
            elif not one:
                yield Difference(Text("lacks or hides {text}", text=wanted))
            else:
                yield Difference(_instead(found, wanted))


def _instead(found: str, wanted: str) -> Text:
    return Text("says {found} where its inputs give {wanted}", found=found, wanted=wanted)


def _other_markup(where: str) -> Text:
    return Text("has other markup, which may hide, add or move something, at {where}", where=where)


def _excerpts(one: str, other: str) -> tuple[str, str]:
    """Quote two texts from a little before the place where they part."""
    same = next((at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), 0)
    start = one.rfind(" ", 0, same - 60) + 1 if same > 100 else 0
    first, second = (quoted("..." * bool(start) + each[start:], 130) for each in (one, other))
    return first, second


def in_office_file(content: bytes, fresh: bytes) -> Iterator[Difference]:
    """Compare a Word file or a workbook, part by part."""
    try:
        yield from _in_package(office.package(content), office.package(fresh))
    except office.BROKEN:
        yield Difference(Text("does not open"))


def _in_package(theirs: zipfile.ZipFile, ours: zipfile.ZipFile) -> Iterator[Difference]:
    sizes = {part.filename: part.file_size for part in theirs.infolist() if not part.is_dir()}
    wanted = {part.filename: part.file_size for part in ours.infolist()}
    if sum(sizes.values()) > 2 * sum(wanted.values()) + 1_000_000:
        yield Difference(Text("holds far more than its inputs give"))
        return
    changed = [part for part in wanted if part in sizes and theirs.read(part) != ours.read(part)]
    if "xl/workbook.xml" in wanted:
        in_content = list(_first(_in_sheets(theirs, ours, changed)))
    else:
        in_content = [
            d for part in filter(_STORY.fullmatch, changed) for d in _in_story(theirs, ours, part)
        ]
    yield from in_content
    for part in sorted(sizes.keys() ^ wanted.keys()):
        added = Text("has a part that was added: {name}", name=quoted(part))
        lacks = Text("lacks the part {name}", name=quoted(part))
        is_idle = part.startswith("docProps/") or "/theme/" in part
        yield Difference(added if part in sizes else lacks, "markup" if is_idle else "content")
    for part in changed:
        if part.endswith(".png"):
            yield from _in_picture(theirs.read(part), ours.read(part))
        elif not in_content and (where := _in_markup(theirs, ours, part)):
            yield Difference(_other_markup(quoted(where, 120)), "markup")


def _first(found: Iterator[Difference]) -> Iterator[Difference]:
    return (each for each, _ in zip(found, range(10), strict=False))


def _in_story(theirs: zipfile.ZipFile, ours: zipfile.ZipFile, part: str) -> Iterator[Difference]:
    texts = ([p.text for p in office.paragraphs(each, part) if p.text] for each in (theirs, ours))
    return _in_lines(*texts)


def _in_sheets(
    theirs: zipfile.ZipFile, ours: zipfile.ZipFile, changed: list[str]
) -> Iterator[Difference]:
    own, wanted = office.sheets(theirs), office.sheets(ours)
    yield from _in_lines(*([Text("sheet {name}", name=n) for n in each] for each in (own, wanted)))
    names = (["=".join(pair) for pair in office.defined_names(each)] for each in (theirs, ours))
    yield from _in_lines(*names)
    strings, fresh_strings = office.shared_strings(theirs), office.shared_strings(ours)
    for name, part in wanted.items():
        if name not in own or (own[name] == part not in changed and strings == fresh_strings):
            continue
        found = dict(office.cells(theirs, own[name], strings))
        for address, cell in office.cells(ours, part, fresh_strings):
            yield from _in_cell(f"{name}!{address}", found.pop(address, _EMPTY), cell)
        for address, cell in found.items():
            yield from _in_cell(f"{name}!{address[:12]}", cell, _EMPTY)


_EMPTY = office.Cell("", "")
_LONG_FIGURE = re.compile(r"(\d+\.\d{7,}(?:[eE][-+]?\d+)?)")


def _in_cell(place: str, cell: office.Cell, wanted: office.Cell) -> Iterator[Difference]:
    if cell == wanted:
        return
    # A formula may hold a computed figure.
    own, fresh = (_LONG_FIGURE.split(each.formula) for each in (cell, wanted))
    figures = zip(own[1::2], fresh[1::2], strict=False)
    if own[::2] != fresh[::2] or not all(are_close(float(a), float(b)) for a, b in figures):
        shown = _excerpts(*(f"={c.formula}" if c.formula else str(c.value) for c in (cell, wanted)))
    elif isinstance(cell.value, float) and isinstance(wanted.value, float):
        if are_close(cell.value, wanted.value):
            return
        shown = exact(cell.value), exact(wanted.value)
    elif cell.value == wanted.value:
        return
    else:
        shown = _excerpts(str(cell.value), str(wanted.value))
    yield Difference(Text("{what}, in cell {place}", what=_instead(*shown), place=place))


def _in_markup(theirs: zipfile.ZipFile, ours: zipfile.ZipFile, part: str) -> str:
    """Name the first element that differs; "" if none does."""
    if not part.endswith((".xml", ".rels")):
        return part

    def described(element: Any) -> tuple[Any, ...] | None:
        if element is None:
            return None
        text = "" if element.tag.endswith(_FREE_TEXT) else (element.text or "").strip()
        depth = sum(1 for _ in element.iterancestors())
        return element.tag, dict(element.attrib), text, depth

    for one, other in zip_longest(office.elements(theirs, part), office.elements(ours, part)):
        if described(one) != described(other):
            odd = other if one is None else one
            return f"{part}: {odd.tag.rpartition('}')[2]} {' '.join(odd.attrib.values())}".strip()
    return ""


def _in_picture(content: bytes, fresh: bytes) -> Iterator[Difference]:
    from PIL import Image

    wanted = Image.open(io.BytesIO(fresh))
    try:
        picture = Image.open(io.BytesIO(content), formats=["PNG"])
        if picture.info.get("Description") != wanted.info["Description"]:
            yield Difference(_OTHER_DATA)
        elif picture.size != wanted.size or picture.convert("RGBA").tobytes() != wanted.tobytes():
            yield Difference(_OTHER_PICTURE, "picture")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        yield Difference(_OTHER_PICTURE)
