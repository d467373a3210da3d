"""How exact an amount of money is."""

# Euros. An amount smaller than this rounds to nothing, and two that differ by less are the same.
HALF_CENT = 0.005
