"""Asset categories and kinds. The demarcation follows annex I of Fakton's report."""

import re
from collections.abc import Mapping
from functools import cache

from valuation.inputs import vocabulary
from valuation.reading.words import words
from valuation.text import Text

HANDED_OVER = {
    "source_interface": Text("Source interface", "Warmteoverdracht van bron naar net"),
    "main_distribution": Text("Main distribution", "Hoofddistributienet"),
    "transfer_station": Text("Transfer station", "Warmteoverdrachtstation"),
    "peak_plant": Text("Peak plant", "Hulpwarmtecentrale"),
    "primary_pipes": Text("Primary pipes", "Primair tracé"),
    "substation": Text("Substations", "Onderstations"),
    "secondary_pipes": Text("Secondary pipes", "Secundair tracé"),
    "connection_pipes": Text("Connection pipes", "Aansluitleidingen"),
    "building_pipes": Text("In-building pipes", "Inpandige distributie"),
    "delivery_set": Text("Delivery sets", "Afleversets"),
    "buildings": Text("Buildings", "Vastgoed"),
    "land": Text("Land", "Grond"),
}
NOT_HANDED_OVER = {
    "source": Text("Heat source", "Warmtebron"),
    "transport_network": Text("Transport network", "Warmtetransportnet"),
    "building_pass_through": Text("In-building pass-through", "Inpandige doorlevering"),
    "indoor_installation": Text("Indoor installation", "Binneninstallatie"),
    "other": Text("Other", "Overig"),
}
CATEGORIES = HANDED_OVER | NOT_HANDED_OVER

KINDS = {
    "investment": Text("Investment", "Investering"),
    "start_gaw": Text("Start-GAW", "Start-GAW"),
    "subsidy": Text("Subsidy", "Subsidie"),
    "bak": Text("BAK", "BAK"),
}
CONTRIBUTIONS = ("subsidy", "bak")

# A ledger number, or the annex's own numbering, before the name.
_NUMBERING = re.compile(r"\s*(?:\d[\d.]*|(?:[ivx]{1,4}|[a-d])[.)])\s", re.IGNORECASE)


def category_label(category: str) -> Text:
    """The name to show; an unrecognised category keeps the user's own."""
    if not category:
        return Text("No category", "Zonder categorie")
    return CATEGORIES.get(category) or Text(category, category)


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


def _plain(name: str) -> str:
    numbering = _NUMBERING.match(name)
    parts = words(name[numbering.end() if numbering else 0 :].replace("&", " en "))
    return "".join(parts[1:] if parts[:1] in (["de"], ["het"], ["een"]) else parts)


@cache
def _lookup(what: str) -> Mapping[str, str]:
    labels, others = KINDS if what == "kinds" else CATEGORIES, vocabulary.names(what)
    lookup: dict[str, str] = {}
    for key, label in labels.items():
        for name in map(_plain, [key, label, label.nl, *others[key]]):
            singular = re.sub(r"(?<=ing)en$|s$", "", name)
            lookup |= dict.fromkeys([name, singular, singular + "s", singular + "en"], key)
    return lookup
