"""The lessons in their order, and the whole course as a static site."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from html import escape
from pathlib import Path

from ifcs.pictures import bundle
from ifcs.pictures.glossary import PAPER_URL, PURPOSE
from ifcs.pictures.scene import Json
from ifcs.pictures.standalone import standalone_html
from ifcs.teaching import primers
from ifcs.teaching.curriculum import LESSONS
from ifcs.teaching.exercises import exercise
from ifcs.teaching.lesson import playable

SCRIPT_FILE = "ifcs.js"


@dataclass(frozen=True)
class Unit:
    title: str
    kind: str  # of browser/main.js
    data: Callable[[], Json]


def _primer(title: str, build: Callable[[str], Json]) -> Unit:
    return Unit(title, "slides", cache(partial(build, title)))


COURSE = {
    "problem": _primer("Why a fair community?", primers.the_problem),
    **{name: Unit(lesson.title, "player", partial(playable, lesson)) for name, lesson in LESSONS.items()},
    "counting": _primer("Counting without listing", primers.counting),
    "fair-groups": _primer("Fair groups", primers.fair_groups),
}


def site_files(seeds: range) -> dict[str, bytes]:
    exercises = {f"exercise-{seed}": Unit(f"Exercise {seed}", "slides", partial(exercise, seed)) for seed in seeds}
    units, files = COURSE | exercises, {SCRIPT_FILE: bundle.script().encode()}
    back = '<nav><a href="index.html">‹ All lessons</a></nav>'
    for (name, unit), following in zip(units.items(), [*list(units)[1:], "index"], strict=True):
        title = f"Next: {units[following].title}" if following in units else "All lessons"
        data = unit.data() | {"next": {"title": title, "href": f"{following}.html"}}
        files[f"{name}.html"] = standalone_html(unit.kind, unit.title, data, SCRIPT_FILE, back)
    contents = (
        f'<header><h1>IFCS Explorer</h1><p>Individual Fairest Community Search, after <a href="{PAPER_URL}"'
        f' style="color:inherit">the paper by Zhao, Li, Cui and Luo</a>. {PURPOSE}</p>'
        f"{_list('Lessons', COURSE)}{_list('Practice', exercises)}<h2>Glossary</h2></header>"
    )
    return files | {"index.html": standalone_html("glossary", "IFCS Explorer", {}, SCRIPT_FILE, contents)}


def exercise_pages(folder: Path) -> list[Path]:
    """List the exercises that a course has written in a folder. A teacher's own pages do not load our script."""
    named = (page for page in folder.iterdir() if re.fullmatch(r"exercise-\d+\.html", page.name) and page.is_file())
    return [page for page in named if f' src="{SCRIPT_FILE}"'.encode() in page.read_bytes()]


def _list(heading: str, units: dict[str, Unit]) -> str:
    links = (
        f'<li><a href="{name}.html" style="color:inherit">{escape(each.title)}</a></li>' for name, each in units.items()
    )
    return (
        f'<h2>{heading}</h2><ol style="columns:16em;padding-left:2em;line-height:1.7">{"".join(links)}</ol>'
        if units
        else ""
    )
