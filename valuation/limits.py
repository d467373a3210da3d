"""Sizes beyond which input is refused, before any array is made. The docs state the same."""

FIRST_YEAR = 1800
LAST_YEAR = 2300
MAX_LIFE = 300
MAX_AMOUNT = 1e12
MIN_RATE = -0.5
MAX_TOML_BYTES = 5_000_000
MAX_PERIODS = 2_000
MAX_DRAWS = 5_000_000
MAX_SEPARATE_RUNS = 20_000
MAX_REPLACEMENTS = 5_000_000
MAX_KAVELS = 1_000
MAX_WORKBOOK_CELLS = 500_000  # In one sheet by row and year.
