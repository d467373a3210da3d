"""Opening the register that a scenario names."""

from typing import TYPE_CHECKING

from valuation.inputs.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

    from valuation.inputs.register.model import Register


def open_register(scenario: Scenario, frame: "pd.DataFrame | None" = None) -> "Register | None":
    """Read the scenario's register file, or the DataFrame given in its place."""
    file = scenario.register.file if scenario.register else None
    source = file if frame is None else frame
    if source is None:
        return None
    from valuation.inputs.register.read import read_register

    return read_register(source, scenario.register)
