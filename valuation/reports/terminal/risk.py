"""Sensitivities and simulations in the terminal."""

from valuation.messages import euros, percent
from valuation.reports import labels
from valuation.reports.terminal.layout import blocks, paragraph, table, wide_table
from valuation.studies.risk.sensitivity import Sensitivity, label
from valuation.studies.risk.simulation import Simulation


def render_tornado(study: Sensitivity) -> str:
    base = study.base.bridge()["value"]
    return blocks(
        f"What moves the advised value of {euros(base)}, at the end of"
        f" {study.base.scenario.transfer_year}",
        wide_table(
            ["Input", "Low", "Change in\nvalue", "High", "Change in\nvalue"],
            labels.tornado_rows(study),
        ),
        _notes(study),
    )


def render_grid(study: Sensitivity) -> str:
    first, second = study.targets
    header, *rows = labels.grid_rows(study)
    title = f"The advised value in EUR. Down: {label(first)}. Across: {label(second)}."
    return blocks(paragraph(title), wide_table(header, rows), _notes(study))


def _notes(study: Sensitivity) -> str:
    return "\n".join(paragraph(f"{name}: {remark}") for name, remark in study.remarks.items())


def render_simulation(simulation: Simulation) -> str:
    error = "Sampling\nerror"
    price, by_year = f"the base case's {euros(simulation.price)}", simulation.price_by_year
    if by_year:
        prices = "; ".join(f"{euros(paid)} in {year}" for year, paid in by_year.items())
        price = f"the base case's value in the drawn year ({prices})"
    return blocks(
        f"{len(simulation.draws):,} draws, with seed {simulation.seed}",
        table(
            ["", "Value, EUR", error, "Transferee's\nIRR", error],
            labels.simulation_rows(simulation),
        ),
        paragraph(
            f"If the transferee pays {price}, its chance of"
            f" missing the hurdle rate is {percent(simulation.chance_below_hurdle, 1)} (sampling"
            f" error {percent(simulation.chance_below_hurdle_error, 1)}). A sampling error is one"
            " standard error; four times the draws halve it."
        ),
        "\n".join(paragraph(moved.concerning(path)) for path, moved in simulation.moved.items()),
    )
