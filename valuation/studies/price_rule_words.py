"""A draft's price rule in a sentence."""

from valuation.engine.methods import METHODS
from valuation.inputs.price_rule import PriceRule
from valuation.text import Text

_CORRECTIONS = {
    (): Text("no corrections", "geen correcties"),
    ("technical",): Text("only the technical correction", "alleen de technische correctie"),
    ("functional",): Text("only the functional correction", "alleen de functionele correctie"),
    ("functional", "technical"): Text("both corrections", "beide correcties"),
}
_KINDS = {"subsidy": Text("subsidies", "subsidies"), "bak": Text("BAK", "BAK")}
_TREATMENTS = {
    "added_back": Text("added back to the price", "weer bij de prijs opgeteld"),
    "deducted_again": Text("deducted a second time", "een tweede keer afgetrokken"),
}


def in_words(rule: PriceRule) -> Text:
    parts = [METHODS[rule.method], _CORRECTIONS[tuple(sorted(rule.allowed_corrections))]]
    for kind, treatment in rule.contributions:
        if how := _TREATMENTS.get(treatment):
            parts.append(Text(f"{_KINDS[kind]} {how}", f"{_KINDS[kind].nl} {how.nl}"))
    if years := rule.horizon_limit:
        parts.append(
            Text(f"a horizon of at most {years} years", f"een horizon van hoogstens {years} jaar")
        )
    return Text("; ".join(parts), "; ".join(part.nl for part in parts))
