import gc
import json
import os
from dataclasses import dataclass

import pytest
from hypothesis import settings

# Whatever the language of this machine.
os.environ["VALUATION_LANG"] = "en"
# The workers fill the cores, so threads inside a library would only wait for each other.
for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(name, "1")
# openpyxl reads only files that the tests made. With defusedxml it parses them in pure Python.
os.environ["OPENPYXL_DEFUSEDXML"] = "False"
# As the command does: searching for cycles after every 700 objects costs much and finds little.
gc.set_threshold(500_000)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def cli(capsys):
    """Run the `valuation` command in this process."""
    from valuation.cli.app import main

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code, *capsys.readouterr())

    return run
