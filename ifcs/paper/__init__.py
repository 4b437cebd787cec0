"""The four algorithms of Zhao, Li, Cui and Luo, "Effective Individual Fairest Community Search over
Heterogeneous Information Networks" (arXiv 2404.12107), as one pipeline with stages switched on.

Algorithm 1 is in baseline.py, 2 in exploration.py, 3 in message_passing.py and 4 in lower_bound.py.
A *role* is a motif vertex, by name; a *vertex* is a graph vertex, by number.
"""
