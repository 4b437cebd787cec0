"""The lessons in their order, and the whole course as static pages."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from ifcs.browser import bundle
from ifcs.browser.glossary import PAPER_URL, PURPOSE
from ifcs.browser.standalone import as_text, standalone_html
from ifcs.drawing.scene import Json
from ifcs.motif.motif import Motif
from ifcs.teaching.curriculum import LESSONS
from ifcs.teaching.lesson import playable
from ifcs.teaching.lesson_file import LessonFile
from ifcs.teaching.practice.exercises import exercise
from ifcs.teaching.primers import chance, counting, groups, problem, teams

SCRIPT_FILE = "ifcs.js"
SITE_CONTENTS, RUNTIME_FOLDER = "lessons", "ifcs-runtime"
_OPTIONAL = re.compile(rf"((exercise|lesson)-\d+|{SITE_CONTENTS})\.html")


@dataclass(frozen=True)
class Unit:
    title: str
    kind: str  # of browser/main.js
    data: Callable[[], Json]


def _primer(title: str, build: Callable[[str], Json]) -> Unit:
    return Unit(title, "slides", cache(partial(build, title)))


def _played(file: LessonFile) -> Unit:
    return Unit(file.title, "player", cache(lambda: playable(file, file.dataset())))


COURSE = {
    "problem": _primer("Why a fair community?", problem.the_problem),
    **{name: _played(file) for name, file in LESSONS.items()},
    "counting": _primer("Counting without listing", counting.counting),
    "chance": _primer("Could it be chance?", chance.real_or_chance),
    "fair-groups": _primer("Fair groups", groups.fair_groups),
    "teams": _primer("Workloads and teams", teams.teams),
}


def course_files(
    seeds: range, own: Sequence[Json] = (), motif: Motif | None = None, is_in_site: bool = False
) -> dict[str, bytes]:
    """`own` holds a teacher's lessons, as `playable` gives them. `motif` is that of the exercises.

    In a site, index.html is the live page, so the contents have a page of their own.
    """
    home = SITE_CONTENTS if is_in_site else "index"
    exercises = {f"exercise-{at}": Unit(f"Exercise {at}", "slides", partial(exercise, at, motif)) for at in seeds}
    added = {f"lesson-{at}": Unit(data["lesson"]["title"], "player", data.copy) for at, data in enumerate(own, start=1)}
    units, files = added | COURSE | exercises, {SCRIPT_FILE: bundle.script().encode()}
    back = f'<nav><a href="{home}.html">‹ All lessons</a></nav>'
    for (name, unit), following in zip(units.items(), [*list(units)[1:], home], strict=True):
        title = f"Next: {units[following].title}" if following in units else "All lessons"
        data = unit.data() | {"next": {"title": title, "href": f"{following}.html"}}
        files[f"{name}.html"] = standalone_html(unit.kind, unit.title, data, SCRIPT_FILE, back)
    paper = _link(PAPER_URL, "the paper by Zhao, Li, Cui and Luo")
    live = f"<p>{_link('index.html', 'Draw your own motif, and step through its search')}</p>" if is_in_site else ""
    contents = (
        f"<header><h1>IFCS Explorer</h1><p>Individual Fairest Community Search, after {paper}. {PURPOSE}</p>{live}"
        f"{_list('For this class', added)}{_list('Lessons', COURSE)}{_list('Practice', exercises)}"
        "<h2>Glossary</h2></header>"
    )
    return files | {f"{home}.html": standalone_html("glossary", "IFCS Explorer", {}, SCRIPT_FILE, contents)}


def optional_pages(folder: Path) -> list[Path]:
    """List the pages that one run writes and the next may not. A teacher's own pages do not load our script."""
    named = (page for page in folder.iterdir() if _OPTIONAL.fullmatch(page.name) and page.is_file())
    return [page for page in named if f' src="{SCRIPT_FILE}"'.encode() in page.read_bytes()]


def _list(heading: str, units: dict[str, Unit]) -> str:
    links = "".join(f"<li>{_link(f'{name}.html', unit.title)}</li>" for name, unit in units.items())
    return f'<h2>{heading}</h2><ol style="columns:16em;padding-left:2em;line-height:1.7">{links}</ol>' if units else ""


def _link(address: str, text: str) -> str:
    return f'<a href="{address}" style="color:inherit">{as_text(text)}</a>'
