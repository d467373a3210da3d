"""What each result says, once. The views only render it."""
