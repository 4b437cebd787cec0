"""Readers of the places where tables live, which declare their own keys: databases and repositories."""
