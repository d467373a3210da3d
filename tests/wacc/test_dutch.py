"""With --lang nl, the four commands say nothing in English, on good input or bad."""

import re

import pandas as pd
import pytest

from tests.wacc.simulated import market_returns, prices, share_returns
from tests.wacc.test_shown import OWN, SUPPLIER

ENGLISH = re.compile(
    r"(?<![-\w\"\[])(the|and|or|with|for|not|expected|before|after|from|than|table|section|page"
    r"|appendix|chapter|mean|median|peers?|years?|daily|weekly|monthly|returns|share|market|match"
    r"|slip|line|column|warning|error|January|June|August|October|EUR)(?![-\w\"\]]|\.\d)",
    re.IGNORECASE,
)
MARKET = market_returns()
SHARE = prices(share_returns(MARKET, 0.8))


def assert_dutch(run, code, phrase):
    text = " ".join((run.out + run.err).split())
    assert run.code == code and phrase in text
    assert ENGLISH.findall(text) == []


@pytest.mark.parametrize(
    ("arguments", "code", "phrase"),
    [
        ("wacc", 0, "4,70%-6,70%"),
        ("wacc acm-draft-2022:2018", 0, "Er staat 4,50%; de parameters geven 4,88%."),
        ("wacc pwc-2022 rebel-2015 acm:2024", 0, "15 juni 2022"),
        ("wacc acm2024", 2, 'Schrijf "acm:2024"'),
        ("wacc acm:1999", 2, "2018 tot en met 2028"),
        ("wacc rebel-2015 --set gearing=44", 2, "Schrijf 44 procent als 0.44"),
        ("wacc rebel-2015 --set debt_fees=0.2", 2, "Schrijf 0,2 procent als 0.002"),
        ("wacc acm:2024 --set debt_fees=0.001", 2, "al begrepen"),
        ("wacc acm:2024 --set asset_beta=x", 2, "een bèta zoals"),
        ("reproduce", 0, "Gewogen bèta, 5 jaar 0,50 0,511 vergissing"),
        ("reproduce 37", 2, "hier hoort 1 tot en met 36"),
    ],
)
def test_published_figures(cli, arguments, code, phrase):
    assert_dutch(cli(*arguments.split(), "--lang", "nl"), code, phrase)


@pytest.mark.parametrize(
    ("command", "text", "code", "phrase"),
    [
        ("wacc", OWN, 0, "+ opslag na belasting"),
        ("wacc", 'based_on = "acm"', 2, "verschilt per jaar"),
        ("wacc", OWN + "cost_of_debt = 0.04", 2, "niet beide"),
        ("wacc", OWN + "[sources]\ngering = 'x'", 2, 'Bedoelt u "gearing"?'),
        ("return-test", SUPPLIER, 0, "Overrendement in 2032: € 36.000"),
        ("return-test", SUPPLIER.replace("2030", "2029"), 2, "slaat 2030 over"),
        ("return-test", SUPPLIER.replace('wacc = "6%"', ""), 2, "eigen wacc nodig"),
    ],
)
def test_own_files(cli, tmp_path, monkeypatch, command, text, code, phrase):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "eigen.toml").write_text(text)
    assert_dutch(cli(command, "eigen.toml", "--lang", "nl"), code, phrase)


@pytest.mark.parametrize(
    ("share", "code", "phrase"),
    [
        (SHARE, 0, "3 januari 2022 tot en met 27 december 2024"),
        (SHARE[:100].drop(SHARE.index[40:55]), 0, "het aandeel heeft geen koers op 15 van"),
        (SHARE.where(SHARE.index.year < 2024, SHARE / 2), 0, "verspringt op 1 januari 2024"),
        (SHARE[4::5].shift(-4, freq="D"), 0, "de weekkoersen van het aandeel zijn gelezen als"),
        (SHARE[:20], 2, "19 dagrendementen"),
        (SHARE.shift(2000, freq="D"), 2, "geen gemeenschappelijke datums"),
        (pd.Series([0, -1], SHARE.index[:2]), 2, "hier hoort een koers boven 0"),
    ],
)
def test_prices(cli, tmp_path, monkeypatch, share, code, phrase):
    monkeypatch.chdir(tmp_path)
    share.rename("Slot").to_csv("fonds.csv")
    prices(MARKET).rename("Slot").to_csv("index.csv")
    assert_dutch(cli("beta", "fonds.csv", "--market", "index.csv", "--lang", "nl"), code, phrase)
