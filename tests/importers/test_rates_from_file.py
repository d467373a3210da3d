"""A scenario's rates from a CSV file, through to the value. The figures are invented."""

import pytest

SCENARIO = """transfer_year = 2023
assets = [{ year = 2020, amount = 1000000, life = 10 }]
[regulation]
"""


@pytest.fixture
def run(cli, tmp_path):
    (tmp_path / "rates.csv").write_text(
        "Jaar;Index;WACC\n2020;1,0%;4,0%\n2021;2,0%;4,5%\n2022;10,0%;5,0%\n2023;4,0%;5,5%\n"
    )

    def value(settings):
        (tmp_path / "s.toml").write_text(SCENARIO + settings)
        return cli("value", tmp_path / "s.toml", "--json")

    return value


def test_the_index_comes_from_its_column(run):
    index = 'index = { file = "rates.csv", column = "Index", then = 0.02 }'
    found = run(f'wacc = 0.06\ntariff = "indexed"\n{index}').json
    assert found["gaw"] == pytest.approx(700_000 * 1.02 * 1.10 * 1.04)


def test_the_wacc_is_that_of_each_year_and_then_the_one_given(run):
    found = run('wacc = { file = "rates.csv", column = "WACC", then = 0.07 }\ndiscount_rate = 0.03')
    # From 2024 the tariff is 100,000 of depreciation and 7% on what is left of 700,000.
    by_hand = sum((100_000 + 0.07 * (800_000 - 100_000 * t)) / 1.03**t for t in range(1, 8))
    assert found.json["benchmark"] == pytest.approx(by_hand)
    years = "2020 = 0.04, 2021 = 0.045, 2022 = 0.05, 2023 = 0.055, 2024 = 0.07"
    typed = run(f"wacc = {{ {years} }}\ndiscount_rate = 0.03")
    assert found.json["schedule"] == [pytest.approx(row) for row in typed.json["schedule"]]


def test_a_column_that_is_not_there_is_refused(run):
    refused = run('wacc = { file = "rates.csv", column = "Rente", then = 0.07 }')
    assert refused.code == 2 and '"Rente"' in refused.err and "rates.csv" in refused.err
