"""Backtracking search for instances: one witness for each member, the communities, and listings."""
