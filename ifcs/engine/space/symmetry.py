"""Which roles of a motif can stand in for each other, given what the graph has for their edges and conditions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ifcs.engine.space.candidates import Space
from ifcs.engine.space.sparse import Sparse

Roles = tuple[str, ...]


@dataclass(frozen=True)
class Symmetry:
    """The twins and the orbit of each role, ignoring forbidden edges and comparisons."""

    twins: Mapping[str, Roles]  # a role and those that can swap places with it while all other roles stay
    orbits: Mapping[str, Roles]  # a role and those that some automorphism maps it to

    @classmethod
    def of(cls, space: Space) -> "Symmetry":
        roles, colours, links = space.motif.order, _colours(space), _links(space)

        def agrees(mapping: Mapping[str, str], role: str, image: str) -> bool:
            return colours[role] == colours[image] and all(
                links.get((role, other)) is links.get((image, to)) for other, to in mapping.items()
            )

        def swaps(one: str, other: str) -> bool:
            rest = {role: role for role in roles if role not in (one, other)}
            return agrees(rest, one, other) and links.get((one, other)) is links.get((other, one))

        twins = {role: tuple(other for other in roles if swaps(role, other)) for role in roles}
        orbits: dict[str, Roles] = {}
        for role in (role for role in roles if role not in orbits):
            alike = (other for other in roles if other not in orbits and colours[role] == colours[other])
            orbit = tuple(other for other in alike if other in twins[role] or _extends({role: other}, roles, agrees))
            orbits |= dict.fromkeys(orbit, orbit)
        return cls(twins, orbits)

    @property
    def is_trivial(self) -> bool:
        return all(len(orbit) == 1 for orbit in self.orbits.values())


def _extends(
    mapping: dict[str, str], roles: Sequence[str], agrees: Callable[[Mapping[str, str], str, str], bool]
) -> bool:
    """Whether `mapping` extends to an automorphism of the motif."""
    role = next((each for each in roles if each not in mapping), None)
    free = (image for image in roles if image not in mapping.values())
    return role is None or any(
        agrees(mapping, role, image) and _extends(mapping | {role: image}, roles, agrees) for image in free
    )


def _colours(space: Space) -> dict[str, object]:
    """Colour each role by its type, its degree and which remaining candidates meet its conditions."""
    types, links = space.motif.types, space.motif.links

    def passing(role: str) -> bytes:
        alive = reduce(np.logical_or, (space.allowed[other] for other in types if types[other] == types[role]))
        return np.packbits(space.meeting[role] & alive).tobytes()

    return {role: (types[role], len(links[role]), passing(role)) for role in types}


def _links(space: Space) -> dict[tuple[str, str], Sparse]:
    """Map each linked pair of roles to its matrix. Equal matrices become one object, so `is` compares them."""
    found: dict[tuple[str, str], Sparse] = {}
    same: dict[Sparse, Sparse] = {}
    for role, others in space.motif.links.items():
        for other in others:
            if (matrix := space.between(role, other)) not in same:
                same[matrix] = next((each for each in same.values() if each.same_entries(matrix)), matrix)
            found[role, other] = same[matrix]
    return found
