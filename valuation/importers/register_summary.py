"""How a register was understood, as plain data: what `valuation register` shows."""

from typing import TYPE_CHECKING, Any

from valuation.settings.categories import CATEGORIES

if TYPE_CHECKING:
    from valuation.importers.register.model import Fate, Register


def tie_out_records(register: "Register") -> list[dict[str, Any]]:
    return [
        vars(found)
        | {
            "column": str(found.column),
            "day": found.day.isoformat(),
            "largest": [r._asdict() for r in found.largest],
        }
        for found in register.tie_outs
    ]


def summarise(register: "Register") -> dict[str, Any]:
    """Amounts are in euros, with the file's own signs. Columns have the names that settings use."""
    layout, rows, skipped = register.layout, register.rows, register.skipped
    handed_over = {key: key not in register.outside for key in CATEGORIES}

    def by(field: str) -> list[dict[str, Any]]:
        groups = rows.groupby(field, observed=True)["amount"].agg(["size", "sum"])
        return [
            {field: name, "rows": count, "amount": amount}
            for name, count, amount in groups.itertuples(name=None)
        ]

    order = {name: at for at, name in enumerate(handed_over)}
    categories = [
        group
        | {
            "names": list(
                dict.fromkeys(
                    name
                    for each in register.layouts
                    for name in each.category_names.get(group["category"], [])
                )
            ),
            "handed_over": handed_over.get(group["category"]),
        }
        for group in sorted(by("category"), key=lambda g: order.get(g["category"], len(order)))
    ]
    return {
        "file": register.name,
        "sha256": register.source and register.source.sha256,
        "encoding": layout.encoding,
        "separator": layout.separator,
        "sheet": layout.sheet,
        "header_line": layout.header_line,
        "columns": {field: str(name) for field, name in layout.columns.items()},
        "ignored_columns": [str(fate.name) for fate in layout.fates if not fate.field],
        "column_fates": [
            _record(fate) | {"sheet": each.sheet}
            for each in register.layouts
            for fate in each.fates
        ],
        "sheets": [*map(_record, register.sheets)],
        "hidden_rows": sum(each.hidden_rows for each in register.layouts),
        "tie_out": tie_out_records(register),
        "set_aside": [each._asdict() for each in register.set_aside],
        "parts": [group for group in by("part") if group["part"]],
        "decimal": layout.decimal,
        "amount_unit": layout.amount_unit,
        "life_unit": layout.life_unit,
        "lines": sum(each.lines for each in register.layouts),
        "rows": len(rows),
        "amount": float(rows["amount"].sum()),
        "years": [int(rows["year"].min()), int(rows["year"].max())],
        "lives": [float(rows["life"].min()), float(rows["life"].max())],
        "rows_without_life": int(rows["life"].isna().sum()),
        "rows_retired": int((rows["retired"] > 0).sum()),
        "categories": categories,
        "kinds": by("kind"),
        "kavels": by("kavel"),
        "skipped": skipped.to_dict("records"),
        "warnings": register.warnings,
    }


def _record(fate: "Fate") -> dict[str, str]:
    return {"name": str(fate.name), "field": fate.field, "reason": fate.reason, "rule": fate.rule}
