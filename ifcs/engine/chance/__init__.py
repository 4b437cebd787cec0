"""Copies of a graph with its edges shuffled or thinned, and searches of them that build no names."""
