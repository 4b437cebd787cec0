"""Write an M-graph as GraphML or GEXF.

networkx builds the whole document in memory, in one call that cannot be stopped. Here it is written a member at a time.
"""

import io
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from xml.sax.saxutils import escape

from ifcs.model.community import MVertex
from ifcs.model.control import Control

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A parser would turn these white spaces into others.
_ENTITIES = {'"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
_XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_GRAPHML, _GEXF = "http://graphml.graphdrawing.org/xmlns", "http://www.gexf.net/1.2draft"


def xml_file(members: Mapping[str, MVertex], kind: str, control: Control) -> bytes:
    """Write "graphml" or "gexf". If any level is too large for a 64-bit integer, all are written as text."""
    level_type = "string" if any(member.level >= 1 << 63 for member in members.values()) else "long"
    out = io.BytesIO()
    out.write(b"<?xml version='1.0' encoding='utf-8'?>\n")
    for part in (_graphml if kind == "graphml" else _gexf)(members, _writable_ids(members), level_type):
        control.checkpoint()
        out.write(part.encode())
    return out.getvalue()


def _graphml(members: Mapping[str, MVertex], ids: Mapping[str, str], level_type: str) -> Iterator[str]:
    yield (
        f'<graphml xmlns="{_GRAPHML}" {_XSI} xsi:schemaLocation="{_GRAPHML} {_GRAPHML}/1.0/graphml.xsd">\n'
        '  <key id="d0" for="node" attr.name="label" attr.type="string" />\n'
        f'  <key id="d1" for="node" attr.name="level" attr.type="{level_type}" />\n'
        '  <key id="d2" for="node" attr.name="community" attr.type="long" />\n'
        '  <graph edgedefault="directed">\n'
    )
    for name, member in members.items():
        yield (
            f'    <node id="{ids[name]}">\n'
            f'      <data key="d0">{_text(member.label)}</data>\n'
            f'      <data key="d1">{member.level}</data>\n'
            f'      <data key="d2">{member.community}</data>\n'
            "    </node>\n"
        )
    for name, member in members.items():
        yield "".join(f'    <edge source="{ids[name]}" target="{ids[other]}" />\n' for other in member.neighbours)
    yield "  </graph>\n</graphml>\n"


def _gexf(members: Mapping[str, MVertex], ids: Mapping[str, str], level_type: str) -> Iterator[str]:
    yield (
        f'<gexf xmlns="{_GEXF}" {_XSI} xsi:schemaLocation="{_GEXF} {_GEXF}/gexf.xsd" version="1.2">\n'
        '  <graph defaultedgetype="directed" mode="static">\n'
        '    <attributes mode="static" class="node">\n'
        f'      <attribute id="0" title="level" type="{level_type}" />\n'
        '      <attribute id="1" title="community" type="long" />\n'
        "    </attributes>\n"
        "    <nodes>\n"
    )
    for name, member in members.items():
        yield (
            f'      <node id="{ids[name]}" label="{_text(member.label)}">\n'
            "        <attvalues>\n"
            f'          <attvalue for="0" value="{member.level}" />\n'
            f'          <attvalue for="1" value="{member.community}" />\n'
            "        </attvalues>\n"
            "      </node>\n"
        )
    yield "    </nodes>\n    <edges>\n"
    numbers = count()
    for name, member in members.items():
        yield "".join(
            f'      <edge source="{ids[name]}" target="{ids[other]}" id="{next(numbers)}" />\n'
            for other in member.neighbours
        )
    yield "    </edges>\n  </graph>\n</gexf>\n"


def _text(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", str(text)), _ENTITIES)


def _writable_ids(ids: Iterable[str]) -> dict[str, str]:
    """Map each id to its text in XML, with illegal characters spelt out. No two ids become the same."""
    written = {each: str(each) for each in ids}
    taken = set(written.values())
    for each in filter(_NOT_XML.search, list(written.values())):
        spelt = _NOT_XML.sub(lambda found: f"\\u{ord(found[0]):04x}", each)
        while spelt in taken:
            spelt += "'"
        written[each] = spelt
        taken.add(spelt)
    return {each: escape(spelt, _ENTITIES) for each, spelt in written.items()}
