"""The workbook: the valuation once more, as formulas that a controller can follow."""
