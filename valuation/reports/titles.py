"""What a valuation is called in a file's heading."""

from valuation.appraisal.appraisal import Appraisal
from valuation.text import Text


def title(appraisal: Appraisal) -> Text:
    name, kavel = appraisal.scenario.name, appraisal.scope.kavel
    if kavel.casefold() not in name.casefold():
        name = f"{name}, kavel {kavel}" if name else f"Kavel {kavel}"
    return Text(name or "Heat network", name or "Warmtenet")
