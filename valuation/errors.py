"""The one exception that bad input raises."""


class InputError(ValueError):
    """Input that cannot be valued. The message names the place, the value and what was expected."""
