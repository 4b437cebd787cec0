"""Why a vertex cannot play a role, in words that explanations and the player share."""

from ifcs.events import FailedCondition, TooFewNeighbours
from ifcs.model.adjacency import Direction
from ifcs.wording import counted, with_article


def shortfall(name: str, reason: TooFewNeighbours | FailedCondition) -> str:
    """'u2 needs an edge from a D, and v5 has none'."""
    if isinstance(reason, FailedCondition):
        return f"{reason.role} needs {reason.condition}"
    way = {Direction.IN: "from", Direction.OUT: "to", Direction.EITHER: "to or from"}[reason.direction]
    edge = "edge" if reason.relation is None else f"'{reason.relation}' edge"
    way = f"with {reason.condition} {way}" if reason.condition else way
    if reason.needed == 1:
        needs = f"{with_article(edge)} {way} {with_article(reason.neighbour_type)}"
    else:
        needs = f"{edge}s {way} {counted(reason.needed, reason.neighbour_type)}"
    return f"{reason.role} needs {needs}, and {name} has {f'only {reason.found}' if reason.found else 'none'}"
