"""Value a Dutch heat network at handover, by the method that Fakton advised in 2023.

The names below, and those of `valuation.wacc`, are the public interface. The modules behind them
are not, and may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from valuation.base.errors import InputError
from valuation.version import VERSION as __version__

if TYPE_CHECKING:
    from valuation.appraisal.kavels import kavels as kavels
    from valuation.appraisal.result import Result as Result
    from valuation.appraisal.result import value as value
    from valuation.appraisal.start_gaw import start_gaw as start_gaw
    from valuation.finance.irr import irr as irr
    from valuation.finance.irr import irr_roots as irr_roots
    from valuation.reports.files import figures as figures
    from valuation.reports.files import report as report
    from valuation.settings.rules import Rules as Rules
    from valuation.settings.rules import load_rules as load_rules
    from valuation.settings.scenario import Scenario as Scenario
    from valuation.settings.scenario import load as load
    from valuation.studies.business_case.business_case import business_case as business_case
    from valuation.studies.checks.overview import check_methods as check_methods
    from valuation.studies.checks.verdict import check as check
    from valuation.studies.comparison import compare as compare
    from valuation.studies.risk.curve import curve as curve
    from valuation.studies.risk.sensitivity import sensitivity as sensitivity
    from valuation.studies.risk.sensitivity import sensitivity_grid as sensitivity_grid
    from valuation.studies.risk.simulation import simulate as simulate

# Each name is imported on first use, so that a command loads only the libraries it needs.
_MODULES = {
    "Result": "appraisal.result",
    "Rules": "settings.rules",
    "Scenario": "settings.scenario",
    "business_case": "studies.business_case.business_case",
    "check": "studies.checks.verdict",
    "check_methods": "studies.checks.overview",
    "compare": "studies.comparison",
    "curve": "studies.risk.curve",
    "figures": "reports.files",
    "irr": "finance.irr",
    "irr_roots": "finance.irr",
    "kavels": "appraisal.kavels",
    "load": "settings.scenario",
    "load_rules": "settings.rules",
    "report": "reports.files",
    "sensitivity": "studies.risk.sensitivity",
    "sensitivity_grid": "studies.risk.sensitivity",
    "simulate": "studies.risk.simulation",
    "start_gaw": "appraisal.start_gaw",
    "value": "appraisal.result",
}
__all__ = ["InputError", "__version__"]
__all__ += list(_MODULES)


def __dir__() -> list[str]:
    return sorted(__all__)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "wacc":
            return importlib.import_module("valuation.wacc")
        if name not in _MODULES:
            raise AttributeError(f"module 'valuation' has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(f"valuation.{_MODULES[name]}"), name)
        return globals()[name]
