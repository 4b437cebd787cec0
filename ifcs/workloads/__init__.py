"""Workloads: how much work each person does, by any measure of the rows around them, and how unequal that is.

request.py reads the text, matches.py turns it into tables, and contraction.py adds their join up without listing it.
result.py holds the answer, trend.py compares its parts, and choices.py lists what a graph offers.
"""
