import pytest

from valuation.base.errors import InputError
from valuation.reading import sizes
from valuation.reading.table import open_table

HEADER = "omschrijving;jaar;bedrag;levensduur\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "cp850", "mac-roman"]
)
def test_encodings(read, encoding):
    register = read((HEADER + "Tracé Coöperatie;2019;5;15\n").encode(encoding))
    assert register.rows["description"][0] == "Tracé Coöperatie"


def test_a_wrong_encoding_is_named(refusal):
    assert "not an encoding" in refusal(HEADER, encoding="klingon")
    assert "not valid utf-8" in refusal((HEADER + "é;2019;5;15").encode("cp1252"), encoding="utf-8")


def test_excels_separator_line(read):
    assert read("sep=;\n" + HEADER + "a;2019;5,5;15").rows["amount"][0] == 5.5


def test_spaces_before_quoted_cells(read):
    rows = read('description, year, amount, life\n"a, b", 2019, "1,250.00", 15\n').rows
    assert (rows["description"][0], rows["amount"][0]) == ("a, b", 1250)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_line_numbers_count_breaks_in_cells(read, end):
    text = "Titel\n\n" + HEADER + '"a\nb";2019;1;15\n\nNoot\nc;2019;2;15\n'
    register = read(text.replace("\n", end))
    assert list(register.rows["line"]) == [4, 8]
    assert list(register.skipped["line"]) == [1, 6, 7]


def test_line_numbers_hold_across_blocks(read):
    lines = ["Noot" if n % 7001 == 0 else f"a;2019;{n};15" for n in range(2, 60_000)]
    rows = read((HEADER + "\n".join(lines)).replace("\n", "\r\n")).rows
    assert len(rows) == 59_998 - 8 and (rows["line"] == rows["amount"]).all()


@pytest.mark.parametrize(
    "rest", ["b;2019;2;15\n", 'b 6";2019;2;15\n', "b;2019;2;15\n" * 60_000], ids=len
)
def test_an_unclosed_quote_swallows_no_rows(refusal, rest):
    assert "line 3: this opens a quote" in refusal(HEADER + 'x;2019;1;15\n"a;2019;1;15\n' + rest)


def test_an_unclosed_quote_in_the_last_column(refusal):
    text = 'jaar;bedrag;levensduur;naam\n2019;1;15;"a\n2019;2;15;b\n'
    assert "line 2: this opens a quote" in refusal(text)


def test_an_inch_sign_is_text(read):
    assert read(HEADER + 'Buis 6";2019;1;15\n').rows["description"][0] == 'Buis 6"'


@pytest.mark.parametrize(
    "text",
    [
        "year,amount,life\n2019,1250,50,15\n2020,10,25,15\n",
        "year,amount,life,id\n2019,1250,50,15,\n2020,10,15,\n2021,10,15,\n",
    ],
)
def test_an_unquoted_decimal_comma_shifts_no_cells(refusal, text):
    assert "line 2: more cells than the header" in refusal(text)


def test_trailing_separators_and_missing_last_cells(read):
    register = read("jaar;bedrag;levensduur;naam\n2019;1;15;a;;\n2019;2;15\n2019;3;15;c\n")
    assert list(register.rows["amount"]) == [1, 2, 3]
    assert "fewer cells than the header: 3" in register.warnings[0]


def test_a_line_with_another_separator_is_no_note(refusal):
    assert "line 3" in refusal(HEADER + "a;2019;1;15\nb,2019,2,15\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (HEADER, "no assets"),
        (HEADER + ";;;\n", "no assets"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        ("<html><table>", "web page"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut off", "damaged"),
    ],
)
def test_what_is_no_register(refusal, content, message):
    assert message in refusal(content)


def test_limits(refusal, tmp_path):
    assert "5,000,001 rows" in refusal(HEADER + "\n" * (sizes.MAX_ROWS + 1))
    assert "the limit is 1,000" in refusal(HEADER.strip() + ";" * 2000)
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(sizes.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="the limit is 500,000,000"):
        open_table(tmp_path / "huge.csv")


def table_in(tmp_path, content, **settings):
    (tmp_path / "a.txt").write_bytes(content)
    return open_table(tmp_path / "a.txt", lambda cells: "bedrag" in cells, **settings)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_a_printed_list_with_frames_and_pages(tmp_path, encoding):
    def page(number, *rows):
        rule, title = "-" * 32, f"21.12.2026   Verzonnen lijst   {number}"
        return [title, rule, "|nr |naam      |jaar|bedrag    |", f"|{rule[2:]}|", *rows, rule]

    lines = page(1, '|1  |"Tracé    |2019| 1.000,50 |', "|2  |put a|b   |2020|    20,00-|")
    lines += page(2, "|3  |set; 1,5  |2021|     3,00 |", "|*  |          |    |   983,50 |")
    lines[7] = "\f" + lines[7]
    table = table_in(tmp_path, "\r\n".join(lines).encode(encoding))
    assert {table.lines[at]: table.row(at) for at in range(len(table)) if any(table.row(at))} == {
        5: ["1", '"Tracé', "2019", "1.000,50"],
        6: ["2", "put a|b", "2020", "20,00-"],
        10: ["nr", "naam", "jaar", "bedrag"],
        12: ["3", "set; 1,5", "2021", "3,00"],
        13: ["*", "", "", "983,50"],
    }
    assert len(table.short) == len(table.overlong) == 0


def test_a_guessed_encoding_that_garbles_a_name_is_said(tmp_path):
    content = (HEADER + "Tracé Coöperatie;2019;5;15\nŁódź B.V.;2019;5;15").encode("cp1250")
    (remark,) = table_in(tmp_path, content).findings
    assert "cp1252" in remark and '"£ódŸ B.V."' in remark.nl
    assert table_in(tmp_path, content, encoding="cp1250").findings == ()
    assert table_in(tmp_path, content.partition(b"\n\xa3")[0]).findings == ()
