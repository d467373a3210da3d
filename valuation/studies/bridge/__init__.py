"""Why two valuations differ: the euros that come from each input."""
