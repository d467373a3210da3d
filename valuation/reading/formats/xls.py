"""The sheets of an xls file, through xlrd."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from valuation.base.errors import InputError
from valuation.reading.formats.footnotes import with_runs
from valuation.reading.formats.grid import ERRORS, Grid, number_text
from valuation.reading.formats.number_formats import as_date, scale_of
from valuation.reading.formats.sheet import DAMAGED, FROM_1904, PASSWORD, wanted


class Unfollowed(Exception):
    """xlrd fails in many ways on files that Excel did not write."""


def read(content: bytes, only: str | None) -> Iterator[tuple[str, Grid]]:
    options = {"logfile": io.StringIO(), "ignore_workbook_corruption": True}
    try:
        _refuse_circles(CompDoc(content, **options))
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, **options
        )
        codes = {key: each.format_str or "" for key, each in book.format_map.items()}
        scales = [scale_of(codes.get(style.format_key, "")) for style in book.xf_list]
        fonts = {at for at, font in enumerate(book.font_list) if font.struck_out}
        raised = {at for at, font in enumerate(book.font_list) if font.escapement == 1}
        struck = {at for at, style in enumerate(book.xf_list) if style.font_index in fonts}
        for name in wanted(book.sheet_names(), only):
            sheet = book.sheet_by_name(name)
            grid = _grid(sheet, scales, struck, raised)
            for (row, _), runs in sheet.rich_text_runlist_map.items():
                if any(font in fonts for _, font in runs):
                    grid.survey.struck_rows.append(range(row, row + 1))
            book.unload_sheet(name)
            yield name, grid
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(PASSWORD) if "encrypted" in str(error) else Unfollowed from None


def _refuse_circles(container: Any) -> None:
    """xlrd would follow a short stream's sectors for ever."""
    for entry in container.dirlist:
        if (
            entry.name.lower() in ("workbook", "book")
            and entry.tot_size < container.min_size_std_stream
        ):
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise InputError(DAMAGED)
                seen.add(sector)
                sector = container.SSAT[sector]


def _grid(sheet: Any, scales: list[float], struck: set[int], raised: set[int]) -> Grid:
    grid, from_1904 = Grid(), bool(sheet.book.datemode)
    found = grid.survey
    found.hidden, found.findings = sheet.visibility != 0, [FROM_1904] * from_1904
    found.hidden_rows = [range(at, at + 1) for at, row in sheet.rowinfo_map.items() if row.hidden]
    found.hidden_columns = [
        range(at, at + 1) for at, column in sheet.colinfo_map.items() if column.hidden
    ]
    for top, below, left, beyond in sheet.merged_cells:
        found.merge(top, left, below - top, beyond - left)
    has_styles = bool(struck) or set(scales) != {1}
    for row in filter(sheet.row_len, range(sheet.nrows)):
        cells = zip(sheet.row_types(row), sheet.row_values(row), strict=True)
        for at, (kind, value) in enumerate(cells):
            if value == "":
                continue
            style = sheet.cell_xf_index(row, at) if has_styles else 0
            if style in struck:
                found.struck_rows.append(range(row, row + 1))
            if kind == xlrd.XL_CELL_NUMBER:
                grid.put(row, at, number_text(value), True, scales[style])
            elif kind == xlrd.XL_CELL_TEXT:
                runs = sheet.rich_text_runlist_map.get((row, at))
                grid.put(row, at, with_runs(value, runs, raised) if runs else value)
            elif kind == xlrd.XL_CELL_DATE:
                grid.put(row, at, as_date(value, from_1904))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                grid.put(row, at, "true" if value else "false", True)
            else:
                grid.put(row, at, ERRORS.get(value, "#ERROR"))
    return grid
