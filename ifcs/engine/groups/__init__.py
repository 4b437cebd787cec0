"""Simulated annealing for fair groups, on the hypergraph of the members that share an instance."""
