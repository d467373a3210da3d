"""A register as it was understood, as users get it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from valuation.base.errors import InputError
from valuation.base.findings import Finding, Question, questions_among, still_open
from valuation.base.messages import Text, euros
from valuation.importers.opening import context_of
from valuation.importers.register import read
from valuation.importers.register_summary import summarise
from valuation.settings.index import setting
from valuation.settings.register import RegisterSettings
from valuation.settings.regulated import findings_in
from valuation.settings.scenario import Scenario, load

if TYPE_CHECKING:
    import pandas as pd

    from valuation.importers.register.model import Register

_COLUMNS = [
    *("line", "sheet", "id", "description", "kavel", "category", "kind"),
    *("year", "amount", "life", "retired", "part"),
]


@dataclass(frozen=True, eq=False, repr=False)
class RegisterReading:
    """How a register was understood, before any scenario selects from it.

    Attributes:
        warnings: What deserves a second look, the open questions included. Without a valuation,
            their answers have no `effect`.
    """

    warnings: tuple[Finding, ...]
    _register: "Register" = field(repr=False)

    @property
    def questions(self) -> tuple[Question, ...]:
        """The warnings that could change a value, and that nothing has settled yet."""
        return questions_among(self.warnings)

    @cached_property
    def rows(self) -> "pd.DataFrame":
        """Each asset with its line. Amounts are euros with the file's own sign; lives are years."""
        rows = self._register.rows[_COLUMNS]
        return rows.assign(retired=rows["retired"].astype("Int64").mask(rows["retired"] == 0))

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The columns, units, totals and skipped lines, under the keys of the command's JSON."""
        return summarise(self._register)

    def __repr__(self) -> str:
        rows = self._register.rows
        return f"<RegisterReading: {len(rows)} rows, {euros(rows['amount'].sum(), 2)}>"

    def _repr_html_(self) -> str:
        from valuation.reports.jobs import in_notebook

        return in_notebook("register", self)


def read_register(
    path: "str | PathLike[str] | Scenario | pd.DataFrame", **settings: object
) -> RegisterReading:
    """Read a register without valuing it, to see how it is understood.

    Args:
        path: A register's file, a DataFrame, or a scenario (or its file) that names a register.
        settings: Keys of a scenario's `[register]` table, such as `sheet="Activa"`. They go before
            the scenario's own; a table such as `columns` adds to it.

    Raises:
        InputError: The register cannot be read. `answers` has the settings that would help.
    """
    source: Any = path
    if isinstance(path, str | PathLike) and Path(path).suffix.lower() == ".toml":
        source = load(path)
    scenario = source if isinstance(source, Scenario) else None
    own = (scenario and scenario.register) or RegisterSettings()
    if scenario and (source := own.file) is None:
        refusal = InputError(Text("this scenario has no {key}.", key=setting("register.file")))
        raise refusal.at(file=path) if isinstance(path, str | PathLike) else refusal
    for key, given in settings.items():
        if isinstance(given, dict) and isinstance(earlier := getattr(own, key, None), dict):
            settings[key] = earlier | given
    context = context_of(scenario) if scenario else None
    register = read.read_register(source, own.model_copy(update=settings), context)
    found = [*(findings_in(scenario) if scenario else ()), *register.warnings]
    warnings = still_open(found, scenario.accept if scenario else {})
    return RegisterReading(warnings, replace(register, warnings=warnings))


def register_behind(reading: "RegisterReading | Register") -> "Register":
    """Give the workings, for the reports. Not part of the public interface."""
    return reading._register if isinstance(reading, RegisterReading) else reading
