"""Asset registers: from a file or a DataFrame to checked rows."""
