"""A simulation as plain data."""

from typing import Any

from valuation.studies.risk.simulation import Simulation


def data(simulation: Simulation) -> dict[str, Any]:
    return {
        "draws": len(simulation.draws),
        "seed": simulation.seed,
        "price": simulation.price,
        **{str(name): figures for name, figures in simulation.summary.to_dict().items()},
        "chance_below_hurdle": simulation.chance_below_hurdle,
        "chance_below_hurdle_error": simulation.chance_below_hurdle_error,
        "impossible_draws": simulation.impossible_draws,
        "draws_without_return": simulation.draws_without_return,
        "warnings": simulation.warnings,
        "price_by_year": simulation.price_by_year,
        "moved": simulation.moved,
    }
