"""A lesson with its graph, as JSON that a person can read and edit."""

import hashlib
import json

from ifcs.drawing.dataset import Dataset, sample_dataset, size_of
from ifcs.formats.samples import samples
from ifcs.formats.saved.envelope import parse_json, validated
from ifcs.formats.text import decode
from ifcs.player.walkthrough import Recording
from ifcs.teaching.graph_rows import GraphRows
from ifcs.teaching.handing_out import for_students
from ifcs.teaching.lesson import Lesson

VERSION = 2
WIDTH = 120


class LessonFile(Lesson):
    format: str
    version: int
    graph: GraphRows

    @property
    def lesson(self) -> Lesson:
        return Lesson(**{name: getattr(self, name) for name in Lesson.model_fields})

    def dataset(self, key_prefix: str = "") -> Dataset:
        """A graph that is in the file gets a key from its contents, so a second opening gives the same one."""
        if self.graph.sample:
            return sample_dataset(self.graph.sample)
        graph = self.graph.built()
        key = hashlib.sha256(self.graph.model_dump_json().encode()).hexdigest()[:8]
        return Dataset(key_prefix + key, self.graph.title, size_of(graph), graph)


def load_lesson(data: bytes, name: str) -> LessonFile:
    file = validated(parse_json(decode(data, name, []), name), name, "lesson", VERSION, LessonFile)
    if file.version == 1 and "follow" in file.options and file.dataset().is_small:
        # Version 1 drew a small graph whole, whatever it followed.
        return file.model_copy(update={"options": file.options | {"follow": ""}})
    return file


def dump_lesson(lesson: Lesson, dataset: Dataset, recording: Recording) -> bytes:
    """`recording` is the lesson's run. A large sample, if whole, goes by its name, or it would bury the lesson."""
    if not dataset.is_small and dataset.key in samples() and dataset.graph is sample_dataset(dataset.key).graph:
        graph = GraphRows(sample=dataset.key)
    else:
        lesson, graph = for_students(lesson, dataset, recording)
    parts = lesson.model_dump(mode="json", exclude_defaults=True)
    document = {"format": "ifcs-lesson", "version": VERSION, **parts, "graph": graph.model_dump(exclude_defaults=True)}
    return f"{_laid_out(document)}\n".encode(errors="replace")


def _laid_out(value: object, indent: str = "") -> str:
    """JSON in which whatever fits on a line stays on one."""
    line, inner = json.dumps(value, ensure_ascii=False, default=str), indent + "  "
    if len(inner + line) <= WIDTH or not isinstance(value, dict | list):
        return line
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _laid_out(each, inner) for each in value) + f"\n{indent}]"
    fields = (f"{inner}{_laid_out(str(name))}: {_laid_out(each, inner)}" for name, each in value.items())
    return "{\n" + ",\n".join(fields) + f"\n{indent}}}"
