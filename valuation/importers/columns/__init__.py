"""What every importer knows of a table's columns: a profile of each, and rules that decide."""
