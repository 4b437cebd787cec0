"""From tables of text to a graph: which column serves which purpose, and the assembly."""
