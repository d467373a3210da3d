"""Views of a result: terminal, JSON, HTML and workbook. No valuation arithmetic."""
