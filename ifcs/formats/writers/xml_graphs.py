"""Write members and their ties as GraphML or GEXF.

networkx builds the whole document in memory, in one call that cannot be stopped. Here it is written a part at a time.
"""

import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

from ifcs.model.control import Control

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# GraphML's ids are name tokens, as XML 1.0 defines them in section 2.3.
_NOT_IN_TOKEN = re.compile(
    "[^-.0-9:A-Z_a-z\xb7\xc0-\xd6\xd8-\xf6\xf8-\u037d\u037f-\u1fff\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd]"
)
# A parser would turn these white spaces into others.
_ENTITIES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
)
_XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_GRAPHML, _GEXF = "http://graphml.graphdrawing.org/xmlns", "http://www.gexf.net/1.2draft"


@dataclass(frozen=True)
class Network:
    """Each of `columns` has a value, or None, for each of `ids`. An edge is its two ends and its weight, if any."""

    ids: Sequence[str]
    labels: Sequence[str]
    columns: Mapping[str, Sequence[Any]]
    edges: Iterable[tuple[str, str, int | None]]
    is_directed: bool = False

    @property
    def direction(self) -> str:
        return "directed" if self.is_directed else "undirected"


def xml_file(network: Network, kind: str, control: Control) -> bytes:
    """Write "graphml" or "gexf"."""
    out = io.BytesIO()
    out.write(b"<?xml version='1.0' encoding='utf-8'?>\n")
    for at, part in enumerate((_graphml if kind == "graphml" else _gexf)(network)):
        if not at % 1000:
            control.checkpoint()
        out.write(part.encode())
    return out.getvalue()


def _graphml(network: Network) -> Iterator[str]:
    ids, columns = _writable_ids(network.ids, _NOT_IN_TOKEN), {"label": network.labels, **network.columns}
    if any(written != str(each) for each, written in ids.items()):
        columns.setdefault("original_id", network.ids)
    yield f'<graphml xmlns="{_GRAPHML}" {_XSI} xsi:schemaLocation="{_GRAPHML} {_GRAPHML}/1.0/graphml.xsd">\n'
    for at, (name, values) in enumerate(columns.items()):
        yield f'  <key id="d{at}" for="node" attr.name="{_text(name)}" attr.type="{_type_of(values)}" />\n'
    yield '  <key id="weight" for="edge" attr.name="weight" attr.type="long" />\n'
    yield f'  <graph edgedefault="{network.direction}">\n'
    for vertex, *values in zip(network.ids, *columns.values(), strict=True):
        data = "".join(f'      <data key="d{at}">{text}</data>\n' for at, text in _present(values))
        yield f'    <node id="{ids[vertex]}">\n{data}    </node>\n'
    for source, target, weight in network.edges:
        ending = " />" if weight is None else f'><data key="weight">{weight}</data></edge>'
        yield f'    <edge source="{ids[source]}" target="{ids[target]}"{ending}\n'
    yield "  </graph>\n</graphml>\n"


def _gexf(network: Network) -> Iterator[str]:
    ids = _writable_ids(network.ids, _NOT_XML)
    yield (
        f'<gexf xmlns="{_GEXF}" {_XSI} xsi:schemaLocation="{_GEXF} {_GEXF}/gexf.xsd" version="1.2">\n'
        f'  <graph defaultedgetype="{network.direction}" mode="static">\n'
        '    <attributes mode="static" class="node">\n'
    )
    for at, (name, values) in enumerate(network.columns.items()):
        yield f'      <attribute id="{at}" title="{_text(name)}" type="{_type_of(values)}" />\n'
    yield "    </attributes>\n    <nodes>\n"
    for vertex, label, *values in zip(network.ids, network.labels, *network.columns.values(), strict=True):
        data = "".join(f'          <attvalue for="{at}" value="{text}" />\n' for at, text in _present(values))
        yield (
            f'      <node id="{ids[vertex]}" label="{_text(label)}">\n'
            f"        <attvalues>\n{data}        </attvalues>\n"
            "      </node>\n"
        )
    yield "    </nodes>\n    <edges>\n"
    for number, (source, target, weight) in enumerate(network.edges):
        weighted = "" if weight is None else f' weight="{weight}"'
        yield f'      <edge source="{ids[source]}" target="{ids[target]}" id="{number}"{weighted} />\n'
    yield "    </edges>\n  </graph>\n</gexf>\n"


def _type_of(values: Iterable[Any]) -> str:
    """A column is text if no other type would hold all of it exactly, as with a level of over 64 bits."""
    present = [each for each in values if each is not None]
    kinds, largest = set(map(type, present)), max((abs(each) for each in present if type(each) is int), default=0)
    if kinds == {bool}:
        return "boolean"
    if kinds == {int} and largest < 1 << 63:
        return "long"
    return "double" if kinds - {int} == {float} and largest <= 1 << 53 else "string"


def _present(values: Iterable[Any]) -> Iterator[tuple[int, str]]:
    for at, value in enumerate(values):
        if value is not None:
            yield at, str(value).lower() if isinstance(value, bool) else _text(value)


def _text(text: object) -> str:
    return _NOT_XML.sub("\ufffd", str(text)).translate(_ENTITIES)


def _writable_ids(ids: Iterable[str], illegal: re.Pattern[str]) -> dict[str, str]:
    """Map each id to its text in XML, with an underscore for each illegal character. No two ids become the same."""
    written = {each: str(each) for each in ids}
    taken = set(written.values())
    for each, text in written.items():
        if not text or illegal.search(text):
            mended = illegal.sub("_", text) or "_"
            spellings = chain([mended], (f"{mended}_{number}" for number in count(2)))
            written[each] = next(spelt for spelt in spellings if spelt not in taken)
            taken.add(written[each])
    return {each: spelt.translate(_ENTITIES) for each, spelt in written.items()}
