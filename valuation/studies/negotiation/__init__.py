"""Two parties settle the differences between their valuations, one at a time."""
