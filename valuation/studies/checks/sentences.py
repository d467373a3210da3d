"""What a case showed, in a sentence: from the party, the figure found and the one that is due."""

from valuation.base.messages import Text


def against_wacc(party: Text, found: Text, due: Text) -> Text:
    return Text(
        "The IRR of the {party:lower} is {irr}; the WACC is {wacc}.",
        party=party,
        irr=found,
        wacc=due,
    )


def against_allowed(party: Text, found: Text, due: Text) -> Text:
    return Text(
        "The IRR of the {party:lower} is {irr}; the draft's tariffs allow {allowed}.",
        party=party,
        irr=found,
        allowed=due,
    )


def irr_moves(party: Text, found: Text, due: Text) -> Text:
    return Text(
        "The IRR of the {party:lower} moves from {before} to {after}.",
        party=party,
        before=due,
        after=found,
    )


def irr_falls(party: Text, found: Text, due: Text) -> Text:
    return Text(
        "The IRR of the {party:lower} is {irr}, against {earlier} on an earlier investment.",
        party=party,
        irr=found,
        earlier=due,
    )


def tariff_jumps(party: Text, found: Text, due: Text) -> Text:
    return Text(
        "The tariff at which a party breaks even changes by {shock} at the handover.", shock=found
    )


def price_falls(party: Text, found: Text, due: Text) -> Text:
    return Text("The price falls by {fall}; the unamortised part is {part}.", fall=found, part=due)


def two_ways(party: Text, found: Text, due: Text) -> Text:
    return Text(
        "The price is {price}; the next designation's tariffs and a second handover are worth"
        " {worth}.",
        price=found,
        worth=due,
    )


def without_horizon(party: Text, found: Text, due: Text) -> Text:
    return Text("The price is {price}; without the horizon it is {whole}.", price=found, whole=due)


def own_life(party: Text, found: Text, due: Text) -> Text:
    return Text(
        "The price is {price}; under the kavel's own life it is {own}.", price=found, own=due
    )


def gains_by_delay(party: Text, found: Text, due: Text) -> Text:
    return Text("The {party:lower} gains {gain} by putting it off.", party=party, gain=found)


def deducted_twice(party: Text, found: Text, due: Text) -> Text:
    return Text(
        "It comes off the price more than once: the {party:lower} gains {gain}.",
        party=party,
        gain=found,
    )


def loses(party: Text, found: Text, due: Text) -> Text:
    return Text(
        "After the price, it costs the {party:lower} {loss}; it should cost that party nothing.",
        party=party,
        loss=found,
    )


def bears(party: Text, found: Text, due: Text) -> Text:
    return Text(
        "The {party:lower} bears {borne} of it, and should bear {due}.",
        party=party,
        borne=found,
        due=due,
    )
