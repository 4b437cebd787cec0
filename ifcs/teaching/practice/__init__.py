"""Exercises: a small graph made from a seed, with questions that a real run on it answers."""
