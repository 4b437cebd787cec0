"""Whether a community is more than chance, and how much of it survives a small change to the graph."""
