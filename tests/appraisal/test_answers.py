"""A finding's answers are data: each can be applied or typed, and says what it is worth."""

import re
import tomllib
import zipfile

import lxml.html
import pandas as pd
import pytest

import valuation
from tests import cases
from valuation.base import limits
from valuation.base.findings import ways
from valuation.base.toml_lines import parts_of, path_of

# Half of each row is left at the end of 2030.
REGISTER = "year,amount,life,Verrekend\n2020,100000,20,25000\n2020,50000,20,\n"
TOML = re.compile(r"\[+[a-z_.]+\]|\w = [\"{\[\dtf]|`|\b[a-z]+[._][a-z_]{4,}\b|\s--[a-z]")


def scenario(folder, register=REGISTER, **changes):
    (folder / "activa.csv").write_text(register, "utf-8")
    settings = {"register": {"file": "activa.csv"}, "assets": []}
    return cases.write(folder / "s.toml", **cases.changed(settings, **changes))


def effects(result):
    return [answer.effect for answer in result.questions[0].answers]


def test_each_answer_has_its_effect(tmp_path, cli):
    path = scenario(tmp_path)
    # As a subsidy, a BAK, additional costs or a disposal. With a blank cell, it is not the amount.
    expected = [-12_500, -12_500, 12_500, -12_500]
    assert effects(valuation.value(valuation.load(path))) == expected
    (question,) = cli("value", path, "--json").json["questions"]
    assert [answer["effect"] for answer in question["answers"]] == expected


def test_a_dataframe_is_read_again_too():
    frame = pd.DataFrame({"year": 2020, "amount": [1e5, 5e4], "life": 20, "Verrekend": [25e3, 0]})
    assert effects(valuation.value(cases.scenario(assets=[]), frame))[0] == -12_500


def test_a_large_register_is_not_read_again(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS_READ_AGAIN", 1)
    assert set(effects(valuation.value(valuation.load(scenario(tmp_path))))) == {None}


def test_the_terminal_gives_a_line_that_can_be_pasted(tmp_path, cli):
    path = scenario(tmp_path)
    out = cli("value", path).out
    assert "as subsidy (lowers the value by EUR 12,500)" in " ".join(out.split())
    table, line = re.search(r"(\[\S+\])[^:]*:\n +(.+)", out).groups()
    path.write_text(f"{path.read_text()}\n{table}\n{line}\n")
    assert cli("value", path, "--json").json["value"] == pytest.approx(62_500)


@pytest.mark.parametrize("name", ["a.b", "100", 'say "x"', '"', "é\t\x1b[2J\u202e", "a\\", ""])
def test_any_name_survives_a_path_and_a_line(name):
    path = path_of("register", "where", name)
    assert parts_of(path) == ["register", "where", name]
    (way,) = ways([valuation.Answer(valuation.Text("Keep"), {path: [name]})])
    ((where, (line,)),) = way.lines
    table = where.arguments["table"]
    assert tomllib.loads(f"{table}\n{line}") == {"register": {"where": {name: [name]}}}
    assert line.isprintable()


def test_an_answer_reaches_a_kavels_own_table(tmp_path):
    (tmp_path / "plan.csv").write_text(
        "Prijspeil 2030\nOmschrijving;Kosten;Startjaar\nA;1000;2031\n"
    )
    own = {"maintenance": {"plan": "plan.csv", "run_off": False, "allowance": 0}}
    register = "year,amount,life,kavel\n2020,100000,20,St. Jan\n"
    given = valuation.load(scenario(tmp_path, register, kavels={"St. Jan": own}))
    result = valuation.value(given)
    (answer,) = next(q for q in result.questions if q.about == "price_year").answers
    # A year's 2% on 1,000, discounted at 6%.
    assert answer.effect == pytest.approx(-20 / 1.06)
    for settings in (given, result.scenario):
        after = valuation.value(settings.with_changes(answer.changes))
        assert after.value - result.value == pytest.approx(-20 / 1.06)


@pytest.mark.parametrize(
    ("register", "changes", "values"),
    [
        ("year,amount,life,kavel\n2020,100,20,A\n2020,300,20,B\n", {}, [50, 150, 200]),
        ("year;amount;life\n2020;1.200;20\n", {}, [600, 0.6]),
        ("year,amount,life\n1-1-20,100,20\n", {}, [50]),
        ("year,Xyz,life\n2020,100,20\n", {}, [50]),
        ("id,year,amount,life\nA,2020,100,20\nB,2020,100,20\nTotaal,,900,\n", {}, [100]),
        ("year,amount,life,kind\n2020,100,20,\n2020,40,20,x\n", {}, [70, None, 30, 30, None, 50]),
        ("year,amount,life,kind\n2010,100,40,\n2020,40,20,start_gaw\n", {}, [20]),
        (REGISTER, {"regulation": {"wacc": {"published": "acm"}}}, [75_000]),
    ],
)
def test_an_answer_removes_its_refusal(tmp_path, register, changes, values):
    given = valuation.load(scenario(tmp_path, register, **changes))
    with pytest.raises(valuation.InputError) as refusal:
        valuation.value(given)
    for (label, changes), value in zip(refusal.value.answers, values, strict=True):
        assert label.to("nl") != label
        if value is not None:  # None: it leads to another refusal.
            assert valuation.value(given.with_changes(changes)).value == pytest.approx(value)
    assert not TOML.search(
        refusal.value.text.for_page().replace("activa.csv", "").partition(":")[2]
    )


@pytest.mark.parametrize(
    ("register", "values"),
    [
        ("year,amount,Termijn\n2020,100,240\n", [50, 100 * 230 / 240]),
        ("year,Aanschafwaarde,Kostprijs,life\n2020,100,300,20\n", [150, 50]),
    ],
)
def test_an_answer_confirms_or_replaces_a_proposal(tmp_path, register, values):
    given = valuation.load(scenario(tmp_path, register))
    (question,) = [q for q in valuation.value(given).questions if q.about.startswith("register.")]
    after = [valuation.value(given.with_changes(changes)).value for _, changes in question.answers]
    assert after == pytest.approx(values)


def test_every_finding_has_its_severity(tmp_path):
    result = valuation.value(valuation.load(scenario(tmp_path, regulation={"tariff_growth": 0.01})))
    assert [each.severity for each in result.warnings] == ["question", "warning"]
    assert {each.severity for each in result.notes} == {"note"}
    assert all(isinstance(each, valuation.Finding) for each in (*result.notes, *result.warnings))


@pytest.mark.parametrize("language", ["nl", "en"])
def test_a_document_holds_no_toml(tmp_path, language):
    register = (
        "id,year,amount,life,category,Verrekend,Subsidie,Restwaarde\n"
        "A,2020,100000,20,Inpandige leidingen,25000,,\nB,2020,50000,20,Iets,,900,700\n"
    )
    path = scenario(
        tmp_path,
        register,
        assets=[{"year": 2021, "amount": 333.333, "life": 0}],
        adjustments=[{"id": "A", "life": 30, "reason": "Inspectie"}],
        regulation={"tariff_growth": 0.01, "index": {2030: 0.02}},
        maintenance={"allowance": 90_000},
        business_case={"subsidy": 100, "replace_every": {"building_pipes": 5}},
        accept={"Iets": "Leidingen", "Niets": "Oud"},
    )
    given = valuation.load(path)
    assert len(valuation.value(given).warnings) > 8
    other = given.with_changes({"regulation.wacc": 0.05})
    results = [valuation.value(given), valuation.compare({"A": given, "B": other})]
    for result in [*results, valuation.business_case(given)]:
        valuation.report(result, tmp_path / "a.html", language)
        page = lxml.html.parse(tmp_path / "a.html")
        words = " ".join(page.xpath("//body//text()[not(ancestor::svg)]"))
        assert TOML.findall(re.sub(r"\w+\.(csv|toml)", "", words)) == []
    valuation.report(results[0], tmp_path / "a.docx", language)
    body = zipfile.ZipFile(tmp_path / "a.docx").read("word/document.xml").decode()
    assert TOML.findall(re.sub(r"<[^>]+>|\w+\.(csv|toml)", " ", body)) == []
