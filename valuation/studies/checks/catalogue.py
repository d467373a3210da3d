"""Every check, with the criterion of Fakton's chapter 5 that it serves."""

from typing import NamedTuple

from valuation.base.messages import Text
from valuation.studies.checks import cost_checks, price_checks, return_checks
from valuation.studies.checks.outcome import Check

# The report's fourth, that a method be practical, is not a matter of calculation.
MAIN_CRITERIA = {
    "continuity": Text("Continuity"),
    "fairness": Text("Fair to both"),
    "fit": Text("Works with the tariffs"),
}


class Criterion(NamedTuple):
    main: str
    label: Text


CRITERIA = {
    "investments": Criterion("continuity", Text("Continuity of investments")),
    "tariffs": Criterion("continuity", Text("Continuity of tariffs")),
    "supply": Criterion("continuity", Text("Security of supply")),
    "advantage": Criterion("fairness", Text("No undue advantage or risk")),
    "subsidies": Criterion("fairness", Text("Accounts for subsidies")),
    "state": Criterion("fairness", Text("Accounts for the network's state")),
    "regulation": Criterion("fit", Text("Works within the tariff regulation")),
}

_NOTHING_LEFT = Text("No case has an asset left to hand over.")
_NO_HOLDING = Text("No case has a year between investment and handover, and an asset left.")

CHECKS = {
    "both_earn_wacc": Check(
        Text("Both earn the WACC"),
        "advantage",
        "points",
        Text("Without risks, both parties earn the WACC."),
        return_checks.both_earn_wacc,
        _NOTHING_LEFT,
    ),
    "tariff_shock": Check(
        Text("Tariff shock"),
        "tariffs",
        "share",
        Text("Both parties break even at the same tariff."),
        return_checks.tariff_jump,
        Text("In no case do both parties receive tariffs."),
    ),
    "late_investment": Check(
        Text("Late investment"),
        "investments",
        "points",
        Text("The transferor's IRR does not fall as the handover nears."),
        return_checks.late_investment,
        Text("It takes two years of investment with an IRR."),
    ),
    "index": Check(
        Text("Index"),
        "advantage",
        "points",
        Text("A higher or lower index moves neither party's IRR."),
        return_checks.index,
        _NOTHING_LEFT,
    ),
    "leegloop": Check(
        Text("Leegloop"),
        "state",
        "points",
        Text("With leegloop that is known at the handover, the transferee still earns the WACC."),
        return_checks.leegloop,
        _NOTHING_LEFT,
    ),
    "neglect": Check(
        Text("Neglect"),
        "supply",
        "euros",
        Text(
            "Maintenance that is left undone comes off the price once, whether or not a tariff"
            " paid for it."
        ),
        cost_checks.neglect,
        _NOTHING_LEFT,
    ),
    "contributions": Check(
        Text("Contributions", context="check"),
        "subsidies",
        "euros",
        Text("A subsidy or BAK lowers the price by its unamortised part, once."),
        price_checks.contributions,
        Text("No case has an investment left to hand over."),
    ),
    "long_lives": Check(
        Text("Long lives"),
        "regulation",
        "euros",
        Text("For land and long lives, one longer horizon and a second handover agree."),
        price_checks.long_lives,
        Text("There is no land, and no asset outlasts the next designation."),
    ),
    "wacc_change": Check(
        Text("WACC change"),
        "regulation",
        "points",
        Text("After a change of the WACC, each party earns the rate that the draft allows it."),
        return_checks.wacc_change,
        _NO_HOLDING,
    ),
    "start_gaw": Check(
        Text("Start-GAW"),
        "regulation",
        "euros",
        Text("An old and a young kavel of one company each get the price of their own life."),
        price_checks.start_gaw,
        Text("The draft has no start-GAW, or none outlasts the handover."),
    ),
    "transfer_costs": Check(
        Text("Transfer costs"),
        "advantage",
        "euros",
        Text("Costs are recovered below the cap, and borne above it."),
        cost_checks.transfer_costs,
        Text("The draft says nothing of transfer costs."),
    ),
}
