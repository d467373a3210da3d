"""Asset categories and kinds. The demarcation follows annex I of Fakton's report."""

import re
from collections.abc import Mapping
from functools import cache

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

# Names besides the keys and labels above. Only a whole name matches, never a part or a likeness:
# "Warmtetransportnet" and "Warmtenet" lie on different sides of the demarcation. A name that could
# lie on either side, such as "transportleiding" or "ketel", is left out on purpose.
_CATEGORY_NAMES = {
    "source_interface": "warmteoverdracht bron naar net, warmteoverdracht bron net, bronkoppeling,"
    " bronaansluiting",
    "main_distribution": "hoofddistributie, hoofddistributienetten, hoofddistributieleiding,"
    " hoofddistributienet behalve transportnetten, main distribution network",
    "transfer_station": "wos, warmteoverdrachtsstation, overdrachtstation, overdrachtsstation,"
    " wos warmteoverdrachtstation, warmteoverdrachtstation wos, heat transfer station,"
    " wos warmteoverdrachtstation transportpompen en meetinstallaties",
    "peak_plant": "hwc, hwc hulpwarmtecentrale, hulpwarmtecentrale hwc, piekvoorziening, piekketel,"
    " hulpketel, hulpwarmteketel, back-upvoorziening, back-upketel, piek- en back-upvoorziening,"
    " buffer, warmtebuffer, buffers en opslag, peak boiler, backup plant",
    "primary_pipes": "primaire leiding, primair net, primaire netten, primair leidingnet,"
    " primair leidingwerk, primaire tracés, leidingen primair, primary network",
    "substation": "regelstation, wijkstation",
    "secondary_pipes": "secundaire leiding, secundair net, secundaire netten, secundair leidingnet,"
    " secundair leidingwerk, secundaire tracés, leidingen secundair, secondary network",
    "connection_pipes": "aansluiting, huisaansluiting, huisaansluitleiding, service pipe,"
    " aansluitleiding t/m inpandig afleverstation collectief of afleverset individueel",
    "building_pipes": "inpandige leiding, inpandig leidingstelsel, inpandig leidingwerk,"
    " inpandig leidingnet, inpandige distributie individuele levering,"
    " inpandige distributie bij individuele levering,"
    " inpandige distributie bij individuele levering in mgw-complexen",
    "delivery_set": "afleverset en bemetering, afleversets en bemetering, afleversets en meters,"
    " afleverstation, bemetering, warmtemeter, heat meter, heat interface unit",
    "buildings": "gebouw, bedrijfsgebouw, opstal, opstallen, real estate",
    "land": "terrein, bedrijfsterrein, perceel, percelen",
    "source": "bron, bronnen, warmtebronnen, warmteproductie, productie-installatie",
    "transport_network": "transportnet, transportnetten, warmtetransportnetten,"
    " heat transport network",
    "building_pass_through": "doorlevering, inpandige distributie doorlevering,"
    " inpandige distributie bij doorlevering, inpandige distributie blokverwarming,"
    " inpandige distributie bij doorlevering centraal geleverde blokverwarming",
    "indoor_installation": "afgiftesysteem, afgiftesystemen, warmteafgiftesysteem,"
    " warmteafgiftesystemen, warmteafgiftesysteem in de woning",
    "other": "overige",
}
_KIND_NAMES = {
    "investment": "aanschaf, activum, activa, asset, capex, uitbreidingsinvestering,"
    " vervangingsinvestering",
    "start_gaw": "initiële gaw, begin-gaw, opening gaw, initial gaw",
    "subsidy": "subsidies, investeringssubsidie, grant",
    "bak": "kdb, bak/kdb, bijdrage aansluitkosten, bijdragen aansluitkosten, aansluitbijdrage,"
    " bijdrage aansluitkosten bak, aansluitbijdrage bak, kostendekkingsbijdrage,"
    " connection contribution, connection fee",
}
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
    return _lookup("category").get(_plain(name))


def recognise_kind(name: str) -> str | None:
    """The key for a kind's English or Dutch name, if it is known."""
    return _lookup("kind").get(_plain(name))


def _plain(name: str) -> str:
    numbering = _NUMBERING.match(name)
    parts = words(name[numbering.end() if numbering else 0 :].replace("&", " en "))
    return "".join(parts[1:] if parts[:1] in (["de"], ["het"], ["een"]) else parts)


@cache
def _lookup(what: str) -> Mapping[str, str]:
    labels, others = (KINDS, _KIND_NAMES) if what == "kind" else (CATEGORIES, _CATEGORY_NAMES)
    lookup: dict[str, str] = {}
    for key, label in labels.items():
        for name in map(_plain, [key, label, label.nl, *others[key].split(",")]):
            singular = re.sub(r"(?<=ing)en$|s$", "", name)
            lookup |= dict.fromkeys([name, singular, singular + "s", singular + "en"], key)
    return lookup
