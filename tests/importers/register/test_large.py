"""A register beyond the sizes at which the reader samples and the engine groups by hashing."""

import random

import pytest

from tests.importers.register.files import HEADER, left, valued, write_csv

ROWS = 12_000


@pytest.fixture(scope="module")
def rows():
    draw = random.Random(1)
    return [
        [
            f"A{at}",
            "Set",
            "Afleversets",
            draw.randint(2000, 2025),
            at + 1000.25,
            draw.randint(5, 50),
        ]
        for at in draw.sample(range(ROWS), ROWS)
    ]


def test_the_value_is_the_sum_over_its_rows(tmp_path, rows):
    result = valued(write_csv(tmp_path / "activa", [HEADER, *rows]))
    by_hand = sum(left(amount, year, life, 2026) for *_, year, amount, life in rows)
    assert result.value == pytest.approx(by_hand, abs=0.01) and not result.warnings


def test_one_odd_row_far_down_is_found(tmp_path, rows):
    booked = [[*row, left(row[4], row[3], row[5], 2025) + 0.0, None] for row in rows]
    booked[11_001][-2] = 90_000.0
    booked[11_503][-1] = 250_000.0
    header = [*HEADER, "Boekwaarde", "Verrekend"]
    result = valued(write_csv(tmp_path / "activa", [header, *booked, booked[7]]))
    asked = {question.about: question for question in result.questions}
    assert "on 1 of 12,001 rows" in asked["Boekwaarde"] and "line 11003" in asked["Boekwaarde"]
    assert "line 11505 (EUR 250,000)" in asked["Verrekend"]
    assert "line 12002 repeats line 9" in asked["duplicate rows"]
    assert any(f'Repeated ids (1): "{rows[7][0]}" (lines 9, 12002)' in w for w in result.warnings)
