"""GraphML and GEXF, streamed. Namespaces are ignored, since writers disagree on them, and no entity is expanded."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from ifcs.formats.files import MOST_NESTING
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import DIRECTION, Rows, Table, graph_tables, with_attributes
from ifcs.model.errors import InputError
from ifcs.model.wording import counted

Row = dict[str, object]
Parts = Iterator[tuple[Element, list[Element]]]  # each element as it ends, with those that hold it

LETTERS_AT_ONCE = 1 << 12  # few elements are then alive at once, which spares the garbage collector
_GEXF_FIELDS = {"node": ("label", "kind"), "edge": ("label", "kind", "weight", "start", "end")}
_GEXF_DIRECTIONS = ("directed", "undirected", "mutual")


def read_xml(source: Source) -> list[Table]:
    name, text = source.name, source.text.lstrip()
    try:
        # Entities can be declared only before the root. Once this parser has passed that, the quick one is safe.
        root = _local(next(iterparse(_Pieces(text), ("start",)))[1].tag)
        if root not in ("graphml", "gexf"):
            raise InputError(
                f"{name} is XML, but neither GraphML nor GEXF: it opens with <{root}>. Export one of those."
            )
        parts = _parts(name, text)
        return graph_tables(name, *(_graphml(name, parts, source.notes) if root == "graphml" else _gexf(parts)))
    except DefusedXmlException:
        raise InputError(f"{name} declares XML entities, which are never expanded. Remove its DOCTYPE.") from None
    except ParseError as error:
        raise InputError(f"{name} is not well-formed XML: {error}.") from None


class _Pieces:
    """Text as a file. `io.StringIO` would copy it, at four bytes a letter."""

    def __init__(self, text: str) -> None:
        self._pieces = (text[start : start + LETTERS_AT_ONCE] for start in range(0, len(text), LETTERS_AT_ONCE))

    def read(self, _: int = 0) -> str:
        return next(self._pieces, "")


@lru_cache(maxsize=256)
def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _parts(name: str, text: str) -> Parts:
    parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
    holders: list[Element] = []
    for piece in iter(_Pieces(text).read, ""):
        parser.feed(piece)
        events: Iterator[tuple[str, Element]] = parser.read_events()  # type: ignore[assignment]
        for event, element in events:
            if event == "start":
                element.tag = _local(element.tag)
                holders.append(element)
                if len(holders) > MOST_NESTING:
                    raise InputError(f"{name} is nested more than {MOST_NESTING} deep, which is the limit.")
                continue
            holders.pop()
            if holders and element.tag not in ("data", "attvalue"):
                yield element, holders
                if element.tag in ("node", "edge"):
                    holders[-1].remove(element)
    parser.close()


def _ends(edge: Element, is_directed: bool) -> Row:
    direction = "directed" if is_directed else "undirected"
    return {"source": edge.get("source"), "target": edge.get("target"), DIRECTION: direction}


def _graphml(name: str, parts: Parts, notes: list[str]) -> tuple[Rows, Rows]:
    titles: dict[str | None, str] = {}
    defaults: dict[str, Row] = {"node": {}, "edge": {}}
    nodes, edges, seen = Rows(), Rows(), Counter[str]()

    def attributes(element: Element) -> Row:
        found = dict(defaults[element.tag])
        for data in element.findall("data"):
            if not len(data):
                key = data.get("key", "")
                found[titles.get(key, key)] = data.text
            # Drawing programs nest their own markup in <data>; only a label in it is of use.
            elif label := (data.findtext(".//NodeLabel") or data.findtext(".//EdgeLabel")):
                found.setdefault("label", label)
        return found

    for element, holders in parts:
        tag, holder = element.tag, holders[-1]
        if tag == "edge" and holder.tag == "graph":
            by_default = "false" if holder.get("edgedefault") == "undirected" else "true"
            is_directed = element.get("directed", by_default) in ("true", "1")
            edges.append(with_attributes(_ends(element, is_directed), attributes(element)))
        elif tag == "node" and holder.tag == "graph":
            nodes.append(with_attributes({"id": element.get("id")}, attributes(element)))
        elif tag == "key":
            title = titles[element.get("id")] = element.get("attr.name") or element.get("id", "")
            for kind, values in defaults.items():
                if element.get("for", "all") in (kind, "all") and (default := element.findtext("default")) is not None:
                    values[title] = default
        elif tag != "Arrows" or element.get("target") == "none" or element.get("source", "none") != "none":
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

    def attributes(element: Element) -> Row:
        own = {name: element.get(name) for name in _GEXF_FIELDS[element.tag] if element.get(name)}
        given = dict(defaults[element.tag])
        for value in (value for values in element.findall("attvalues") for value in values):
            key = value.get("for") or value.get("id", "")
            given[titles[element.tag].get(key, key)] = value.get("value")
        return with_attributes(own, given)

    for element, holders in parts:
        if element.tag == "edge":
            kind, found = element.get("type"), attributes(element)
            if kind not in _GEXF_DIRECTIONS:  # networkx writes an attribute called type there
                found = ({"type": kind} if kind else {}) | found
                kind = holders[min(1, len(holders) - 1)].get("defaultedgetype")
            edges.append(with_attributes(_ends(element, kind == "directed"), found))
        elif element.tag == "node":
            nodes.append(with_attributes({"id": element.get("id")}, attributes(element)))
        elif element.tag == "attribute":
            owner = holders[-1].get("class")
            title = titles[owner][element.get("id")] = element.get("title") or element.get("id", "")
            if default := element.findtext("default"):
                defaults[owner][title] = default
    return nodes, edges
