"""A draft's price rule in a sentence."""

from valuation.base.messages import Text, joined, plural
from valuation.engine.methods import METHODS
from valuation.settings.price_rule import PriceRule

_CORRECTIONS = {
    (): Text("no corrections"),
    ("technical",): Text("only the technical correction"),
    ("functional",): Text("only the functional correction"),
    ("functional", "technical"): Text("both corrections"),
}
_KINDS = {"subsidy": Text("subsidies"), "bak": Text("BAK")}
_TREATMENTS = {
    "added_back": Text("added back to the price"),
    "deducted_again": Text("deducted a second time"),
}


def in_words(rule: PriceRule) -> Text:
    parts = [METHODS[rule.method], _CORRECTIONS[tuple(sorted(rule.allowed_corrections))]]
    for kind, treatment in rule.contributions:
        if how := _TREATMENTS.get(treatment):
            parts.append(Text("{kinds} {how}", kinds=_KINDS[kind], how=how))
    if years := rule.horizon_limit:
        parts.append(
            Text(
                "a horizon of at most {years}", years=plural("{count} year", "{count} years", years)
            )
        )
    return joined(parts, "; ")
