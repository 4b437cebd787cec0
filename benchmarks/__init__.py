"""Measurements behind docs/measurements.md. Run one with `python -m benchmarks.NAME`."""
