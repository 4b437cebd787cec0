"""GraphML and GEXF. Namespaces are ignored, since writers disagree on them, and no entity is ever expanded."""

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from ifcs.formats.files import MOST_NESTING
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import DIRECTION, Table, graph_tables, with_attributes
from ifcs.model.errors import InputError

Row = dict[str, object]

_GEXF_FIELDS = {"node": ("label", "kind"), "edge": ("label", "kind", "weight", "start", "end")}


def read_xml(source: Source) -> list[Table]:
    name, notes = source.name, source.notes
    elements = _elements(name, source.text)
    root = next(elements)
    if root.tag not in ("graphml", "gexf"):
        raise InputError(f"{name} is XML, but neither GraphML nor GEXF: it opens with <{root.tag}>.")
    for _ in elements:
        pass
    return graph_tables(name, *(_graphml(name, root, notes) if root.tag == "graphml" else _gexf(root)))


def _elements(name: str, text: str) -> Iterator[Element]:
    depth = 0
    try:
        for event, element in iterparse(io.StringIO(text.lstrip()), ("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > MOST_NESTING:
                raise InputError(f"{name} is nested more than {MOST_NESTING} deep, which is the limit.")
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                yield element
    except DefusedXmlException:
        raise InputError(f"{name} declares XML entities, which are never expanded. Remove its DOCTYPE.") from None
    except ParseError as error:
        raise InputError(f"{name} is not well-formed XML: {error}.") from None


def _ends(edge: Element, is_directed: bool) -> Row:
    return {
        "source": edge.get("source"),
        "target": edge.get("target"),
        DIRECTION: "directed" if is_directed else "undirected",
    }


def _graphml(name: str, root: Element, notes: list[str]) -> tuple[list[Row], list[Row]]:
    keys = root.findall("key")
    titles = {key.get("id"): key.get("attr.name") or key.get("id", "") for key in keys}
    defaults = {
        tag: {
            titles[key.get("id")]: default
            for key in keys
            if key.get("for", "all") in (tag, "all") and (default := key.findtext("default")) is not None
        }
        for tag in ("node", "edge")
    }

    def attributes(element: Element) -> Row:
        # Drawing programs nest their own markup in <data>; only a label in it is of use.
        given = {
            titles.get(data.get("key"), data.get("key", "")): data.text
            for data in element.findall("data")
            if not len(data)
        }
        drawn = {"label": label} if (label := element.findtext("data//NodeLabel")) else {}
        return {**defaults[element.tag], **drawn, **given}

    nodes, edges = [], []
    for graph in root.iter("graph"):
        by_default = "false" if graph.get("edgedefault") == "undirected" else "true"
        nodes += [with_attributes({"id": node.get("id")}, attributes(node)) for node in graph.findall("node")]
        edges += [
            with_attributes(_ends(edge, edge.get("directed", by_default) in ("true", "1")), attributes(edge))
            for edge in graph.findall("edge")
        ]
    if hyperedges := len(root.findall(".//hyperedge")):
        notes.append(f"{name}: {hyperedges:,} hyperedges were left out.")
    if (graphs := len(root.findall(".//graph"))) > 1:
        notes.append(f"{name}: its {graphs:,} graphs were read as one.")
    return nodes, edges


def _gexf(root: Element) -> tuple[list[Row], list[Row]]:
    declared = {tag: root.findall(f"graph/attributes[@class='{tag}']/attribute") for tag in ("node", "edge")}
    titles = {
        tag: {each.get("id"): each.get("title") or each.get("id", "") for each in found}
        for tag, found in declared.items()
    }
    defaults = {
        tag: {titles[tag][each.get("id")]: each.findtext("default") for each in found if each.findtext("default")}
        for tag, found in declared.items()
    }

    def attributes(element: Element) -> Row:
        own = {name: element.get(name) for name in _GEXF_FIELDS[element.tag] if element.get(name)}
        values = {
            value.get("for") or value.get("id", ""): value.get("value")
            for value in element.findall("attvalues/attvalue")
        }
        given = {titles[element.tag].get(key, key): value for key, value in values.items()}
        return with_attributes(own, {**defaults[element.tag], **given})

    graph = root.find("graph")
    by_default = "undirected" if graph is None else graph.get("defaultedgetype", "undirected")
    nodes = [with_attributes({"id": node.get("id")}, attributes(node)) for node in root.iter("node")]
    edges = [
        with_attributes(_ends(edge, edge.get("type", by_default) == "directed"), attributes(edge))
        for edge in root.iter("edge")
    ]
    return nodes, edges
