"""The GAW's movements as plain data, for `--json`."""

from typing import Any

from valuation.appraisal.movements import Movements
from valuation.reports.json.value import records


def data(movements: Movements) -> dict[str, Any]:
    return {
        "roll_forward": records(movements.gaw),
        "transfer_date": movements.result.transfer_date.isoformat(),
        "gaw": movements.result.gaw,
        "transfer_costs": movements.costs,
        "warnings": movements.result.warnings,
    }
