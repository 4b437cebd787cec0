"""Graphs and results in other programs' formats."""
