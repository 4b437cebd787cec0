"""Many queries on one graph, in other processes: for `ifcs batch`, the sweeps and the race of algorithms."""
