"""Every check, with the criterion of Fakton's chapter 5 that it serves."""

from typing import NamedTuple

from valuation.studies.checks import cost_checks, price_checks, return_checks
from valuation.studies.checks.outcome import Check
from valuation.text import Text

# The report's fourth, that a method be practical, is not a matter of calculation.
MAIN_CRITERIA = {
    "continuity": Text("Continuity", "Continuïteit"),
    "fairness": Text("Fair to both", "Evenwichtig"),
    "fit": Text("Works with the tariffs", "Werkt met de tarieven"),
}


class Criterion(NamedTuple):
    main: str
    label: Text


CRITERIA = {
    "investments": Criterion(
        "continuity", Text("Continuity of investments", "Continuïteit van investeringen")
    ),
    "tariffs": Criterion("continuity", Text("Continuity of tariffs", "Continuïteit van tarieven")),
    "supply": Criterion("continuity", Text("Security of supply", "Leveringszekerheid")),
    "advantage": Criterion(
        "fairness", Text("No undue advantage or risk", "Geen onevenredig voordeel of risico")
    ),
    "subsidies": Criterion(
        "fairness", Text("Accounts for subsidies", "Houdt rekening met subsidies")
    ),
    "state": Criterion(
        "fairness",
        Text("Accounts for the network's state", "Houdt rekening met de staat van het net"),
    ),
    "regulation": Criterion(
        "fit", Text("Works within the tariff regulation", "Werkbaar binnen de tariefregulering")
    ),
}

_NOTHING_LEFT = Text(
    "No case has an asset left to hand over.",
    "In geen enkel geval resteert een over te dragen activum.",
)
_NO_HOLDING = Text(
    "No case has a year between investment and handover, and an asset left.",
    "Geen enkel geval heeft een jaar tussen investering en overdracht, en een resterend activum.",
)

CHECKS = {
    "both_earn_wacc": Check(
        Text("Both earn the WACC", "Beide verdienen de WACC"),
        "advantage",
        "points",
        Text(
            "Without risks, both parties earn the WACC.",
            "Zonder risico's verdienen beide partijen de WACC.",
        ),
        return_checks.both_earn_wacc,
        _NOTHING_LEFT,
    ),
    "tariff_shock": Check(
        Text("Tariff shock", "Tariefschok"),
        "tariffs",
        "share",
        Text(
            "Both parties break even at the same tariff.",
            "Beide partijen spelen quitte bij hetzelfde tarief.",
        ),
        return_checks.tariff_jump,
        Text(
            "In no case do both parties receive tariffs.",
            "In geen enkel geval ontvangen beide partijen tarieven.",
        ),
    ),
    "late_investment": Check(
        Text("Late investment", "Late investering"),
        "investments",
        "points",
        Text(
            "The transferor's IRR does not fall as the handover nears.",
            "De IRR van de overdragende partij daalt niet naarmate de overdracht nadert.",
        ),
        return_checks.late_investment,
        Text(
            "It takes two years of investment with an IRR.",
            "Hiervoor zijn twee investeringsjaren met een IRR nodig.",
        ),
    ),
    "index": Check(
        Text("Index", "Index"),
        "advantage",
        "points",
        Text(
            "A higher or lower index moves neither party's IRR.",
            "Een hogere of lagere index verandert de IRR van geen van beide partijen.",
        ),
        return_checks.index,
        _NOTHING_LEFT,
    ),
    "leegloop": Check(
        Text("Leegloop", "Leegloop"),
        "state",
        "points",
        Text(
            "With leegloop that is known at the handover, the transferee still earns the WACC.",
            "Bij leegloop die bij de overdracht bekend is, verdient de overnemende partij nog de"
            " WACC.",
        ),
        return_checks.leegloop,
        _NOTHING_LEFT,
    ),
    "neglect": Check(
        Text("Neglect", "Uitgesteld onderhoud"),
        "supply",
        "euros",
        Text(
            "Maintenance that is left undone comes off the price once, whether or not a tariff"
            " paid for it.",
            "Onderhoud dat is blijven liggen gaat één keer van de prijs af, ook als geen tarief"
            " het heeft vergoed.",
        ),
        cost_checks.neglect,
        _NOTHING_LEFT,
    ),
    "contributions": Check(
        Text("Contributions", "Subsidie en BAK"),
        "subsidies",
        "euros",
        Text(
            "A subsidy or BAK lowers the price by its unamortised part, once.",
            "Een subsidie of BAK verlaagt de prijs één keer met het niet geamortiseerde deel.",
        ),
        price_checks.contributions,
        Text(
            "No case has an investment left to hand over.",
            "In geen enkel geval resteert een over te dragen investering.",
        ),
    ),
    "long_lives": Check(
        Text("Long lives", "Lange termijnen"),
        "regulation",
        "euros",
        Text(
            "For land and long lives, one longer horizon and a second handover agree.",
            "Voor grond en lange termijnen geven een langere horizon en een tweede overdracht"
            " hetzelfde.",
        ),
        price_checks.long_lives,
        Text(
            "There is no land, and no asset outlasts the next designation.",
            "Er is geen grond, en geen activum gaat langer mee dan de volgende aanwijzing.",
        ),
    ),
    "wacc_change": Check(
        Text("WACC change", "Wijziging van de WACC"),
        "regulation",
        "points",
        Text(
            "After a change of the WACC, each party earns the rate that the draft allows it.",
            "Na een wijziging van de WACC verdient elke partij wat het concept haar toestaat.",
        ),
        return_checks.wacc_change,
        _NO_HOLDING,
    ),
    "start_gaw": Check(
        Text("Start-GAW", "Start-GAW"),
        "regulation",
        "euros",
        Text(
            "An old and a young kavel of one company each get the price of their own life.",
            "Een oude en een jonge kavel van één bedrijf krijgen elk de prijs die bij de eigen"
            " termijn hoort.",
        ),
        price_checks.start_gaw,
        Text(
            "The draft has no start-GAW, or none outlasts the handover.",
            "Het concept kent geen start-GAW, of die is bij de overdracht al afgeschreven.",
        ),
    ),
    "transfer_costs": Check(
        Text("Transfer costs", "Overdrachtskosten"),
        "advantage",
        "euros",
        Text(
            "Costs are recovered below the cap, and borne above it.",
            "Kosten onder het plafond worden terugverdiend; daarboven draagt de partij ze zelf.",
        ),
        cost_checks.transfer_costs,
        Text(
            "The draft has no [transfer_costs] table.",
            "Het concept regelt de overdrachtskosten niet.",
        ),
    ),
}
