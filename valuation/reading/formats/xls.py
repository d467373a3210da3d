"""A look inside an xls file before it is loaded. xlrd knows its formats and what is hidden."""

import io
from typing import Any

import xlrd

from valuation.base.errors import InputError
from valuation.base.messages import Text, number
from valuation.reading import sizes
from valuation.reading.formats.number_formats import scale_of
from valuation.reading.formats.sheet import FROM_1904, PASSWORD, Survey


def survey(content: bytes) -> dict[str, Survey]:
    """Each sheet's survey by name; none when xlrd cannot follow the file."""
    surveys, cells = {}, 0
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
        codes = {key: each.format_str or "" for key, each in book.format_map.items()}
        scales = [scale_of(codes.get(style.format_key, "")) for style in book.xf_list]
        for at, name in enumerate(book.sheet_names()):
            found = surveys[name] = _survey_sheet(book.sheet_by_index(at), scales)
            found.findings += [FROM_1904] * book.datemode
            book.unload_sheet(at)
            cells += found.rows * found.columns
            if cells > sizes.MAX_SHEET_CELLS:
                break
    except MemoryError:
        raise
    except Exception as error:  # xlrd fails in many ways on files that Excel did not write.
        if "encrypted" in str(error):
            raise InputError(PASSWORD) from None
        return {}
    if cells > sizes.MAX_SHEET_CELLS:
        # The reader loads every sheet on opening.
        raise InputError(
            Text(
                "the sheets together reach over {cells} cells; the limit is {max_sheet_cells}."
                " Save the workbook as xlsx, or the sheet as CSV.",
                cells=number(cells),
                max_sheet_cells=number(sizes.MAX_SHEET_CELLS),
            )
        )
    return surveys


def _survey_sheet(sheet: Any, scales: list[float]) -> Survey:
    found = Survey(hidden=sheet.visibility != 0)
    found.hidden_rows = [range(at, at + 1) for at, row in sheet.rowinfo_map.items() if row.hidden]
    found.hidden_columns = [
        range(at, at + 1) for at, column in sheet.colinfo_map.items() if column.hidden
    ]
    for top, below, left, beyond in sheet.merged_cells:
        found.merge(top, left, below - top, beyond - left)
    scaling = {style for style, scale in enumerate(scales) if scale != 1}
    empty = bytes([xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK])
    for row in range(sheet.nrows):
        kinds = bytes(sheet.row_types(row)).rstrip(empty)
        if kinds:
            found.reach(row + 1, len(kinds))
        for at, kind in enumerate(kinds):
            if kind == xlrd.XL_CELL_NUMBER and (style := sheet.cell_xf_index(row, at)) in scaling:
                found.scaled[at, scales[style]].append(row)
    return found
