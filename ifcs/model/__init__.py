"""The graph, scores and communities, and what every search shares: errors, stages and control."""
