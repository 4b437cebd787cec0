"""Find names by what people type: in any case, with or without accents, and perhaps with a slip."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ifcs.model.account import OTHER_NAMES
from ifcs.model.errors import InputError, listing
from ifcs.model.graph import Graph

MOST_NEAR, LEAST_LIKENESS = 5, 0.8
_ACCENTS = re.compile("[\u0300-\u036f]")
# Unicode has no plain form of these letters and signs.
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "\u0131": "i", "æ": "ae", "œ": "oe", "þ": "th", "’": "'"}
)

_folded_labels: WeakKeyDictionary[Graph, list[str]] = WeakKeyDictionary()


class NamesFound(NamedTuple):
    places: list[int]  # the closest first
    are_near: bool  # nothing holds the text, so these are only spelt like it


def folded(text: str) -> str:
    """Give the form in which names are compared: 'José  Abreu' is 'jose abreu'."""
    plain = text if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return " ".join(plain.casefold().translate(_PLAIN).split())


def matching(names: Sequence[str], text: str) -> NamesFound:
    """Find the folded `names` that hold every word of `text`, or failing that those that are spelt like it."""
    wanted = folded(text)
    # Each word uses up its letters, so that 'new york y' does not find the New York Giants.
    rests = dict(enumerate(names))
    for word in sorted(wanted.split(), key=len, reverse=True):
        rests = {at: rest.replace(word, " ", 1) for at, rest in rests.items() if word in rest}
    if found := list(rests):
        return NamesFound(sorted(found, key=lambda at: (names[at] != wanted, not names[at].startswith(wanted))), False)
    spellings: dict[str, list[int]] = {}
    for at, name in enumerate(names):
        for spelling in {name} if " " in wanted else {name, *name.split()}:
            spellings.setdefault(spelling, []).append(at)
    near = get_close_matches(wanted, spellings, MOST_NEAR, LEAST_LIKENESS)
    return NamesFound(list(dict.fromkeys(at for spelling in near for at in spellings[spelling])), True)


def find_vertices(graph: Graph, text: str, type_name: str | None = None) -> NamesFound:
    """Find the vertex that has `text` as its id, and those that match it by label."""
    run = range(graph.vertex_count) if type_name is None else graph.vertices_of(type_name)
    places, are_near = matching(_labels_of(graph)[run.start : run.stop], text)
    found = [run.start + place for place in places]
    if known := [each for each in _once_called(graph, lambda name: folded(text) in name) if each in run]:
        found, are_near = list(dict.fromkeys([*(() if are_near else found), *known])), False
    if text in graph.ids and (own := graph.index(text)) in run:
        return NamesFound(list(dict.fromkeys([own, *(() if are_near else found)])), False)
    return NamesFound(found, are_near)


def vertex_named(graph: Graph, name: str, preferred_type: str) -> int:
    """Give the one vertex with this id, or else this label. Among equal labels, accents and then the type decide."""
    if name in graph.ids:
        return graph.index(name)
    wanted = folded(name)
    alike = [vertex for vertex, label in enumerate(_labels_of(graph)) if label == wanted]
    alike = alike or _once_called(graph, wanted.__eq__)
    alike = [vertex for vertex in alike if graph.labels[vertex].casefold() == name.strip().casefold()] or alike
    alike = [vertex for vertex in alike if graph.type_at(vertex) == preferred_type] or alike
    if len(alike) == 1:
        return alike[0]
    if alike:
        raise InputError(f"Several vertices are named '{name}'. Give one's id: {listing(graph.ids[v] for v in alike)}.")
    near = find_vertices(graph, name, preferred_type).places or find_vertices(graph, name).places
    hint = f" These come close: {listing(graph.labels[vertex] for vertex in near)}." if near else ""
    raise InputError(f"The graph has no vertex named '{name}'.{hint}")


def _once_called(graph: Graph, fits: Callable[[str], bool]) -> list[int]:
    """The vertices that were joined from several, and had a name that fits."""
    names = enumerate(graph.attributes.get(OTHER_NAMES, ()))
    return [vertex for vertex, own in names if own and any(fits(folded(name)) for name in str(own).split("; "))]


def _labels_of(graph: Graph) -> list[str]:
    if graph not in _folded_labels:
        _folded_labels[graph] = list(map(folded, graph.labels))
    return _folded_labels[graph]
