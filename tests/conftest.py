import gc
import json
import os
import sys
from dataclasses import dataclass

import pytest
from hypothesis import settings

# Whatever the language of this machine.
os.environ["VALUATION_LANG"] = "en"
# The workers fill the cores, so NumPy's own threads would only spin. This must precede its import.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# openpyxl reads only files that the tests made. With defusedxml it parses them in pure Python.
os.environ["OPENPYXL_DEFUSEDXML"] = "False"
# Each worker and each command that a test starts would otherwise compile the source anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# As the command does: searching for cycles after every 700 objects costs much and finds little.
gc.set_threshold(500_000)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# Slow files start first, so that no worker is still busy with one when the others are done.
SLOW_FILES = (
    "tests/reports/workbook/test_recalculation.py",
    "tests/app/test_in_browser.py",
    "tests/app/test_routes.py",
    "tests/reports/workbook/test_any_day.py",
    "tests/reports/workbook/test_build_up.py",
    "tests/studies/test_study_identities.py",
    "tests/test_docs.py",
    "tests/studies/checks/test_checks.py",
)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="Run each test on its first seed only.")


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        first, later = {}, []
        for item in items:
            seed = item.callspec.params.get("seed") if hasattr(item, "callspec") else None
            if first.setdefault(item.nodeid.partition("[")[0], seed) != seed:
                later.append(item)
        config.hook.pytest_deselected(items=later)
        items[:] = [item for item in items if item not in later]
    rank = {file: at for at, file in enumerate(SLOW_FILES)}
    items.sort(key=lambda item: rank.get(item.nodeid.partition("::")[0], len(rank)))


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    """A single file would stay with one worker, so it runs without any."""
    files = {argument.partition("::")[0] for argument in config.args}
    return 0 if len(files) == 1 and files.pop().endswith(".py") else None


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
