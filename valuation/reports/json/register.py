"""How a register was understood, as plain data."""

from typing import Any

from valuation.importers.register_reading import RegisterReading


def data(reading: RegisterReading) -> dict[str, Any]:
    return reading.summary
