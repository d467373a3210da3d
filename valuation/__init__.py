"""Value a Dutch heat network at handover, by the method that Fakton advised in 2023.

The names below, and those of `valuation.wacc`, are the public interface. The modules behind them
are not, and may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from valuation.errors import InputError
from valuation.version import VERSION as __version__

if TYPE_CHECKING:
    from valuation.finance.irr import irr as irr
    from valuation.finance.irr import irr_roots as irr_roots
    from valuation.inputs.scenario import Scenario as Scenario
    from valuation.inputs.scenario import load as load
    from valuation.studies.result import Result as Result
    from valuation.studies.result import value as value

# Each name is imported on first use, so that a command loads only the libraries it needs.
_MODULES = {
    "Result": "studies.result",
    "Scenario": "inputs.scenario",
    "irr": "finance.irr",
    "irr_roots": "finance.irr",
    "load": "inputs.scenario",
    "value": "studies.result",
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
