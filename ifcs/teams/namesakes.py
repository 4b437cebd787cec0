"""People who share a name, told apart by what is known of them."""

from collections import defaultdict
from collections.abc import Iterable

from ifcs.analysis.lookup import vertex_named
from ifcs.model.attributes import vertex_attributes
from ifcs.model.column import MISSING
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.wording import counted, joined, with_article


def people_titles(graph: Graph, ids: Iterable[str]) -> dict[str, str]:
    """Each one's name. Namesakes also get an attribute in which they all differ, or else their ids."""
    titles, alike = {each: graph.label(each) if each in graph.ids else each for each in ids}, defaultdict(list)
    for each in (each for each in titles if each in graph.ids):
        alike[graph.type_at(graph.index(each)), titles[each]].append(each)
    groups = [(who, people) for (who, _), people in alike.items() if len(people) > 1]
    attributes = {who: vertex_attributes(graph, who) for who in {who for who, _ in groups}}
    for who, people in groups:
        rows, facts = [graph.index(each) - graph.vertices_of(who).start for each in people], people
        for attribute in attributes[who]:
            if len(set(codes := attribute.column.codes[rows].tolist()) - {MISSING}) == len(people):
                facts = [f"{attribute.name} {attribute.column.cells[code]}" for code in codes]
                if attribute.column.kind != "text":  # a year or a date tells more than a letter does
                    break
        titles |= {person: f"{titles[person]} ({fact})" for person, fact in zip(people, facts, strict=True)}
    return titles


def person_named(graph: Graph, who: str, name: str) -> str:
    """Give the id. The refusal may quote attributes, so it is for the user's own screen."""
    try:
        vertex = vertex_named(graph, name, who)
    except InputError:
        wanted = name.strip().casefold()
        alike = [graph.ids[each] for each in graph.vertices_of(who) if graph.labels[each].casefold() == wanted]
        if len(alike) < 2:
            raise
        told = joined([f"{title} is {each}" for each, title in people_titles(graph, alike).items()])
        raise InputError(f"{counted(len(alike), who)} have this name, so give an id: {told}.") from None
    if (kind := graph.type_at(vertex)) != who:
        raise InputError(f"{graph.labels[vertex]} is {with_article(kind)}, not {with_article(who)}.")
    return graph.ids[vertex]
