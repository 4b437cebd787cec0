"""The built-in lessons that use the player. Each is a file in lessons/, of the form that a teacher saves."""

from pathlib import Path

from ifcs.teaching.lesson_file import load_lesson

_NAMES = ("instances", "baseline", "exploration", "messages", "lower-bound", "hidden-fairest")
_FOLDER = Path(__file__).parent / "lessons"

LESSONS = {name: load_lesson((_FOLDER / f"{name}.json").read_bytes(), name) for name in _NAMES}
