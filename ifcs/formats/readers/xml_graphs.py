"""GraphML and GEXF, streamed. Namespaces are ignored, since writers disagree on them, and no entity is expanded."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

import pyarrow.compute as pc
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from ifcs.formats.files import MOST_NESTING
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import DIRECTION, Rows, Table, graph_tables, with_attributes
from ifcs.model.errors import InputError
from ifcs.wording import counted

Row = dict[str, object]
Parts = Iterator[tuple[str, Element, list[Element]]]  # a tag without its namespace, its element, and its ancestors

LETTERS_AT_ONCE = 1 << 13  # few elements are then alive at once, which spares the garbage collector
_LISTS = frozenset(("", "graphml", "gexf", "graph", "nodes", "edges", "attributes"))
_GEXF_FIELDS = {"node": ("label", "kind"), "edge": ("label", "kind", "weight", "start", "end")}
_GEXF_DIRECTIONS = ("directed", "undirected", "mutual")


def read_xml(source: Source) -> list[Table]:
    name, text = source.name, source.text.lstrip()
    try:
        # Entities can be declared only before the root. Once defusedxml has read that far, the faster parser is safe.
        root = _local(next(iterparse(_Pieces(text), ("start",)))[1].tag)
        if root not in ("graphml", "gexf"):
            problem = f"{name} is XML, but neither GraphML nor GEXF: it opens with <{root}>."
            raise InputError(f"{problem} Export one of those.")
        parts = _parts(text)
        nodes, edges = graph_tables(name, *(_graphml(name, parts, source.notes) if root == "graphml" else _gexf(parts)))
        if root == "gexf" and (weights := edges.columns.get("weight")) is not None:  # Gephi leaves out the default
            edges.columns["weight"] = pc.replace_substring_regex(weights, "^$", "1")
        return [nodes, edges]
    except DefusedXmlException:
        raise InputError(f"{name} declares XML entities, which are never expanded. Remove its DOCTYPE.") from None
    except RecursionError:
        raise InputError(f"{name} is nested more than {MOST_NESTING} deep, which is the limit.") from None
    except ParseError as error:
        raise InputError(f"{name} is not well-formed XML: {error}.") from None


class _Pieces:
    """A file-like view of a string. `io.StringIO` would copy it, at four bytes a character."""

    def __init__(self, text: str) -> None:
        self._pieces = (text[start : start + LETTERS_AT_ONCE] for start in range(0, len(text), LETTERS_AT_ONCE))

    def read(self, _: int = 0) -> str:
        return next(self._pieces, "")


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _parts(text: str) -> Parts:
    """Yield finished elements, taking them out of the growing tree. That is far quicker than an event for each tag."""
    builder = TreeBuilder()
    top, parser = builder.start("", {}), XMLParser(target=builder)
    for piece in iter(_Pieces(text).read, ""):
        parser.feed(piece)
        still_open = [top]
        while len(still_open[-1]):
            still_open.append(still_open[-1][-1])
        if len(still_open) > MOST_NESTING + 1:
            raise RecursionError
        for depth, holder in enumerate(takewhile(lambda each: _local(each.tag) in _LISTS, still_open)):
            yield from _taken_from(still_open[: depth + 1], len(holder) - 1)
    parser.close()
    yield from _taken_from([top], len(top))


def _taken_from(holders: list[Element], count: int) -> Parts:
    elements = holders[-1][:count]
    del holders[-1][:count]
    for element in elements:
        tag = _local(element.tag)
        yield tag, element, holders
        if tag in _LISTS:
            yield from _taken_from([*holders, element], len(element))
        elif tag == "node" or (len(element) and _local(element[-1].tag) == "graph"):  # either may hold a graph
            for inner in (each for each in element if _local(each.tag) in _LISTS):
                yield _local(inner.tag), inner, holders
                yield from _taken_from([*holders, inner], len(inner))


def _ends(edge: Element, is_directed: bool) -> Row:
    direction = "directed" if is_directed else "undirected"
    return {"source": edge.get("source"), "target": edge.get("target"), DIRECTION: direction}


def _graphml(name: str, parts: Parts, notes: list[str]) -> tuple[Rows, Rows]:
    titles: dict[str | None, str] = {}
    defaults: dict[str, Row] = {"node": {}, "edge": {}}
    nodes, edges, seen = Rows(), Rows(), Counter[str]()

    def attributes(tag: str, element: Element) -> Row:
        found = dict(defaults[tag])
        for data in element:
            if (key := data.get("key")) is None:
                continue
            if not len(data):
                found[titles.get(key, key)] = data.text
                continue
            # Drawing programs nest their own markup in <data>; only a label in it is of use.
            if label := data.findtext(".//{*}NodeLabel") or data.findtext(".//{*}EdgeLabel"):
                found.setdefault("label", label)
            for arrows in data.iterfind(".//{*}Arrows"):
                seen["Arrows"] += arrows.get("target") == "none" or arrows.get("source", "none") != "none"
        # APOC marks Neo4j's own labels in the tag, which tells them from properties called type or label.
        if own := element.get(mark := "labels" if tag == "node" else "label"):
            found = {":LABEL" if tag == "node" else ":TYPE": own} | found
            if found.get(mark) == own:
                del found[mark]
        return found

    for tag, element, holders in parts:
        if tag == "edge":
            by_default = "false" if holders[-1].get("edgedefault") == "undirected" else "true"
            is_directed = element.get("directed", by_default) in ("true", "1")
            edges.append(with_attributes(_ends(element, is_directed), attributes(tag, element)))
        elif tag == "node":
            nodes.append(with_attributes({"id": element.get("id")}, attributes(tag, element)))
        elif tag == "key":
            title = titles[element.get("id")] = element.get("attr.name") or element.get("id", "")
            default = element.findtext("{*}default")
            for kind, values in defaults.items():
                if default is not None and element.get("for", "all") in (kind, "all"):
                    values[title] = default
        else:
            seen[tag] += 1
    if seen["hyperedge"]:
        notes.append(f"{name}: {seen['hyperedge']:,} hyperedges were left out.")
    if seen["graph"] > 1:
        notes.append(f"{name}: its {seen['graph']:,} graphs were read as one.")
    if seen["Arrows"]:
        drawn = counted(seen["Arrows"], "edge")
        notes.append(f"{name}: {drawn} drawn with other than one forward arrow kept the direction that the file gives.")
    return nodes, edges


def _gexf(parts: Parts) -> tuple[Rows, Rows]:
    titles: defaultdict[str | None, dict[str | None, str]] = defaultdict(dict)
    defaults: defaultdict[str | None, Row] = defaultdict(dict)
    nodes, edges = Rows(), Rows()

    def attributes(tag: str, element: Element) -> Row:
        own = {name: element.get(name) for name in _GEXF_FIELDS[tag] if element.get(name)}
        given = dict(defaults[tag])
        for value in (value for values in element if _local(values.tag) == "attvalues" for value in values):
            key = value.get("for") or value.get("id", "")
            given[titles[tag].get(key, key)] = value.get("value")
        return with_attributes(own, given)

    for tag, element, holders in parts:
        if tag == "edge":
            kind, found = element.get("type"), attributes(tag, element)
            if kind not in _GEXF_DIRECTIONS:  # networkx writes an attribute called type there
                found = ({"type": kind} if kind else {}) | found
                kind = next((each.get("defaultedgetype") for each in holders if _local(each.tag) == "graph"), None)
            edges.append(with_attributes(_ends(element, kind == "directed"), found))
        elif tag == "node":
            nodes.append(with_attributes({"id": element.get("id")}, attributes(tag, element)))
        elif tag == "attribute":
            owner = holders[-1].get("class")
            title = titles[owner][element.get("id")] = element.get("title") or element.get("id", "")
            if default := element.findtext("{*}default"):
                defaults[owner][title] = default
    return nodes, edges
