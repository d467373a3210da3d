"""Drafts that differ only in their price need the same runs of the engine, so the tests share them.

A run follows from its settings and lives alone. One verdict shares its runs in the same way.
"""

import pytest

from valuation.studies.checks import bench

_MOST_RUNS = 3000


@pytest.fixture(scope="module", autouse=True)
def shared_runs():
    run, known = bench._run, {}

    def once(settings, lives):
        key = repr((settings, lives))
        known[key] = known.pop(key, None) or run(settings, lives)
        if len(known) > _MOST_RUNS:
            del known[next(iter(known))]
        return known[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bench, "_run", once)
        yield
