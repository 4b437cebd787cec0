"""Active levels and communities from one pass that meets each copy of a symmetric motif once."""
