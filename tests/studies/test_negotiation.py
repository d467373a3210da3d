"""What must hold of a negotiation, whatever the two sides say."""

import random

import pytest

from tests.cases import ROOT
from valuation import Scenario, load
from valuation.appraisal.appraisal import appraise, register_for
from valuation.reports.content import model
from valuation.reports.content.negotiation import document
from valuation.studies.negotiation.joint import OURS, THEIRS, Settlement
from valuation.studies.negotiation.negotiation import Negotiation

OTHER_VIEWS = [
    {"transfer_date": "2031-03-31"},
    {"regulation.wacc": {2012: 0.05, 2031: 0.07}, "regulation.tariff": "indexed"},
    {"regulation.lives": {"primary_pipes": 50}, "regulation.first_year": "half"},
    {"connections": {}},
    {"connections.tariff_cap": 300, "connections.price_year": 2030},
    {"maintenance": {"backlog": {2032: 50_000}}},
    {"business_case.subsidy": 100_000, "business_case.subsidy_year": 2025},
    {
        "adjustments": [
            {"id": "1009", "life": 25, "reason": "x"},
            {"line": 2, "amount": 9, "reason": "y"},
        ]
    },
    {"register.columns": {"category": ""}},
    {"assets": [{"year": 2029, "amount": 50_000, "life": 10}]},
]


def between(ours, theirs):
    sides = tuple(appraise(each, register_for(each, None)) for each in (ours, theirs))
    return Negotiation(sides, ("A", "B"), "en")


@pytest.mark.parametrize("seed", range(4))
def test_each_end_is_a_sides_own_value_and_the_effects_add_up(seed):
    draw, sides = random.Random(seed), []
    views = OTHER_VIEWS[seed::4] + draw.sample(OTHER_VIEWS, 1)
    for name, own in (("seller", views[::2]), ("buyer", views[1::2])):
        sides.append(load(ROOT / "scenarios" / "dispute" / f"{name}.toml"))
        for changes in own:
            sides[-1] = sides[-1].with_changes(changes)
    negotiation = between(*sides)
    names = [point.name for point in negotiation.points]
    for how, value in zip((OURS, THEIRS), negotiation.starts, strict=True):
        end = negotiation.appraisal(dict.fromkeys(negotiation.points, how))
        assert end.advised.value[0] == pytest.approx(value, abs=0.005)
    progress = negotiation.progress(
        {name: draw.choice((OURS, THEIRS)) for name in draw.sample(names, 3)}
    )
    settled, left = (
        sum(progress.effects[x] for x in some) for some in (progress.settled, progress.open)
    )
    assert negotiation.starts[0] + settled == pytest.approx(progress.ours, abs=0.005)
    assert abs(left) == pytest.approx(progress.gap, abs=0.005)
    for table in (x for x in model.walk(document(progress).parts) if isinstance(x, model.Table)):
        *parts, total = (round(getattr(row, "cells", row)[-1]) for row in table.rows)
        assert sum(parts) == total


def test_values_in_between_by_hand():
    def side(**more):
        assets = [{"year": 2030, "amount": 1000, "life": 1}]
        return Scenario(transfer_year=2030, assets=assets, regulation={"wacc": 0.1}, **more)

    theirs = side(
        connections={"leegloop": 0.2, "leegloop_from": 2030}, maintenance={"backlog": {2031: 110}}
    )
    negotiation = between(side(), theirs)
    leegloop = "connections.leegloop + connections.leegloop_from"
    start = negotiation.progress({})
    assert {point.name: effect for point, effect in start.effects.items()} == pytest.approx(
        {leegloop: -200, "maintenance.backlog": -100}
    )
    halfway = Settlement(side="between", values={"connections.leegloop": 0.1}, reason="Split")
    progress = negotiation.progress({leegloop: halfway})
    assert (progress.ours, progress.theirs) == pytest.approx((900, 800))
    assert progress.joint.scenario.sources == {
        "connections.leegloop": "Agreed by both parties: Split"
    }
