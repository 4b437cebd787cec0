"""What to say beside an answer: what reading the attributes lost, and which part of the motif emptied it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

from ifcs import engine
from ifcs.model.control import Control
from ifcs.model.errors import SearchTimeout, SearchTooLarge
from ifcs.model.graph import Graph
from ifcs.motif.conditions import Condition, leaves
from ifcs.motif.edge import MotifEdge
from ifcs.motif.fitting import check_conditions
from ifcs.motif.matching import link_matrix, vertices_meeting
from ifcs.motif.motif import Motif
from ifcs.motif.overlap import shared_edge_notes
from ifcs.motif.pattern import Pattern
from ifcs.motif.text import printing
from ifcs.wording import joined, plural_of, with_article

SECONDS_TO_FIND_CAUSE = 5


def remarks_on(graph: Graph, motif: Motif, is_empty: bool, control: Control) -> tuple[str, ...]:
    causes: list[str] = []
    if is_empty:
        # The answer is known by now, so running out of time costs only these remarks.
        with suppress(SearchTimeout, SearchTooLarge):
            aside = control.aside(SECONDS_TO_FIND_CAUSE)
            causes.extend(_hopeless_parts(graph, motif, aside))
            if not causes and not motif.pattern.is_plain:
                causes.extend(_emptying_condition(graph, motif, aside))
    return (*causes, *_bound_peers(motif), *shared_edge_notes(motif), *check_conditions(motif.pattern, graph))


def backward_arrows(graph: Graph, pattern: Pattern) -> Iterator[str]:
    """Name the arrows that no edge of the graph follows, though some run the other way."""
    pairs = {(tail, head) for tail, head, _ in graph.schema}
    for edge in pattern.edges:
        tail, head = pattern.types[edge.source], pattern.types[edge.target]
        if edge.directed and (tail, head) not in pairs and (head, tail) in pairs:
            yield (
                f"The arrow from {edge.source} to {edge.target} is backwards: every such edge goes from"
                f" {with_article(head)} to {with_article(tail)}. Turn it round."
            )


def _bound_peers(motif: Motif) -> Iterator[str]:
    asked = motif.conditions.get(motif.target, ())
    if free := [peer for peer in motif.peers if not set(asked) <= set(motif.conditions.get(peer, ()))]:
        yield (
            f"Every member must be able to stand as the target, so {printing.format_conditions(asked, motif.target)}"
            f" binds {joined(free, most=10)} too."
        )


def _hopeless_parts(graph: Graph, motif: Motif, control: Control) -> Iterator[str]:
    """Those that nothing in the graph can match, whatever the rest of the motif."""
    has_pairs = cache(lambda tail, link, head: len(link_matrix(graph, tail, link, head, control).neighbours) > 0)

    def occurs(edge: MotifEdge) -> bool:
        return has_pairs(motif.types[edge.source], edge.link_from(edge.source), motif.types[edge.target])

    yield from (_why_hopeless(motif, edge, occurs) for edge in printing.with_names(motif.pattern) if not occurs(edge))
    for role, conditions in motif.conditions.items():
        type_name = motif.types[role]
        for condition in conditions:
            if not vertices_meeting(graph, type_name, [condition], control).any():
                lacking = _lacking(graph, type_name, condition)
                yield f"No {type_name} meets {printing.format_condition(condition, role)}{lacking}."
    alike = {motif.target, *motif.peers}
    for each in motif.comparisons:
        is_strict = each.operator in ("<", ">") and each.attribute == each.other_attribute and not each.difference
        if is_strict and motif.target in (each.role, each.other_role) and {each.role, each.other_role} <= alike:
            end = "highest" if (each.operator == "<") == (each.role == motif.target) else "lowest"
            yield (
                f"{printing.format_comparison(each)} leaves nobody: every member must be able to stand as the target,"
                f" which the one with the {end} {each.attribute} cannot, nor then the next. Try <>, or another target."
            )


def _lacking(graph: Graph, type_name: str, condition: Condition) -> str:
    absent = [leaf.attribute for leaf in leaves(condition) if not graph.column(type_name, leaf.attribute).cells]
    return f": none has a value for '{absent[0]}'" if absent else ""


def _why_hopeless(motif: Motif, edge: MotifEdge, occurs: Callable[[MotifEdge], bool]) -> str:
    tail, head = motif.types[edge.source], motif.types[edge.target]
    bare = replace(edge, conditions=(), name="")
    noun = f"'{'|'.join(edge.relations)}' edge" if edge.relations else "edge"
    way = f"from {with_article(tail)} to" if edge.directed else f"between {with_article(tail)} and"
    if occurs(bare):
        return f"No {noun} {way} {with_article(head)} meets {printing.format_conditions(edge.conditions, edge.name)}."
    if occurs(replace(bare, directed=False)):
        return (
            f"The arrow {printing.format_edge(bare)} runs against every such edge in the data: they all go from"
            f" {plural_of(head)} to {plural_of(tail)}. Turn it round."
        )
    return f"The graph has no {noun} {way} {with_article(head)}, so {printing.format_edge(bare)} never matches."


def _emptying_condition(graph: Graph, motif: Motif, control: Control) -> Iterator[str]:
    """Add the conditions one by one, until no member is left."""

    def has_members(pattern: Pattern) -> bool:
        return engine.has_members(graph, Motif.of(pattern, motif.target), control)

    if has_members(motif.pattern):  # it was a minimum that left nobody
        return
    if not has_members(Pattern(motif.types, [replace(edge, conditions=()) for edge in motif.edges])):
        yield "There is no member even without the conditions."
        return
    earlier: list[str] = []
    for text, pattern in _growing(motif.pattern):
        if not has_members(pattern):
            together = f", together with {joined(earlier, most=4)}" if earlier else ""
            yield f"The condition {text} leaves no member{together}."
            return
        earlier.append(text)


def _growing(whole: Pattern) -> Iterator[tuple[str, Pattern]]:
    """The pattern with one more of its conditions each time, which is given as text."""
    edges = [replace(edge, conditions=()) for edge in whole.edges]
    part = Pattern(whole.types, tuple(edges))
    for role, conditions in whole.conditions.items():
        for count, condition in enumerate(conditions, start=1):
            part = replace(part, conditions={**part.conditions, role: conditions[:count]})
            yield printing.format_condition(condition, role), part
    for at, edge in enumerate(printing.with_names(whole)):
        for count, condition in enumerate(edge.conditions, start=1):
            edges[at] = replace(edge, conditions=edge.conditions[:count])
            part = replace(part, edges=tuple(edges))
            yield printing.format_condition(condition, edge.name), part
    for comparison in whole.comparisons:
        part = replace(part, comparisons=(*part.comparisons, comparison))
        yield printing.format_comparison(comparison), part
    for edge in whole.forbidden:
        part = replace(part, forbidden=(*part.forbidden, edge))
        yield printing.format_forbidden(edge), part
