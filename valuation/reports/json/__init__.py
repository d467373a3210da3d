"""Each job's result as plain data, for `--json`."""
