"""Build the graph by a mapping, and check on the way for whatever can be read in two ways.

Each check asks a question, and acts on the answer if there is one. The mapping keeps the answers and not their effects,
so any of them can be changed later, and next month's files are checked afresh.
"""

from collections.abc import Sequence
from dataclasses import replace

from ifcs.formats.joining import without
from ifcs.formats.mapping import GraphMapping
from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.applying import built, taken_in
from ifcs.formats.tables.checking import people
from ifcs.formats.tables.checking.amounts import check_attributes
from ifcs.formats.tables.checking.asking import Asker
from ifcs.formats.tables.checking.rows import checked_rows, with_blanks_settled
from ifcs.formats.tables.names import is_of_people
from ifcs.formats.tables.table import Table
from ifcs.model.errors import listing
from ifcs.model.graph import Graph


def applied(mapping: GraphMapping, tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> Graph:
    """Give the graph, with any doubts that are open. `tables` are those of `mapping.tables`, in that order."""
    ask = Asker(mapping.answers, options)
    tables = [
        people.with_namesakes_apart(checked_rows(table, rules, ask), rules, ask) if rules.vertices else table
        for table, rules in zip(tables, mapping.tables, strict=True)
    ]
    if len(tables) == 1 and len(rules := mapping.tables[0].vertices) == 1 and is_of_people(rules[0].type):
        tables = [people.with_a_person_a_row(tables[0], rules[0].column, ask)]
    intakes = taken_in(mapping, tables)
    settled = replace(mapping, tables=tuple(people.with_gaps_and_pairs(each, intakes, ask) for each in intakes))
    filled = [with_blanks_settled(*each, mapping.missing, ask) for each in zip(tables, settled.tables, strict=True)]
    if (settled, filled) != (mapping, tables):
        intakes = taken_in(settled, filled)
    if same := tuple(people.same_names(intakes, mapping, ask)):
        settled = replace(settled, same=(*same, *mapping.same))
        intakes = taken_in(settled, filled)
    for intake in intakes:
        check_attributes(intake, ask)
    graph = built(intakes, settled, options, notes)
    every = (rule for each in mapping.tables for rule in each.vertices)
    of_people = {rule.type for rule in every if is_of_people(rule.type) or is_of_people(rule.column)}
    if bots := list(people.bots_in(graph, of_people, mapping.all_commits, ask)):
        names = listing(repr(graph.labels[each]) for each in bots)
        graph = without(graph, [graph.ids[each] for each in bots])
        graph.details += (f"Left out as programs, with their edges: {names}.",)
    graph.doubts, graph.decisions = ask.doubts(), ask.decisions()
    graph.notes += tuple(f"No doubt is called '{key}', so its answer was not used." for key in ask.unused())
    graph.mapping = replace(mapping, answers=ask.answers)
    return graph
