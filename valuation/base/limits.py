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
MAX_WORKBOOK_CELLS = 1_000_000  # In one sheet by row and year.
MAX_DESIGNATION = 100
MAX_GRID_LIVES = 20
MAX_CHECKED_COHORTS = 5_000
MAX_DRAFTS = 12
MAX_DOSSIER_BYTES = 600_000_000  # Packed, and unpacked.
MAX_DOSSIER_FILES = 200
MAX_DOSSIER_PAGE_BYTES = 100_000_000  # Each of its reports, and its result.

# An answer that reads a register or a plan in another way is valued only within these.
MAX_ROWS_READ_AGAIN = 50_000
MAX_PLAN_CELLS_READ_AGAIN = 50_000
MAX_READINGS = 60
MAX_CELLS_READ_AGAIN = 20_000_000  # Over all those readings.
