"""The order in which a search places the motif's roles."""

from ifcs.engine.space.candidates import Space


def placing_order(space: Space, root: str) -> list[str]:
    """Order the roles to close cycles first and place leaves last; otherwise stay near the root, at least fan-out.

    A cycle thus grows from both ends, and a root in a dead end fails before the rest of the graph is walked.
    """
    links, order, distances = space.motif.links, [root], {root: 0}
    while len(distances) < len(links):
        distances = {other: distances[role] + 1 for role in reversed(distances) for other in links[role]} | distances
    fan_outs: dict[str, list[float]] = {}  # for each role next to those placed, one for each link from them

    def promise(role: str) -> tuple[int, bool, int, float]:
        return len(fan_outs[role]), len(links[role]) > 1, -distances[role] * space.has_cycle, -min(fan_outs[role])

    while len(order) < len(links):
        for role in links[order[-1]].keys() - order:
            matrix = space.between(order[-1], role)
            fan_outs.setdefault(role, []).append(matrix.size / max(matrix.height, 1))
        order.append(max((role for role in links if role in fan_outs and role not in order), key=promise))
    return order
