"""Value a Dutch heat network at handover, by the method that Fakton advised in 2023.

The names below, and those of `valuation.wacc`, are the public interface. The modules behind them
are not, and may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from valuation.base.errors import InputError
from valuation.version import VERSION as __version__

if TYPE_CHECKING:
    from valuation import wacc as wacc
    from valuation.appraisal.build_up import Step as Step
    from valuation.appraisal.kavels import kavels as kavels
    from valuation.appraisal.open_choices import OpenChoice as OpenChoice
    from valuation.appraisal.result import Result as Result
    from valuation.appraisal.result import value as value
    from valuation.appraisal.returns import Method as Method
    from valuation.appraisal.returns import Party as Party
    from valuation.appraisal.start_gaw import start_gaw as start_gaw
    from valuation.base.errors import Problem as Problem
    from valuation.base.findings import Answer as Answer
    from valuation.base.findings import Finding as Finding
    from valuation.base.findings import Question as Question
    from valuation.base.messages import Text as Text
    from valuation.finance.irr import irr as irr
    from valuation.finance.irr import irr_roots as irr_roots
    from valuation.importers.register_reading import RegisterReading as RegisterReading
    from valuation.importers.register_reading import read_register as read_register
    from valuation.reports.dossier.verify import FigureDifference as FigureDifference
    from valuation.reports.dossier.verify import FileChange as FileChange
    from valuation.reports.dossier.verify import Verification as Verification
    from valuation.reports.dossier.verify import verify as verify
    from valuation.reports.files import figures as figures
    from valuation.reports.files import report as report
    from valuation.settings.rules import Rules as Rules
    from valuation.settings.rules import load_rules as load_rules
    from valuation.settings.scenario import Scenario as Scenario
    from valuation.settings.scenario import load as load
    from valuation.studies.business_case.business_case import business_case as business_case
    from valuation.studies.business_case.funding_gap import FundingGap as FundingGap
    from valuation.studies.business_case.result import BusinessCase as BusinessCase
    from valuation.studies.checks.counterexample import Counterexample as Counterexample
    from valuation.studies.checks.fixes import Fix as Fix
    from valuation.studies.checks.review import check_methods as check_methods
    from valuation.studies.checks.verdict import CheckResult as CheckResult
    from valuation.studies.checks.verdict import Verdict as Verdict
    from valuation.studies.checks.verdict import check as check
    from valuation.studies.comparison import ScenarioComparison as ScenarioComparison
    from valuation.studies.comparison import compare as compare
    from valuation.studies.risk.curve import curve as curve
    from valuation.studies.risk.sensitivity import sensitivity as sensitivity
    from valuation.studies.risk.sensitivity import sensitivity_grid as sensitivity_grid
    from valuation.studies.risk.simulation import Simulation as Simulation
    from valuation.studies.risk.simulation import simulate as simulate

# Each name is imported on first use, so that a command loads only the libraries it needs.
_NAMES = {
    "appraisal.build_up": "Step",
    "appraisal.kavels": "kavels",
    "appraisal.open_choices": "OpenChoice",
    "appraisal.result": "Result value",
    "appraisal.returns": "Method Party",
    "appraisal.start_gaw": "start_gaw",
    "base.errors": "Problem",
    "base.findings": "Answer Finding Question",
    "base.messages": "Text",
    "finance.irr": "irr irr_roots",
    "importers.register_reading": "RegisterReading read_register",
    "reports.dossier.verify": "FigureDifference FileChange Verification verify",
    "reports.files": "figures report",
    "settings.rules": "Rules load_rules",
    "settings.scenario": "Scenario load",
    "studies.business_case.business_case": "business_case",
    "studies.business_case.funding_gap": "FundingGap",
    "studies.business_case.result": "BusinessCase",
    "studies.checks.counterexample": "Counterexample",
    "studies.checks.fixes": "Fix",
    "studies.checks.review": "check_methods",
    "studies.checks.verdict": "CheckResult Verdict check",
    "studies.comparison": "ScenarioComparison compare",
    "studies.risk.curve": "curve",
    "studies.risk.sensitivity": "sensitivity sensitivity_grid",
    "studies.risk.simulation": "Simulation simulate",
}
_MODULES = {name: module for module, names in _NAMES.items() for name in names.split()}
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
