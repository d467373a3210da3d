"""Whatever its form, a register gives the same value or a message that names the ambiguity."""

import random
import re

import pytest

import valuation
from tests.importers.register.forms import ASSETS, write_random
from valuation.appraisal.result import appraisal_of


def book_value_in_2030(assets):
    """Under the default rules the value is the book value, which takes no engine to compute."""
    return sum(
        float(amount)
        * (-1 if kind == "bak" else 1)
        * (1 - (2030 - day.year) / float(life) if float(life) else 1)
        for _, _, category, kind, day, amount, life in assets
        if category != "source"
    )


@pytest.mark.parametrize("first_seed", range(0, 300, 100))
def test_every_form_gives_the_same_value_or_names_the_ambiguity(tmp_path, first_seed):
    refused = 0
    for seed in range(first_seed, first_seed + 100):
        draw = random.Random(seed)
        # Without its large and its broken amounts, a register says little about its notation.
        assets = ASSETS if seed % 4 else ASSETS[2:]
        path = write_random(draw, tmp_path, assets)
        scenario = valuation.Scenario(
            transfer_year=2030, register={"file": path}, regulation={"wacc": 0.06}
        )
        try:
            result = valuation.value(scenario)
        except valuation.InputError as error:
            assert re.search("(?s)is ambiguous.*: decimal = |sign is ambiguous", str(error)), seed
            refused += 1
            continue
        register = appraisal_of(result).scope.register
        assert list(register.rows["id"]) == [asset[0] for asset in assets], seed
        assert register.layout.lines == len(register.rows) + len(register.skipped), seed
        assert result.value == pytest.approx(book_value_in_2030(assets), abs=1e-6), seed
    assert refused <= 15
