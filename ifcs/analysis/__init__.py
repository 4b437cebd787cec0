"""Questions about graphs and results, on top of the search."""
