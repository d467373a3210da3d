"""Files as people save them, turned into text, tables, numbers and dates."""
