"""A drawn motif, with its positions, as a JSON file."""

from ifcs.formats.saved.envelope import dump_saved, parse_json, validated
from ifcs.formats.text import decode
from ifcs.motif.sketch import Sketch

# Version 2 added conditions, comparisons, alternatives and forbidden edges, and 3 differences. Each is optional.
# Version 4 lets an edge's condition name another edge.
VERSION = 4


def dump_motif(sketch: Sketch) -> bytes:
    return dump_saved("motif", VERSION, sketch.model_dump(mode="json"), indent=2)


def load_motif(data: bytes, name: str) -> Sketch:
    return validated(parse_json(decode(data, name, []), name), name, "motif", VERSION, Sketch)
