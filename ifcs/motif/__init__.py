"""The motif, its text and sketches, and what in a graph can match each of its parts."""
