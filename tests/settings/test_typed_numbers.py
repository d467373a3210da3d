import random

import pytest
from pytest import approx

import valuation
from valuation.base.errors import InputError
from valuation.base.toml_lines import toml_number
from valuation.settings.regulated import findings_in
from valuation.settings.rules import load_rules
from valuation.settings.typed_numbers import refuse_in_option

SCENARIO = """transfer_year = 2030
assets = [{{ year = 2020, amount = {amount}, life = {life} }}]
[regulation]
wacc = 0.065
{more}
"""
RULES = 'method = "npv_b"\n[regulation]\nwacc = 0.06\n'


@pytest.fixture
def write(tmp_path):
    def write(text, encoding="utf-8"):
        (path := tmp_path / "file.toml").write_bytes(text.encode(encoding))
        return path

    return write


def scenario(more="", amount="1000", life="40"):
    return SCENARIO.format(more=more, amount=amount, life=life)


def abouts(settings):
    return [question.about for question in findings_in(settings)]


PLACES = {
    "connections.planned": "[connections]\nplanned = @",
    "connections.actual.2025": "[connections]\nplanned = 9\nactual = { 2025 = @ }",
    "maintenance.backlog.2031": "[maintenance.backlog]\n2031 = @",
    "comparison.units": "[comparison]\nunits = @",
    "comparison.deals[1].price": '[comparison]\nbasis = "km"\nunits = 2\n'
    "[[comparison.deals]]\nyear = 2025\nprice = @\nunits = 12.500",
    "kavels.Noord.transfer_costs.cap": "[kavels.Noord]\ntransfer_costs.cap = @",
    "business_case.other_cash_flows": "[business_case]\nother_cash_flows = -@",
    "register.amount_unit": "[register]\namount_unit = @",
    "uncertainty.maintenance.expected.normal[2]": "[uncertainty]\n"
    '"maintenance.expected" = { normal = [50000, @] }',
}


@pytest.mark.parametrize("path", PLACES)
def test_a_thousands_dot_is_refused_or_asked_about_wherever_it_stands(write, path):
    with pytest.raises(InputError, match=r"Write -?1200, or -?1\.2 ") as refusal:
        valuation.load(write(scenario(PLACES[path].replace("@", "1.200"))))
    assert f"{path} = " in str(refusal.value)
    assert abouts(valuation.load(write(scenario(PLACES[path].replace("@", "1.234"))))) == [path]


def test_all_places_are_named_at_once_and_before_the_errors_that_they_cause(cli, write):
    more = (
        '[connections]\nplanned = 1.200\n[uncertainty]\n"connections.actual".uniform = [900, 1.100]'
    )
    run = cli("value", write(scenario(more, amount="240.000")))
    assert (run.code, run.out) == (2, "")
    assert all(part in run.err for part in ("1.200", "240.000", "1.100", "240000"))


@pytest.mark.parametrize(
    "more",
    [
        "lives = { primary_pipes = 22.500 }",
        "[register]\nallocation = { Noord = 1.000, Zuid = 0.000 }",
        "[maintenance]\nexpected = 1200.000\nallowance = 1.200e3  # not 1.200",
        "[uncertainty]\nlives = { triangular = [0.750, 1.000, 1.250] }",
        '[uncertainty]\n"regulation.lives.primary_pipes" = { uniform = [22.125, 40.000] }',
        '[uncertainty]\n"maintenance.expected" = { discrete = [5], probabilities = [1.000] }',
        "[business_case]\nbak_life = 30.000\nsubsidy_limits = { share = 1.000 }",
    ],
)
def test_lives_shares_and_plain_decimals_raise_no_doubt(write, more):
    assert findings_in(valuation.load(write(scenario(more, life="22.125")))) == ()


def test_a_python_float_raises_no_doubt():
    assets = [{"year": 2020, "amount": 333.333, "life": 40}]
    settings = valuation.Scenario(transfer_year=2030, assets=assets, regulation={"wacc": 0.06})
    assert findings_in(settings) == ()


def test_the_question_stands_under_the_value_until_it_is_settled(cli, write):
    found = cli("value", write(scenario(amount="333.333")), "--json").json
    (question,) = found["questions"]
    assert found["value"] == approx(333.333 * 30 / 40)
    assert (question["about"], question["euros"]) == ("assets[1].amount", approx(332_999.667))
    accepted = scenario('[accept]\n"assets[1].amount" = "A third"', amount="333.333")
    for text in (accepted, scenario(amount="333.3330")):
        assert cli("value", write(text), "--json").json["questions"] == []


def test_a_doubt_lasts_as_long_as_its_number(write):
    more = "[kavels.Noord.connections]\nplanned = 1.234"
    settings = valuation.load(write(scenario(more, amount="333.333")))
    both = ["assets[1].amount", "kavels.Noord.connections.planned"]
    assert abouts(settings.with_changes({"regulation.wacc": 0.05})) == both
    assert abouts(settings.model_copy(update={"name": "Other"})) == both
    assert abouts(settings.model_copy(update={"assets": ()})) == both[1:]
    assert abouts(settings.with_changes({both[1]: 1234})) == both[:1]
    assert abouts(settings.with_changes({"connections.planned": 1.234, "kavels": {}})) == both


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("€ 240.000", 240_000),
        ("€240.000,-", 240_000),
        ("240.000,-", 240_000),
        ("240.000 euro", 240_000),
        ("EUR 240,000", 240_000),
        ("240.000,50", 240_000.5),
        ("240,000.50", 240_000.5),
        ("1.250.000", 1_250_000),
        ("1\xa0250\xa0000,5", 1_250_000.5),
        ("€ -1.200", -1200),
        ("−€ 12,50", -12.5),
        ("€ 0,125", 0.125),
        ("1200", 1200),
    ],
)
def test_an_amount_may_be_text(write, text, amount):
    assert valuation.load(write(scenario(amount=f'"{text}"'))).assets[0].amount == amount


@pytest.mark.parametrize(
    ("text", "remedy"),
    [("240.000", "Write 240000"), ("1,250", "Write 1250")]
    + [(text, "such as") for text in ("€ 1,2 mln", "1.20.000", "12 5", "$ 5", "6%", "-€-5", "")],
)
def test_text_without_one_reading_is_refused(write, text, remedy):
    with pytest.raises(InputError, match=remedy):
        valuation.load(write(scenario(amount=f'"{text}"')))


def test_a_written_number_reads_back_without_doubt(write):
    rng = random.Random(1)
    for _ in range(50):
        amount = round(rng.uniform(-1500, 1500), rng.choice([2, 3, 3, 4]))
        settings = valuation.load(write(scenario(amount=toml_number(amount))))
        assert (settings.assets[0].amount, findings_in(settings)) == (amount, ())


def test_an_option_with_a_thousands_dot_is_refused():
    refuse_in_option("--units", "1200.5")
    with pytest.raises(InputError, match=r"Write 1234, or 1\.2340"):
        refuse_in_option("--units", "1.234")


def test_a_rules_file_settles_its_question_without_accept(write):
    with pytest.raises(InputError, match=r"grid\.amount = 500\.000"):
        load_rules(write(RULES + "[grid]\namount = 500.000"))
    more = "[grid]\ncomparable_price = 1.250\n[transfer_costs]\ncap = 333.333"
    (question,) = findings_in(load_rules(write(RULES + more)))
    assert "333.3330" in question and "[accept]" not in question


def test_the_return_test_refuses_and_asks(cli, write):
    text = "[years.2024]\ninvested_capital = 9000000\nebit = "
    assert "Write 820000" in cli("return-test", write(text + "820.000")).err
    (question,) = cli("return-test", write(text + "820.125"), "--json").json["questions"]
    assert question["about"] == "years.2024.ebit"


def test_betas_and_weights_keep_their_decimals(cli, write):
    peers = 'peers = [{ name = "A", sector = "heat", asset_beta = 1.250 }]'
    run = cli("wacc", write(f'based_on = "acm:2026"\nsector_weights.heat = 1.000\n{peers}'))
    assert (run.code, run.err) == (0, "")


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "mac-roman"])
def test_a_dutch_name_survives_an_old_code_page(write, encoding):
    settings = valuation.load(write('name = "Tracé België"\n' + scenario(), encoding))
    assert (settings.name, findings_in(settings)) == ("Tracé België", ())


def test_a_guess_that_garbles_a_name_is_said(cli, write):
    (warning,) = findings_in(valuation.load(write('name = "Łódź"\n' + scenario(), "cp1250")))
    assert "guess" in warning and "UTF-8" in warning
    assert "guess" in cli("wacc", write('name = "Łódź"\nbased_on = "acm:2026"', "cp1250")).err
    assert findings_in(valuation.load(write("# Łódź\n" + scenario(), "cp1250"))) == ()


def test_one_stray_byte_does_not_garble_the_other_lines(write):
    path = write('name = "Tracé"\n' + scenario(amount='"€ 240.000"'))
    path.write_bytes(path.read_bytes() + "# geïndexeerd".encode("cp1252"))
    settings = valuation.load(path)
    assert (settings.name, settings.assets[0].amount) == ("Tracé", 240_000)


def test_an_error_that_a_guessed_encoding_caused_says_so(write):
    with pytest.raises(InputError, match="encoding is a guess"):
        valuation.load(write(scenario(amount='"€ 240.000"'), "cp1251"))


def test_curly_quotes_in_a_comment_do_not_tip_the_guess(write):
    text = '# “een” “twee” “drie”\nname = "Tracé"\n' + scenario()
    assert valuation.load(write(text, "cp1252")).name == "Tracé"
