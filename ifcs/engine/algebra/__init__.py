"""Active levels as signed sums of sparse matrix products, with no instance listed."""
