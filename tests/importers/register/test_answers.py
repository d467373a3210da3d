"""Each answer that a question offers can be applied, and gives the value worked out by hand."""

import pickle
from datetime import date

import pytest

import valuation
from tests.importers.register.files import VALUE, network, valued, write_csv, write_xlsx

# What the second row, "Leiding fase 2", is worth at the end of 2026.
SECOND = 680_000


def answered(result, label):
    (answer,) = [a for q in result.questions for a in q.answers if a.label == label]
    assert answer.label.to("nl") != label
    after = valuation.value(result.scenario.with_changes(answer.changes))
    assert answer.effect == pytest.approx(after.value - result.value, abs=1e-5)
    return after


@pytest.mark.parametrize(
    ("columns", "label", "change"),
    [
        ({"Verrekend": [250_000]}, 'Read column "Verrekend" as subsidy', -162_500),
        ({"Verrekend": [250_000]}, 'Read column "Verrekend" as BAK', -162_500),
        ({"Verrekend": [250_000]}, 'Read column "Verrekend" as additional costs', 162_500),
        ({"": [250_000]}, "Read column G as subsidy", -162_500),
        ({"Weg": [None, date(2024, 1, 9)]}, 'Read column "Weg" as date of retirement', -SECOND),
        (
            {"Notitie": [None, "gesloopt i.v.m. weg"]},
            'Rows that say "gesloopt i.v.m. weg" are sold or demolished',
            -SECOND,
        ),
        (
            {"Notitie": [None, "nog in aanbouw"]},
            'Rows that say "nog in aanbouw" are under construction',
            -SECOND,
        ),
        ({"Status": ["Actief", "9", *["Actief"] * 4]}, '"9" means sold or demolished', -SECOND),
        ({"Status": ["Actief", "n.b", *["Actief"] * 4]}, '"n.b" means in service', 0),
        (
            {"Eigenaar_v._net": ["Wij", "Zij", *["Wij"] * 4]},
            'Value only the rows with "Wij" in column "Eigenaar v. net"',
            -SECOND,
        ),
        # 14 of its 40 years have passed, and this part no longer depreciates.
        ({"Restwaarde": [100_000]}, "Keep the residual values in the GAW", 35_000),
    ],
)
def test_an_answer_settles_its_question(tmp_path, columns, label, change):
    before = valued(write_xlsx(tmp_path / "activa", network(**columns)))
    after = answered(before, label)
    assert (before.value, after.value) == pytest.approx((VALUE, VALUE + change))
    assert not after.questions


def test_an_answer_gives_the_unit(tmp_path):
    before = valued(write_csv(tmp_path / "activa", [["Bedragen in k?"], *network()]))
    assert answered(before, "The amounts are in thousands").value == pytest.approx(1000 * VALUE)


def test_an_answer_reads_a_hidden_sheet_instead(tmp_path):
    def hide(book):
        book["Oud"].sheet_state = "hidden"

    path = write_xlsx(tmp_path / "activa", {"Activa": network(), "Oud": network()[:2]}, hide)
    assert answered(valued(path), 'Read only sheet "Oud"').value == pytest.approx(1_560_000)


def test_answers_stay_with_their_question_and_are_in_the_json(cli, tmp_path):
    path = write_xlsx(tmp_path / "activa", network(Verrekend=[250_000]))
    (question,) = valued(path).questions
    assert (
        pickle.loads(pickle.dumps(question.concerning("Noord"))).answers == question.answers != ()
    )
    (listed,) = cli("register", path, "--json").json["questions"]
    assert listed["answers"][0] == {
        "label": 'Read column "Verrekend" as subsidy',
        "changes": {"register.columns.subsidy": "Verrekend"},
        "effect": None,
    }


def test_no_answer_puts_remarks_in_the_place_of_the_statuses(tmp_path):
    statuses = ["verkocht", *["in gebruik"] * 5]
    result = valued(
        write_csv(tmp_path / "activa", network(Status=statuses, Notitie=[None, "gesloopt"]))
    )
    (question,) = [q for q in result.questions if q.about == "Notitie"]
    assert not [a for a in question.answers if "register.columns.status" in a.changes]
