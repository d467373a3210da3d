"""Asset categories and kinds. The demarcation follows annex I of Fakton's report."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Literal, NamedTuple

from valuation.base.messages import Text, joined
from valuation.base.words import words
from valuation.reading import vocabulary

_OF_A_KAVEL = {
    "source_interface": Text("Source interface"),
    "main_distribution": Text("Main distribution"),
    "transfer_station": Text("Transfer station"),
    "peak_plant": Text("Peak plant"),
    "primary_pipes": Text("Primary pipes"),
    "substation": Text("Substations"),
    "secondary_pipes": Text("Secondary pipes"),
    "connection_pipes": Text("Connection pipes"),
    "building_pipes": Text("In-building pipes"),
    "delivery_set": Text("Delivery sets"),
    "buildings": Text("Buildings"),
    "land": Text("Land"),
}
OUTSIDE_A_KAVEL = {
    "source": Text("Heat source"),
    "transport_network": Text("Transport network"),
    "building_pass_through": Text("In-building pass-through"),
    "indoor_installation": Text("Indoor installation"),
    "other": Text("Other"),
}
CATEGORIES = _OF_A_KAVEL | OUTSIDE_A_KAVEL
_STATIONS = ("source_interface", "transfer_station", "substation")

LegalGround = Literal["kavel", "small_system", "transport_network"]
LEGAL_GROUNDS = {
    "kavel": Text("Kavel"),
    "small_system": Text("Small system"),
    "transport_network": Text("Transport network"),
}

KINDS = {
    "investment": Text("Investment"),
    "start_gaw": Text("Start-GAW"),
    "subsidy": Text("Subsidy"),
    "bak": Text("BAK"),
}
CONTRIBUTIONS = ("subsidy", "bak")

# A ledger number, or the annex's own numbering, before the name.
_NUMBERING = re.compile(r"\s*(?:\d[\d.]*|(?:[ivx]{1,4}|[a-d])[.)])\s", re.IGNORECASE)


class Demarcation(NamedTuple):
    """The categories that are not handed over, and those that are valued but may not belong."""

    outside: tuple[str, ...]
    doubtful: tuple[str, ...] = ()

    @property
    def inside(self) -> str:
        """A category that is handed over. Among those, most make no difference."""
        return "secondary_pipes" if "transport_network" in self.outside else "transport_network"


@cache
def demarcation(ground: LegalGround = "kavel", building_pipes: bool = True) -> Demarcation:
    """Decide what is handed over on a legal ground. The reader and the scope both ask here.

    >>> ["transport_network" in demarcation(ground).outside for ground in LEGAL_GROUNDS]
    [True, True, False]
    """
    outside = (*OUTSIDE_A_KAVEL, *(() if building_pipes else ("building_pipes",)))
    if ground != "transport_network":
        return Demarcation(outside)
    settled = (*_STATIONS, "buildings", "land", *outside)
    return Demarcation(
        tuple(key for key in outside if key != "transport_network"),
        tuple(key for key in _OF_A_KAVEL if key not in settled),
    )


def category_label(category: str) -> Text:
    """The name to show; an unrecognised category keeps the user's own."""
    if not category:
        return Text("No category")
    return CATEGORIES.get(category) or joined([category])


def recognise_category(name: str) -> str | None:
    """The key for a category's English or Dutch name, if it is known.

    >>> recognise_category("PRIMAIRE LEIDINGEN"), recognise_category("Leidingen")
    ('primary_pipes', None)
    """
    return _lookup("categories").get(_plain(name))


def sounds_like_the_network(name: str) -> bool:
    """Whether an unrecognised category is at least plainly on the inside of the demarcation.

    >>> sounds_like_the_network("Leidingen"), sounds_like_the_network("Transportleidingen")
    (True, False)
    """
    return vocabulary.says(name, "inside") and not vocabulary.says(name, "outside", "either_side")


def recognise_kind(name: str) -> str | None:
    """The key for a kind's English or Dutch name, if it is known."""
    return _lookup("kinds").get(_plain(name))


def row_kind(name: str) -> str | None:
    """Recognise a kind, or a journal's disposal or depreciation.

    >>> [row_kind(name) for name in ("Afschrijving desinvestering", "Verkoop", "Acquisition Cost")]
    ['depreciation', 'disposal', 'investment']
    """
    if kind := recognise_kind(name) or (
        "disposal" if vocabulary.status_of(name) == "disposal" else None
    ):
        return kind
    kinds = {"depreciation": "depreciation", "disposed": "disposal", "acquired": "investment"}
    is_plain = len(name) < 50 and vocabulary.says_only(name, *kinds, "posting", "filler")
    return next(
        (kind for group, kind in kinds.items() if is_plain and vocabulary.says(name, group)), None
    )


def _plain(name: str) -> str:
    numbering = _NUMBERING.match(name)
    parts = words(name[numbering.end() if numbering else 0 :].replace("&", " en "))
    return "".join(parts[1:] if parts[:1] in (["de"], ["het"], ["een"]) else parts)


@cache
def _lookup(what: str) -> Mapping[str, str]:
    labels, others = KINDS if what == "kinds" else CATEGORIES, vocabulary.names(what)
    lookup: dict[str, str] = {}
    for key, label in labels.items():
        for name in map(_plain, [key, label, label.to("nl"), *others[key]]):
            singular = re.sub(r"(?<=ing)en$|s$", "", name)
            lookup |= dict.fromkeys([name, singular, singular + "s", singular + "en"], key)
    return lookup


def without_kavel_word(name: str) -> str:
    """
    >>> without_kavel_word("Warmtekavel: Noord"), without_kavel_word("Kavelpad")
    ('Noord', 'Kavelpad')
    """
    return re.sub(r"(?i)^(?:warmte)?kavel\b[\s:.-]*(?=\S)", "", name)
