"""How wide words are, in points: in Arial, and in the widest font that may stand in for it."""

import re

# In thousandths of the font's size. Helvetica and Liberation Sans have the same.
_NARROW_AND_WIDE = {
    222: "ijl'‘’",
    278: " \xa0!,./:;I[]ft",
    333: '()-r"“”',
    500: "Jcksvxyz",
    611: "FTZ",
    667: "ABEKPSVXY&",
    722: "CDHNRUw",
    778: "GOQ",
    833: "Mm",
    900: "%W",
}
_WIDTHS = {letter: width for width, letters in _NARROW_AND_WIDE.items() for letter in letters}
_USUAL, _BOLDER = 556, 1.07
_WIDEST = 1.27  # DejaVu Sans Bold, which Linux falls back on, beside Arial.


def width(words: str, size: float, is_bold: bool = False) -> float:
    own = sum(_WIDTHS.get(letter, _USUAL) for letter in words)
    return own * size / 1000 * (_BOLDER if is_bold else 1)


def width_in_any_font(words: str, size: float) -> float:
    return width(words, size) * _WIDEST + 0.04 * size * len(re.findall("[.,]", words))


def count_lines(pieces: list[tuple[str, float, bool]], room: float) -> int:
    """Wrap runs of text, each with its size and whether it is bold."""
    lines, used = 1, 0.0
    for words, size, is_bold in pieces:
        for word in re.findall(r"\n|[^ \n-]*-+ *|[^ \n-]+ *| +", words):
            needed = width(word.rstrip(" \n"), size, is_bold)
            if word == "\n" or (used and used + needed > room):
                lines, used = lines + 1, 0.0
            lines += int(needed // room)
            used += width(word.rstrip("\n"), size, is_bold) % room
    return lines
