"""Simulated annealing for dividing everyone into teams."""
