"""Questions about one community: what binds it, its layers and instances, and why a vertex is in it."""
