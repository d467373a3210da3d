"""A valuation as plain data, for `--json`."""

import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from valuation.appraisal.adjustments import adjusted
from valuation.appraisal.appraisal import Appraisal
from valuation.appraisal.findings import NO_DEALS
from valuation.appraisal.plan_values import plan_values
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.returns import PARTIES, Method
from valuation.appraisal.tables import schedule, transfer_cost_lines
from valuation.base import limits
from valuation.importers.register_summary import tie_out_records
from valuation.scope.ledger import ledger, line_numbers, retired_rows, subtotals
from valuation.scope.rows import REGISTER
from valuation.scope.scope import STATUS_KEYS, VALUED, Scope

if TYPE_CHECKING:
    import pandas as pd

# Beyond this many, a row that is left out appears by its line number only.
MOST_ROWS_DETAILED = 1000


def records(table: "pd.DataFrame") -> list[dict[str, Any]]:
    """A table's rows, its named index included, with None for what is missing."""
    flat = table.reset_index(drop=not any(table.index.names)).astype(object)
    rows = flat.where(flat.notna(), None).to_dict("records")
    return [{str(name): cell for name, cell in row.items()} for row in rows]


def data(result: Result) -> dict[str, Any]:
    appraisal = appraisal_of(result)
    columns = {name: values.tolist() for name, values in schedule(appraisal).items()}
    return {
        "name": result.scenario.name,
        "kavel": result.kavel,
        "transfer_year": result.transfer_year,
        "transfer_date": result.transfer_date.isoformat(),
        "horizon": result.horizon,
        "value": result.value,
        "gaw": result.gaw,
        "benchmark": result.benchmark,
        "technical_correction": result.technical_correction,
        "functional_correction": result.functional_correction,
        "assurance": result.assurance,
        "ready_to_sign": result.ready_to_sign,
        "still_needed": result.still_needed,
        "build_up": [step._asdict() for step in result.build_up],
        "open_choices": [choice._asdict() for choice in result.open_choices],
        "methods": {key: method_document(method) for key, method in result.methods.items()},
        "absent_methods": {} if "comparison" in result.methods else {"comparison": NO_DEALS},
        "schedule": [
            dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)
        ],
        "transfer_costs": transfer_cost_lines(appraisal),
        "register": _register(appraisal.scope),
        **_adjustments(appraisal),
        **_plan(appraisal),
        "notes": result.notes,
        "warnings": result.warnings,
        "accepted": [
            {"about": q.about, "text": q, "euros": q.euros, "reason": q.reason}
            for q in result.accepted
        ],
    }


def method_document(method: Method, *, cash_flows: bool = True) -> dict[str, Any]:
    parties = {
        party: {
            k: v for k, v in vars(getattr(method, party)).items() if cash_flows or k != "cash_flows"
        }
        for party in PARTIES
    }
    return vars(method) | parties


def _adjustments(appraisal: Appraisal) -> dict[str, Any]:
    def plain(figure: object) -> object:
        return figure.isoformat() if isinstance(figure, datetime.date) else figure

    before, lines = adjusted(appraisal)
    listed = [
        line._asdict()
        | {
            "changes": [
                {"field": f, "old": plain(old), "new": plain(new)} for f, old, new in line.changes
            ]
        }
        for line in lines
    ]
    return {"value_before_adjustments": before, "adjustments": listed}


def _plan(appraisal: Appraisal) -> dict[str, Any]:
    if (values := plan_values(appraisal)) is None:
        return {"maintenance_plan": [], "technical_parts": None}
    names = ("line", "sheet", "code", "description", "kind", "cost", "first_year", "cycle")
    return {
        "maintenance_plan": [
            {name: getattr(line, name) for name in names}
            | {"effect": effect}
            | ({} if line.first_year > limits.FIRST_YEAR else {"first_year": None})
            for line, effect in values.lines
        ],
        "technical_parts": {
            "allowance": values.allowance,
            "expected": values.own_expected,
            "backlog": values.own_backlog,
            "plan_maintenance": values.of_kind("maintenance"),
            "plan_backlog": values.of_kind("backlog"),
        },
    }


def _register(scope: Scope) -> dict[str, Any]:
    lines, retired = subtotals(scope), retired_rows(scope)
    left_out = np.flatnonzero(scope.status != VALUED)
    in_file = left_out[scope.rows.origin[left_out] == REGISTER]
    by_status = {
        STATUS_KEYS[code]: line_numbers(scope, in_file[scope.status[in_file] == code])
        for code in np.flatnonzero(np.bincount(scope.status[in_file]))
    }
    return {
        "rows": len(scope.rows),
        "included": len(scope.rows) - len(left_out),
        "excluded": len(left_out),
        "amount": scope.amount_as_read,
        "included_amount": lines[0].amount,
        "excluded_amount": float(sum(line.amount for line in lines[1:])),
        "reconciliation": [line._asdict() for line in lines],
        "left_out": records(ledger(scope, left_out[:MOST_ROWS_DETAILED])) if len(left_out) else [],
        "left_out_lines": by_status,
        "skipped_lines": records(scope.register.skipped) if scope.register else [],
        "set_aside": [e._asdict() for e in scope.register.set_aside] if scope.register else [],
        "retired": records(ledger(scope, retired[:MOST_ROWS_DETAILED])) if len(retired) else [],
        "tie_out": tie_out_records(scope.register) if scope.register else [],
    }
