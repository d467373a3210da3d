import pytest

from tests.importers.register.files import write_xlsx
from valuation.base.errors import InputError
from valuation.importers.register.read import read_register
from valuation.settings.register import RegisterSettings


@pytest.fixture
def xlsx(tmp_path):
    return lambda sheets, edit=None: write_xlsx(tmp_path / "activa", sheets, edit)


@pytest.fixture
def read(tmp_path):
    """Read a register from text, bytes, a path or a DataFrame."""

    def run(source, **settings):
        if isinstance(source, str | bytes):
            content, source = source, tmp_path / "register.csv"
            source.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_register(source, RegisterSettings(**settings))

    return run


@pytest.fixture
def refusal(read):
    """The message with which a register is refused."""

    def run(source, **settings):
        with pytest.raises(InputError) as error:
            read(source, **settings)
        return str(error.value)

    return run
