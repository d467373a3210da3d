"""Shapley values, on numbered inputs. In a mix, bit i is set when input i is the second side's."""

from collections.abc import Callable, Sequence
from math import comb, fsum


def shapley_values(values: Sequence[float]) -> list[float]:
    """Each input's effect, averaged over every order in which the inputs can be changed.

    `values` has the value of each mix. Sums are exact, so swapping the sides only flips the signs.

    >>> shapley_values([2 * 10, 3 * 10, 2 * 20, 3 * 20])  # A price and a quantity.
    [15.0, 25.0]
    """
    count = len(values).bit_length() - 1
    weights = [1 / (count * comb(count - 1, changed)) for changed in range(count)]
    return [
        fsum(
            weights[mix.bit_count()] * (values[mix | bit] - before)
            for mix, before in enumerate(values)
            if not mix & bit
        )
        for bit in (1 << number for number in range(count))
    ]


def inseparable(count: int, is_valid: Callable[[int], bool]) -> list[int]:
    """A few inputs that cannot change one by one; none if every mix is valid.

    They are the smallest change that fails, and the fewest others that mend it. A change must
    work from either side, so the answer does not depend on which side is the first.

    >>> inseparable(3, lambda mix: mix & 0b101 != 0b100)  # Input 2 needs input 0.
    [0, 2]
    """
    everything = (1 << count) - 1
    changes = sorted(range(1, everything), key=int.bit_count)

    def works(change: int) -> bool:
        return is_valid(change) and is_valid(everything ^ change)

    failing = next((change for change in changes if not works(change)), None)
    if failing is None:
        return []
    mended = next((c for c in changes if c & failing == failing and works(c)), everything)
    return [number for number in range(count) if mended >> number & 1]
