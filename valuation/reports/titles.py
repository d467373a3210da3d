"""What a valuation is called in a file's heading."""

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text, joined


def title(appraisal: Appraisal) -> Text:
    name, kavel = appraisal.scenario.name, appraisal.scope.kavel
    if kavel.casefold() in name.casefold():
        return joined([name or Text("Heat network")])
    if name:
        return Text("{name}, kavel {kavel}", name=name, kavel=kavel)
    return Text("Kavel {kavel}", kavel=kavel)
