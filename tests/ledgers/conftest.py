import pytest

from tests.ledgers.files import write_xlsx


@pytest.fixture
def xlsx(tmp_path):
    return lambda sheets, edit=None: write_xlsx(tmp_path / "activa", sheets, edit)
