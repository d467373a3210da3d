"""The calculation: pure functions on arrays of draws × cohorts × years."""
