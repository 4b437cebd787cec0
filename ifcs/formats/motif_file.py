"""A drawn motif, with its positions, as a JSON file."""

from ifcs.formats.saved import dump_saved, load_saved
from ifcs.sketch import Sketch

VERSION = 1


def dump_motif(sketch: Sketch) -> bytes:
    return dump_saved("motif", VERSION, sketch.model_dump(mode="json"), indent=2)


def load_motif(data: bytes, name: str) -> Sketch:
    return load_saved(data, name, "motif", VERSION, Sketch)
