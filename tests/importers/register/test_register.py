import re
from datetime import date

import numpy as np
import pandas as pd
import pytest

from valuation.base.errors import InputError
from valuation.importers.columns.units import scale_in_note
from valuation.importers.register.headers import understand
from valuation.settings.categories import CATEGORIES, KINDS, recognise_category, recognise_kind
from valuation.settings.register import RegisterSettings

HEADER = "Omschrijving;Jaar;Bedrag;Levensduur\n"
TWO = HEADER + "a;2019;100;15\nb;2020;250;15\n"


def amounts(register):
    return list(register.rows["amount"])


@pytest.mark.parametrize(
    "header",
    ["Boekwaarde", "Resterende levensduur", "Restlooptijd (mnd)", "Bedrag afschrijving",
     "Einddatum", "Afschrijvingspercentage", "Amount (USD)", "Bedrag incl. btw", "Boekjaar"],
)  # fmt: skip
def test_headers_that_only_resemble_a_field(header):
    assert understand(header).field not in ("year", "amount", "life", "retired")


def test_a_book_value_or_remaining_life_is_not_taken(refusal):
    assert "A book value is not the amount" in refusal("Jaar;Boekwaarde;Levensduur\n2019;1;15")
    assert "A remaining life is not" in refusal("Jaar;Bedrag;Resterende levensduur\n2019;1;15")
    assert "no column for the life" in refusal(";;Resterende\nJaar;Bedrag;Levensduur\n2019;1;15")


def test_two_amount_columns_need_a_choice(read, refusal):
    text = "Jaar;Bedrag;Aanschafwaarde;Levensduur\n2019;1;2;15"
    assert 'amount = "Aanschafwaarde"' in (asked := read(text).warnings[0])
    assert asked.severity == "question" and 'amount = "Bedrag"' in asked
    assert amounts(read(text, columns={"amount": "aanschafwaarde"})) == [2]
    assert amounts(read(text, columns={"amount": "column B"})) == [1]
    assert 'Did you mean "Bedrag"' in refusal(text, columns={"amount": "Bedrg"})


def test_two_date_columns_may_agree(read):
    text = "Jaar;Activeringsdatum;Bedrag;Levensduur\n2019;1-2-{};1;15"
    assert read(text.format(2019)).rows["year"][0] == 2019
    (question,) = read(text.format(2020)).warnings
    assert 'year = "Activeringsdatum"' in question and 'year = "Jaar"' in question


def test_a_number_with_two_readings(read, refusal):
    text = HEADER + "a;2019;16.000;1.5\n"
    assert "16000 with a decimal comma, or 16 with a decimal point" in refusal(text)
    assert read(text, decimal=",").rows.loc[0, ["amount", "life"]].tolist() == [16000, 1.5]
    assert amounts(read(text, decimal=".")) == [16]
    assert amounts(read(text.replace("1.5", "1,5"))) == [16000]
    assert "ambiguous" in refusal(text + "b;2019;184500.50;15")
    english = read(text + "b;2019;184,500.50;15")
    assert amounts(english)[0] == 16 and "three decimals" in english.warnings[0]
    assert read(HEADER + "a;2019;16;8.333").rows["life"][0] == 8.333


def test_units(read, refusal):
    under = read("Jaar;Bedrag;Levensduur\n;x € 1.000;maanden\n2019;1,5;180")
    assert under.rows.loc[0, ["amount", "life"]].tolist() == [1500, 15]
    assert list(read(HEADER + "a;2019;1;18 mnd\nb;2019;1;18 jaar").rows["life"]) == [1.5, 18]
    footnote = read(TWO + "Bedragen in duizenden euro's")
    assert amounts(footnote) == [100_000, 250_000] and "multiplied by 1,000" in footnote.warnings[0]
    conflict = "Bedragen x € 1.000\nJaar;Bedrag (€);Levensduur\n2019;2;15"
    assert re.search(r"amount_unit = 1000\.\n.*amount_unit = 1\.", refusal(conflict))
    assert amounts(read(conflict, amount_unit=1)) == [2]


@pytest.mark.parametrize(
    "note",
    ["Bedragen vanaf € 1.000", "Bedragen in euro", "Omzet 5 mln euro", "Project 2 x 1000 woningen",
     "Bedragen > € 1.000", "Bedragen in euro, drempel € 1.000", "Bedragen afgerond op € 1.000",
     "Bedragen in euro; kostenplaats 1000", "Bedragen in euro, omzet 5 mln"],
)  # fmt: skip
def test_notes_that_give_no_scale(note):
    assert scale_in_note(note) is None


@pytest.mark.parametrize(
    ("note", "scale"),
    [("Activastaat 2025 (× € 1.000)", 1e3), ("Amounts in EUR '000", 1e3), ("x1000", 1e3),
     ("Vaste activa in k€", 1e3), ("Bedragen * 1.000", 1e3), ("Bedragen x € 1.000.000", 1e6),
     ("In miljoenen euro's, tenzij anders vermeld", 1e6)],
)  # fmt: skip
def test_notes_that_give_a_scale(note, scale):
    assert scale_in_note(note) == scale


def test_lives_that_look_like_months(read):
    text = HEADER + "a;2019;1;180\nb;2019;1;240"
    (question,) = read(text).warnings
    assert "read as months" in question and 'life_unit = "years"' in question
    assert list(read(text, life_unit="months").rows["life"]) == [15, 20]
    assert not read(HEADER + "a;2019;1;120\nb;2019;1;47,5\nc;2019;1;0").warnings


def test_two_digit_years(read, refusal):
    text = HEADER + "a;3-mrt-85;1;45\nb;01-02-21;1;15"
    assert "two_digit_years_from" in refusal(text)
    assert list(read(text, two_digit_years_from=1950).rows["year"]) == [1985, 2021]


def test_retirement_dates(read, refusal):
    header = "Jaar;Bedrag;Levensduur;Desinvesteringsdatum\n"
    cells = ["1-7-2030", "", "31-12-9999", "00.00.0000", "-", "1900-01-01", "0", "n.v.t."]
    register = read(header + "".join(f"2019;{n};15;{cell}\n" for n, cell in enumerate(cells)))
    assert list(register.rows["retired"]) == [2030] + [0] * 7
    assert "no earlier than" in refusal(header + "2019;1;15;2018")
    assert '"later"' in refusal(header + "2019;1;15;later")
    assert list(read(header + "2019;1;15;ja\n2019;2;15;nee").rows["retired"]) == [2019, 0]
    assert "expected a year" in refusal(header + "31-12-9999;1;15;")


@pytest.mark.parametrize(
    "total",
    ["Totaal;;350;", "Totaal;;350;30", ";Totaal;350;", ";;350;", "Totaal 2020;2020;250;",
     "Grand total;;350,00;", "Totaal leidingen;;350;15", "Totaal;2020;350;30"],
)  # fmt: skip
def test_a_total_that_matches_is_skipped(read, total):
    register = read(TWO + total)
    assert amounts(register) == [100, 250]
    assert list(register.skipped["reason"]) == ["total that matches its rows"]


def test_a_total_on_top_and_totals_by_group(read):
    text = HEADER + "Totaal;;7;\na;2019;1;15\nb;2020;2;15\nc;2019;4;15\n\nTotaal 2019;;5;"
    assert amounts(read(text)) == [1, 2, 4]


def test_a_total_may_deduct_contributions(read):
    text = "Soort;Jaar;Bedrag;Levensduur\n;2019;100;15\nSubsidie;2019;30;15\nTotaal;;70;"
    assert list(read(text).rows["kind"]) == ["investment", "subsidy"]


@pytest.mark.parametrize("total", ["351", "0"])
def test_a_total_that_does_not_match(read, refusal, total):
    text = TWO + f"Totaal;;{total};"
    assert f"total is EUR {total}.00, but its rows add up to EUR 350.00" in refusal(text)
    accepted = read(text, check_totals=False)
    assert amounts(accepted) == [100, 250] and "line 4" in accepted.warnings[0]


def test_an_asset_named_like_a_total_is_never_dropped(read, refusal):
    assert amounts(read(TWO + "Totaal renovatie;2021;350;15")) == [100, 250, 350]
    assert "expected a year" in refusal(TWO + "Totaal renovatie;;250;15", check_totals=False)


def test_the_first_twenty_bad_cells_are_reported_together(refusal):
    message = refusal(HEADER + "a;20l9;x;-1\n" * 10)
    assert 'line 2, column "Jaar": "20l9"' in message and 'column "Levensduur": "-1"' in message
    assert message.count("\n  line") == 20 and "and 10 more" in message


def test_repeated_ids_and_duplicate_rows(read):
    rows = ["0123456789ab;2019;5;15", "0123456789ac;2019;5;15", ";2019;1;15", ";2019;2;15"]
    text = "id;jaar;bedrag;levensduur\n" + "\n".join(rows) + "\n"
    assert not read(text).warnings
    ids, copies = read(text + rows[0]).warnings
    assert '"0123456789ab" (lines 2, 6)' in ids and "line 6 repeats line 2" in copies
    assert len(read(text + "0123456789ab;2020;5;15").warnings) == 1
    assert "line 4 repeats line 2" in read(TWO + "a;2019;100;15\nc;2019;100;15").warnings[0]


def test_every_key_and_label_is_recognised():
    for names, recognise in ((CATEGORIES, recognise_category), (KINDS, recognise_kind)):
        for key, label in names.items():
            assert {recognise(name) for name in (key, label, label.nl.upper())} == {key}


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("primair trace", "primary_pipes"), ("0210 Afleversets", "delivery_set"),
        ("A. De warmtebron", "source"), ("iv. HWC - Hulpwarmtecentrale", "peak_plant"),
        ("Hoofddistributienet (behalve transportnetten)", "main_distribution"),
        ("Inpandige distributie (bij individuele levering in MGW-complexen)", "building_pipes"),
        ("Inpandige distributie (bij doorlevering centraal geleverde blokverwarming)",
         "building_pass_through"),
        ("Warmtenet", None), ("Transportleiding", None), ("Overige leidingen", None),
        ("Bronnet", None), ("Geen warmtebron", None), ("", None),
    ],
)  # fmt: skip
def test_category_names(name, key):
    assert recognise_category(name) == key


def test_own_names_for_categories_and_kinds(read, refusal):
    text = "Categorie;Soort;Jaar;Bedrag\nSOFTWARE;SDE;2019;1\nPompen;;2019;2\npompen;;2019;3"
    assert "The setting register.kinds" in refusal(text)
    rows = read(text, categories={"Software": "Overig"}, kinds={"sde": "subsidy"}).rows
    assert list(rows["category"]) == ["other", "Pompen", "Pompen"]
    assert list(rows["kind"]) == ["subsidy", "investment", "investment"]
    with pytest.raises(InputError, match='Did you mean "other"'):
        RegisterSettings(categories={"Software": "othr"})


def test_a_contribution_kept_as_a_category(read):
    register = read("Categorie;Jaar;Bedrag;Levensduur\nSubsidies;2019;1;15")
    assert register.rows["kind"][0] == "subsidy" and "kind subsidy" in register.warnings[0]


@pytest.mark.parametrize(
    ("header", "cell", "warning"),
    [("Xyz", "Warmtebron", "category"), ("Post", "BAK", "kind"), ("D/C", "C", "sign"),
     ("Einde gebruik", "2025", "retired"), ("Valuta", "USD", "currency")],
)  # fmt: skip
def test_an_ignored_column_that_may_matter(read, header, cell, warning):
    assert warning in read(f"Jaar;Bedrag;Levensduur;{header}\n2019;1;15;{cell}").warnings[0]


def test_rows_that_may_have_been_meant_otherwise(read):
    header = "Id;Omschrijving;Categorie;Jaar;Bedrag;Levensduur\n1;a;Warmtebron;2019;1;15\n"
    assert "no category, the first on line 3" in read(header + "2;b;;2019;1;15").warnings[0]
    assert "were skipped: 3" in read(header + "2;b;Grond;;;").warnings[0]
    assert "starts on line: 1" in read("Jaar;Bedrag\n2019;5\n" + header).warnings[0]


def test_a_second_header_with_another_unit_is_no_repeat(refusal):
    assert "line 3" in refusal("Jaar;Bedrag (k€);Levensduur\n2019;1;15\nJaar;Bedrag;Levensduur\n")


def test_a_heading_holds_from_its_line_on(read):
    assert list(read(TWO + "Warmtebron\nc;2019;1;15").rows["category"]) == ["", "", "source"]


def test_a_dataframe_gets_the_same_reading_and_stays_as_it_is(read, refusal):
    frame = pd.DataFrame(
        {
            "Activeringsdatum": [pd.Timestamp("2019-02-01 10:00"), date(2020, 1, 1), None],
            "Bedrag": [16.125, "1.250,50", 1266.625],
            "Levensduur (mnd)": [100 / 3, np.nan, np.nan],
            "Kavel": pd.Categorical(["Noord", "NOORD", None]),
        },
        index=pd.Index(["007", "008", "Totaal"], name="Activanummer"),
    )
    before = frame.copy(deep=True)
    rows = read(frame).rows
    assert rows[["line", "id", "kavel", "year", "amount"]].to_numpy().tolist() == [
        [1, "007", "Noord", 2019, 16.125],
        [2, "008", "Noord", 2020, 1250.5],
    ]
    assert rows["life"][0] == 100 / 3 / 12 and np.isnan(rows["life"][1])
    pd.testing.assert_frame_equal(frame, before)
    assert 'line 1, column "amount": "inf"' in refusal(
        pd.DataFrame({"year": [2019], "amount": [np.inf], "life": [1]})
    )
    assert "no column" in refusal(pd.DataFrame())
    assert "no assets" in refusal(pd.DataFrame(columns=["year", "amount", "life"]))
