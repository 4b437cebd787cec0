"""The part of a graph that one query can touch: candidates for each role, and sparse matrices between them."""
