"""What each key of `[business_case]` is called in a report."""

from valuation.inputs.business_case import SubsidyLimits
from valuation.messages import Language, Text
from valuation.reports.setting_values import Setting, as_euros, as_is, as_rate, as_years, yes_or_no

_LIMITS = "business_case.subsidy_limits"


def _limits(limits: SubsidyLimits, language: Language) -> str:
    parts = (
        (limits.share, as_rate, Text("of the investments")),
        (limits.per_connection, as_euros, Text("per connection")),
        (
            limits.per_connection_not_rented,
            as_euros,
            Text("if it is not rented"),
        ),
        (limits.at_most, as_euros, Text("in all")),
    )
    words = [f"{write(x, language)} {of.to(language)}" for x, write, of in parts if x is not None]
    return "; ".join(filter(None, [*words, limits.source]))


_DESIGNATION = Setting(
    Text("First year of the designation"),
    as_is,
    Text("The year after the first outlay"),
)
PLAN = {
    "business_case.existing_network": Setting(
        Text("An existing network"),
        yes_or_no,
        needs="business_case.existing_network",
    ),
    "business_case.designation_start": _DESIGNATION._replace(
        needs="business_case.existing_network"
    ),
    "business_case.replace_every": Setting(Text("Replaced every"), as_years),
    "business_case.replacement_inflation": Setting(
        Text("Yearly price rise of replacements"),
        as_rate,
        needs="business_case.replace_every",
    ),
    "business_case.bak": Setting(Text("BAK per new connection"), as_euros),
    "business_case.bak_life": Setting(
        Text("BAK amortised in"), as_years, needs="business_case.bak"
    ),
    "business_case.subsidy": Setting(Text("Subsidy"), as_euros),
    "business_case.subsidy_year": Setting(
        Text("Subsidy received in"),
        as_is,
        Text(
            "The year of the first investment; for an existing network, the year after its opening"
        ),
        "business_case.subsidy",
    ),
    "business_case.subsidy_life": Setting(
        Text("Subsidy amortised in"),
        as_years,
        needs="business_case.subsidy",
    ),
}
OUTSIDE_THE_PRICE = {
    "business_case.other_cash_flows": Setting(Text("Other cash flows a year"), as_euros),
    "business_case.designation_start": _DESIGNATION,
    _LIMITS: Setting(Text("The subsidy is at most"), _limits),
    "business_case.rented_share": Setting(
        Text("Rented homes among the new connections"),
        as_rate,
        Text("Not given: the lower limit"),
        _LIMITS,
    ),
    "business_case.heat_storage": Setting(
        Text("Heat storage among the investments"),
        as_euros,
        Text("Not given: peak plant and buffers"),
        _LIMITS,
    ),
    "business_case.cofinancing": Setting(
        Text("Subsidy from municipalities and provinces"),
        as_euros,
        needs=_LIMITS,
    ),
}
