"""Exact answers without listing instances: the method behind `algorithm="auto"`.

solve.py runs the stages. The *_kernels.py files hold the compiled loops. docs/engine.md explains
the method. Within the engine a vertex is numbered within its type, in a `Space`.
"""
