"""How cells look: by their role, and by the unit of what they hold."""

from typing import Any, Literal, NamedTuple

from valuation.base import limits
from valuation.base.messages import Text


class CellUnit(NamedTuple):
    label: Text
    number_format: str
    width: float
    bounds: tuple[float, float] | None = None  # What may be typed in an input cell.
    refusal: Text | None = None  # What the cell says otherwise, if the bounds do not explain it.
    is_whole: bool = False


_NO_LABEL = Text("")
_EURO = Text("€")
EUROS = CellUnit(_EURO, "#,##0", 16)
CENTS = CellUnit(_EURO, "#,##0.00", 19, (-limits.MAX_AMOUNT, limits.MAX_AMOUNT))
COST = CENTS._replace(bounds=(0, limits.MAX_AMOUNT))
RATE = CellUnit(Text("a year", context="unit"), "0.00##%", 11, (-0.5, 0.999))
LEEGLOOP = RATE._replace(bounds=(0, 0.999))
IRR = RATE._replace(number_format="0.00%")
SHARE = CellUnit(Text("share", context="unit"), "0.00%", 13)
FACTOR = CellUnit(Text("factor", context="unit"), "0.0000", 13)
YEAR = CellUnit(_NO_LABEL, "0", 9, (limits.FIRST_YEAR, limits.LAST_YEAR), is_whole=True)
MOMENT = CellUnit(Text("year", context="unit"), "0.00", 12)
PERIOD = CellUnit(Text("years", context="unit"), "0.0000", 11)
DAY = CellUnit(_NO_LABEL, "dd-mm-yyyy", 13)
LIFE = CellUnit(Text("years", context="unit"), "0.00", 9, (0, limits.MAX_LIFE))
COUNT = CellUnit(Text("number", context="unit"), "#,##0", 13, (0, limits.MAX_AMOUNT))
POSITIVE_COUNT = COUNT._replace(
    bounds=(1 / limits.MAX_AMOUNT, limits.MAX_AMOUNT), refusal=Text("Expected a number above 0.")
)
UNITS = POSITIVE_COUNT._replace(number_format="#,##0.00")
RATIO = FACTOR._replace(
    bounds=(1 / limits.MAX_AMOUNT, 100), refusal=Text("Expected a number above 0, and at most 100.")
)
# A contribution keeps the sign of its file: with the other one it would add to the value.
RECEIVED = COST._replace(refusal=Text("Type this contribution without a minus."))
RECEIVED_WITH_MINUS = CENTS._replace(
    bounds=(-limits.MAX_AMOUNT, 0), refusal=Text("Type this contribution with a minus.")
)
LINE = CellUnit(_NO_LABEL, "0", 9)
FLAG = CellUnit(Text("1 is yes", context="unit"), "0", 11)
WORD = CellUnit(_NO_LABEL, "General", 16)
WORDS = CellUnit(_NO_LABEL, "General", 36)
SENTENCE = CellUnit(_NO_LABEL, "General", 62)

Role = Literal[
    "plain",
    "wrapped",
    "group",
    "input",
    "fixed",
    "total",
    "answer",
    "title",
    "heading",
    "header",
    "unit",
    "note",
]

_NAVY = "#1F3A5F"
_ROLES: dict[Role, dict[str, Any]] = {
    "plain": {},
    "wrapped": {"text_wrap": True},
    "group": {"bold": True},
    "input": {
        "font_color": "#0000CC",
        "bg_color": "#FFF6CC",
        "border": 1,
        "border_color": "#D9C87A",
    },
    "fixed": {"bg_color": "#ECECEC"},
    "total": {"bold": True, "top": 1},
    "answer": {"bold": True, "top": 1, "bottom": 6, "bg_color": "#DCE6F2"},
    "title": {"bold": True, "font_size": 15, "font_color": _NAVY},
    "heading": {"bold": True, "font_size": 12, "font_color": _NAVY},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": _NAVY, "text_wrap": True},
    "unit": {"italic": True, "font_color": "#FFFFFF", "bg_color": _NAVY},
    "note": {"text_wrap": True, "valign": "top", "font_color": "#444444"},
}


def properties(role: Role, unit: CellUnit) -> dict[str, Any]:
    side = {"align": "left" if unit.number_format == "General" else "right", "indent": 1}
    if role in ("title", "heading", "note"):
        side = {}
    return {"num_format": unit.number_format} | side | _ROLES[role]
