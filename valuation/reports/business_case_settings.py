"""What each key of `[business_case]` is called in a report."""

from valuation.inputs.business_case import SubsidyLimits
from valuation.reports.setting_values import Setting, as_euros, as_is, as_rate, as_years, yes_or_no
from valuation.text import Language, Text

_LIMITS = "business_case.subsidy_limits"


def _limits(limits: SubsidyLimits, language: Language) -> str:
    parts = (
        (limits.share, as_rate, Text("of the investments", "van de investeringen")),
        (limits.per_connection, as_euros, Text("per connection", "per aansluiting")),
        (
            limits.per_connection_not_rented,
            as_euros,
            Text("if it is not rented", "als het geen huurwoning is"),
        ),
        (limits.at_most, as_euros, Text("in all", "in totaal")),
    )
    words = [f"{write(x, language)} {of.to(language)}" for x, write, of in parts if x is not None]
    return "; ".join(filter(None, [*words, limits.source]))


_DESIGNATION = Setting(
    Text("First year of the designation", "Eerste jaar van de aanwijzing"),
    as_is,
    Text("The year after the first outlay", "Het jaar na de eerste uitgave"),
)
PLAN = {
    "business_case.existing_network": Setting(
        Text("An existing network", "Een bestaand net"),
        yes_or_no,
        needs="business_case.existing_network",
    ),
    "business_case.designation_start": _DESIGNATION._replace(
        needs="business_case.existing_network"
    ),
    "business_case.replace_every": Setting(Text("Replaced every", "Vervanging na elke"), as_years),
    "business_case.replacement_inflation": Setting(
        Text("Yearly price rise of replacements", "Jaarlijkse prijsstijging van vervangingen"),
        as_rate,
        needs="business_case.replace_every",
    ),
    "business_case.bak": Setting(
        Text("BAK per new connection", "BAK per nieuwe aansluiting"), as_euros
    ),
    "business_case.bak_life": Setting(
        Text("BAK amortised in", "BAK geamortiseerd in"), as_years, needs="business_case.bak"
    ),
    "business_case.subsidy": Setting(Text("Subsidy", "Subsidie"), as_euros),
    "business_case.subsidy_year": Setting(
        Text("Subsidy received in", "Subsidie ontvangen in"),
        as_is,
        Text(
            "The year of the first investment; for an existing network, the year after its opening",
            "Het jaar van de eerste investering; bij een bestaand net het jaar na de beginstand",
        ),
        "business_case.subsidy",
    ),
    "business_case.subsidy_life": Setting(
        Text("Subsidy amortised in", "Subsidie geamortiseerd in"),
        as_years,
        needs="business_case.subsidy",
    ),
}
OUTSIDE_THE_PRICE = {
    "business_case.other_cash_flows": Setting(
        Text("Other cash flows a year", "Overige kasstromen per jaar"), as_euros
    ),
    "business_case.designation_start": _DESIGNATION,
    _LIMITS: Setting(Text("The subsidy is at most", "De subsidie is ten hoogste"), _limits),
    "business_case.rented_share": Setting(
        Text(
            "Rented homes among the new connections", "Huurwoningen onder de nieuwe aansluitingen"
        ),
        as_rate,
        Text("Not given: the lower limit", "Niet opgegeven: het laagste maximum"),
        _LIMITS,
    ),
    "business_case.heat_storage": Setting(
        Text("Heat storage among the investments", "Warmteopslag in de investeringen"),
        as_euros,
        Text("Not given: peak plant and buffers", "Niet opgegeven: hulpwarmtecentrales en buffers"),
        _LIMITS,
    ),
    "business_case.cofinancing": Setting(
        Text("Subsidy from municipalities and provinces", "Subsidie van gemeenten en provincies"),
        as_euros,
        needs=_LIMITS,
    ),
}
