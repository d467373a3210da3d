"""The scenario's `[uncertainty]` table: a distribution for each uncertain key."""

import math
from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.settings.about import Setting
from valuation.settings.fields import Model, NonNegative, to_amount, to_rate

# How many figures each kind takes, and which.
_SHAPES = {
    "uniform": (2, Text("[low, high]")),
    "triangular": (3, Text("[low, mode, high]")),
    "normal": (2, Text("[mean, sd]")),
}

Figure = Annotated[
    float,
    BeforeValidator(lambda x: to_rate(x) if isinstance(x, str) and "%" in x else to_amount(x)),
]


class Distribution(Model):
    uniform: Annotated[
        tuple[Figure, ...] | None,
        Setting(
            Text("Uniform distribution"),
            Text("The lowest and the highest value; all between them are equally likely."),
            "number",
        ),
    ] = None
    triangular: Annotated[
        tuple[Figure, ...] | None,
        Setting(
            Text("Triangular distribution"),
            Text("The lowest, the most likely and the highest value."),
            "number",
        ),
    ] = None
    normal: Annotated[
        tuple[Figure, ...] | None,
        Setting(
            Text("Normal distribution"), Text("The mean and the standard deviation."), "number"
        ),
    ] = None
    discrete: Annotated[
        Annotated[tuple[Figure, ...], Field(min_length=1, max_length=1000)] | None,
        Setting(Text("Possible values"), Text("A list of the values that can be drawn."), "number"),
    ] = None
    probabilities: Annotated[
        tuple[NonNegative, ...] | None,
        Setting(
            Text("Probabilities"),
            Text("One for each possible value, adding up to 1; by default all are equal."),
            "rate",
        ),
    ] = None

    @property
    def kind(self) -> str:
        return self._kinds()[0]

    @property
    def parameters(self) -> tuple[float, ...]:
        return tuple(getattr(self, self.kind))

    def _kinds(self) -> list[str]:
        return [kind for kind in (*_SHAPES, "discrete") if getattr(self, kind) is not None]

    @model_validator(mode="after")
    def _is_a_distribution(self) -> Self:
        if len(self._kinds()) != 1:
            raise InputError(Text("expected one of uniform, triangular, normal or discrete."))
        kind, values = self.kind, list(self.parameters)
        size, shape = _SHAPES.get(kind, (len(values), ""))
        if len(values) != size:
            raise InputError(Text("expected {what}.", what=shape), key=kind, found=values)
        if kind in ("uniform", "triangular") and values != sorted(values):
            rising = Text("expected {shape}, in rising order.", shape=shape)
            raise InputError(rising, key=kind, found=values)
        if kind == "normal" and values[1] < 0:
            raise InputError(
                Text("expected a standard deviation of 0 or more."), key=kind, found=values
            )
        if self.probabilities is not None and not (
            kind == "discrete"
            and len(self.probabilities) == len(values)
            and math.isclose(sum(self.probabilities), 1, abs_tol=1e-9)
        ):
            raise InputError(
                Text("expected one probability for each possible value, adding up to 1."),
                key="probabilities",
            )
        return self


def _flatten(table: object) -> object:
    """TOML nests a dotted key that has no quotes around it; both spellings mean the same."""
    if not isinstance(table, Mapping):
        return table
    flat = {}
    for key, entry in table.items():
        nests = (
            isinstance(entry, Mapping)
            and entry
            and all(isinstance(x, Mapping) for x in entry.values())
        )
        inner = _flatten(entry) if nests else {"": entry}
        assert isinstance(inner, dict)
        for rest, distribution in inner.items():
            path = f"{key}.{rest}".rstrip(".")
            if path in flat:
                raise InputError(Text("{name} is given twice.", name=path))
            flat[path] = distribution
    return flat


Uncertainty = Annotated[dict[str, Distribution], BeforeValidator(_flatten)]
