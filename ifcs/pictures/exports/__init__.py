"""An answer as a file: a figure, a report, tables, or a graph for other tools.

export.py says what every kind of answer must give, and communities.py, groups.py and workloads.py give it. files.py
picks the format, and saving.py has the public functions.
"""
