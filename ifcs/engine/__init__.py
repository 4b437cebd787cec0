"""Exact answers without listing instances: the method behind `algorithm="auto"`.

The names in __init__.pyi are the only way in. Each is imported at its first use, since most import numba, which is
slow. They take and return the graph's vertex numbers; inside, a vertex is numbered within its type, in a `Space`.
A *role* is a motif vertex, the target's *peers* are the other roles of its type, and a *kernel* is a compiled loop.
solving.py runs a search, and docs/engine.md explains the method. Each folder has one job:

- space/ holds the candidates of each role, and the sparse matrices between them.
- backtrack/ searches for instances, to find the members and their communities.
- algebra/ counts active levels from small pieces of the motif, and lists no instance.
- sweep/ finds levels and communities in one enumeration with symmetry breaking.
- groups/ looks for fair groups by simulated annealing, and for teams by local search and branch and bound.
- chance/ shuffles or thins the edges, and searches the copies.
- runtime/ compiles and caches the kernels, and shares work between threads.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
