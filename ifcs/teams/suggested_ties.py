"""The ways of having worked together that a graph's schema offers, so that nobody has to write their motif."""

from collections.abc import Iterator
from dataclasses import replace

from ifcs.model.graph import Graph
from ifcs.motif.conditions import Test
from ifcs.motif.motif import Motif
from ifcs.motif.text.printing import format_attribute, format_pattern, quote
from ifcs.teams.times import clocks
from ifcs.wording import singular_of, with_article
from ifcs.workloads.choices import WorkChoice, edges_at
from ifcs.workloads.matches import Matches
from ifcs.workloads.request import Request

NEAR_IN_DAYS = (90, 365)
MOST_OFFERED = 30
_BACK = {"to": "from", "from": "to", "with": "with"}


def ties_for(request: Request) -> dict[str, str]:
    """Each motif text with its title. Those along the workload's own edge come first."""
    graph, who, own = request.graph, request.who_type, WorkChoice.of(request)

    def distance(edge: WorkChoice) -> tuple[bool, bool]:
        return own is None or edge.other != own.other, own is None or edge.relations != own.relations

    edges = sorted(edges_at(graph, who), key=distance)[:MOST_OFFERED]
    return dict([tie for edge in edges for tie in _ties_along(graph, edge)][:MOST_OFFERED])


def tie_text(motif: Motif) -> str:
    is_first = motif.target == next(iter(motif.types))
    return format_pattern(replace(motif.pattern, returned=None if is_first else motif.target))


def without_vertex(motif: Motif, graph: Graph, vertex_id: str) -> Motif:
    """The same motif, in which nothing may stand for this vertex."""
    vertex, conditions = graph.index(vertex_id), dict(motif.pattern.conditions)
    label = graph.labels[vertex]
    by_label = graph.labels.count(label) == 1 and "label" not in graph.attributes
    test = Test("label", "<>", (label,)) if by_label else Test("id", "<>", (vertex_id,))
    for name in (name for name, kind in motif.types.items() if kind == graph.type_at(vertex)):
        conditions[name] = [*conditions.get(name, ()), test]
    return Motif.of(replace(motif.pattern, conditions=conditions), motif.target)


def _ties_along(graph: Graph, edge: WorkChoice) -> Iterator[tuple[str, str]]:
    who, other = quote(edge.who), str(edge.other)
    by = f" ({edge.relations[0]})" if edge.relations and len(_relations(graph, edge.who, other)) > 1 else ""
    if other == edge.who:
        yield f"(a:{who}){edge.arrow('with')}(b:{who})", f"Are linked{by}"
    elif _is_shared(graph, edge):
        text = f"(a:{who}){edge.arrow()}(t:{quote(other)}){edge.arrow(_BACK[edge.way])}(b:{who})"
        title = f"Share {with_article(other)}{by}"
        dated = (each.attribute for each in clocks(graph, edge.who) if each.other == other)
        if date := next((each.name for each in dated if not each.type_name and each.column.kind == "date"), None):
            near = f"(a:{who}){edge.arrow(name='e')}(t:{quote(other)}){edge.arrow(_BACK[edge.way], 'f')}(b:{who})"
            yield text, f"{title}, at any time"
            yield from _near_in_time(near, title, date, "e", "f")
        else:
            yield text, title
    else:  # each of these is one person's, as a commit is, so people meet one step further on
        for further in edges_at(graph, other):
            if further.other not in (edge.who, other) and _is_shared(graph, further):
                yield from _ties_beyond(graph, edge, further)


def _ties_beyond(graph: Graph, edge: WorkChoice, further: WorkChoice) -> Iterator[tuple[str, str]]:
    who, own, shared = quote(edge.who), quote(further.who), str(further.other)
    there = f"(a:{who}){edge.arrow()}(c:{own}){further.arrow()}(t:{quote(shared)})"
    text = f"{there}{further.arrow(_BACK[further.way])}(d:{own}){edge.arrow(_BACK[edge.way])}(b:{who})"
    title = f"Share {with_article(shared)}"
    dates = (
        name for name in graph.attributes if (column := graph.column(further.who, name)).cells and column.kind == "date"
    )
    if date := next(dates, None):
        yield from _near_in_time(text, title, date, "c", "d")
    yield text, f"{title}, {'at any time' if date else f'by {with_article(singular_of(further.who))}'}"


def _near_in_time(text: str, title: str, date: str, one: str, other: str) -> Iterator[tuple[str, str]]:
    apart = f"abs({format_attribute(one, date)} - {format_attribute(other, date)})"
    return ((f"{text} WHERE {apart} <= {days}", f"{title} within {days} days") for days in NEAR_IN_DAYS)


def _is_shared(graph: Graph, edge: WorkChoice) -> bool:
    return Matches(Request.of(graph, edge.text)).shares_far_end()


def _relations(graph: Graph, one: str, other: str) -> set[str | None]:
    return {relation for source, target, relation in graph.schema if {source, target} == {one, other}}
