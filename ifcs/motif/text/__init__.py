"""Motif text: a subset of Cypher. It is parsed and never evaluated.

    MATCH (a:player {bats: 'L'})-[s:played|managed]->(t:team)<--(b:player)
    WHERE t.year >= 1990 AND s.games > 50 AND a.country <> b.country AND NOT (a)--(b)
    RETURN a

This package knows the syntax alone. `Motif` decides whether a pattern can be searched for.
"""
