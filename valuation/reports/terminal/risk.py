"""Sensitivities and simulations in the terminal."""

from valuation.reports import labels
from valuation.reports.terminal.layout import blocks, paragraph, table, wide_table
from valuation.studies.sensitivity import Sensitivity, label
from valuation.studies.simulation import Simulation
from valuation.text import euros, number, percent


def render_tornado(study: Sensitivity) -> str:
    base = study.base.bridge()["value"]
    rows = [
        [label(str(name))]
        + [
            cell
            for end in ("low", "high")
            for cell in (
                labels.step(study.targets[str(name)], row[end]),
                number(row[f"value_{end}"] - base),
            )
        ]
        for name, row in study.table.iterrows()
    ]
    return blocks(
        f"What moves the advised value of {euros(base)}",
        wide_table(["Input", "Low", "Change in\nvalue", "High", "Change in\nvalue"], rows),
        _notes(study),
    )


def render_grid(study: Sensitivity) -> str:
    (first, down), (second, across) = study.targets.items()
    header = [label(first), *(labels.step(across, float(step)) for step in study.table.columns)]
    rows = [
        [labels.step(down, step), *map(number, values)]
        for step, values in zip(study.table.index, study.table.to_numpy(), strict=True)
    ]
    title = f"The advised value in EUR. Down: {label(first)}. Across: {label(second)}."
    return blocks(paragraph(title), wide_table(header, rows), _notes(study))


def _notes(study: Sensitivity) -> str:
    return "\n".join(paragraph(note.about(label(name))) for name, note in study.notes.items())


def render_simulation(simulation: Simulation) -> str:
    value, irr = simulation.summary["value"], simulation.summary["transferee_irr"]
    rows = [
        [
            name,
            number(value[key]),
            number(value[f"{key}_error"]),
            percent(irr[key]),
            percent(irr[f"{key}_error"], 3),
        ]
        for key, name in labels.STATISTICS.items()
    ]
    error = "Sampling\nerror"
    return blocks(
        f"{len(simulation.draws):,} draws, with seed {simulation.seed}",
        table(["", "Value, EUR", error, "Transferee's\nIRR", error], rows),
        paragraph(
            f"If the transferee pays the base case's {euros(simulation.price)}, its chance of"
            f" missing the hurdle rate is {percent(simulation.chance_below_hurdle, 1)} (sampling"
            f" error {percent(simulation.chance_below_hurdle_error, 1)}). A sampling error is one"
            " standard error; four times the draws halve it."
        ),
    )
