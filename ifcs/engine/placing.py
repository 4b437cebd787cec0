"""The order in which a search places the motif's roles."""

from ifcs.engine.space import Space


def placing_order(space: Space, root: str) -> list[str]:
    """Close cycles first, leave leaves for last, and otherwise keep near the root and take the narrowest step.

    A cycle thus grows from both ends, and a root in a dead end fails before the rest of the graph is walked.
    """
    links, order, distances = space.motif.links, [root], {root: 0}
    while len(distances) < len(links):
        distances = {other: distances[role] + 1 for role in reversed(distances) for other in links[role]} | distances
    has_cycle = space.has_cycle

    def promise(role: str) -> tuple[int, bool, int, float]:
        matrices = [space.between(other, role) for other in order if other in links[role]]
        fan_out = min((matrix.size / max(matrix.height, 1) for matrix in matrices), default=0.0)
        return len(matrices), len(links[role]) > 1, -distances[role] * has_cycle, -fan_out

    while len(order) < len(links):
        order.append(max((role for role in links if role not in order), key=promise))
    return order
