"""Sizes beyond which a table is refused. docs/files.md states the same."""

MAX_FILE_BYTES = 500_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
MAX_TEXT_CELLS = 100_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
# All sheets together. Each is held as a rectangle, at 40 to 80 bytes a cell.
MAX_SHEET_CELLS = 30_000_000
# A sheet keeps this many empty rows and columns, and two more for each filled one.
SPARE_ROWS = 1_000
SPARE_COLUMNS = 50
# The header is looked for in this many rows from the top.
HEADER_ROWS = 100
# A web page or XML is read cell by cell, at about 150 bytes a cell.
MAX_MARKUP_BYTES = 250_000_000
MAX_MARKUP_CELLS = 5_000_000
