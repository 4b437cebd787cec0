"""The files of a site beside the course: the live page, its graphs, and the runtime."""

import json
import zlib
from collections.abc import Callable, Collection, Mapping

from ifcs.browser import bundle
from ifcs.browser.standalone import page_around, standalone_html
from ifcs.drawing.dataset import Dataset, sample_dataset
from ifcs.formats.samples import samples
from ifcs.formats.writers.shown import Used
from ifcs.options import DEFAULTS, SearchOptions
from ifcs.options.kinds import Choice
from ifcs.teaching.course import RUNTIME_FOLDER, SCRIPT_FILE, SITE_CONTENTS
from ifcs.teaching.graph_rows import rows_of
from ifcs.teaching.site.edge_list import LIMIT, MOST_BYTES
from ifcs.teaching.site.live import OPTIONS, OWN, Explorer
from ifcs.teaching.site.runtime import runtime_files


def _control(name: str) -> dict[str, object]:
    kind = SearchOptions.table()[name]
    choices = isinstance(kind, Choice) and [each for each in kind.choices.items() if each[0] != "auto"]
    return {"key": name, "title": kind.title, "usual": str(getattr(DEFAULTS.played(), name)), "choices": choices}


def live_files(own: Mapping[Dataset, Collection[Used]], warn: Callable[[str], None]) -> dict[str, bytes]:
    """`own` holds a teacher's graphs, each with the attributes to publish."""
    small = {dataset: () for name in samples() if (dataset := sample_dataset(name)).is_small}
    graphs = {
        dataset.key: rows_of(dataset, used, dataset.is_small).model_dump(exclude_defaults=True)
        for dataset, used in {**own, **small}.items()
    }
    files = runtime_files({"graphs.json": json.dumps(graphs, default=str).encode()}, warn)
    files["worker.js"] = bundle.FILES["worker.js"].read_bytes()
    first = next(iter(small)).key
    data = {
        "graphs": [(key, rows["title"]) for key, rows in graphs.items()],
        "first": {"graph": first, "replies": list(Explorer(graphs).replies({"asked": {"graph": first}}))},
        "options": [*map(_control, OPTIONS)],
        "own": {"key": OWN, "limit": LIMIT, "mostBytes": MOST_BYTES},
        # The digest keeps a browser from running an earlier build's Python under this page.
        "worker": f"{RUNTIME_FOLDER}/worker.js?{zlib.crc32(files['packages.zip'] + files['worker.js']):08x}",
        "contents": f"{SITE_CONTENTS}.html",
        "styles": {kind: bundle.styles(kind) for kind in ("editor", "gallery", "player")},
        "page": page_around("player", "IFCS Explorer"),
    }
    page = standalone_html("site", "IFCS Explorer", data, SCRIPT_FILE)
    return {f"{RUNTIME_FOLDER}/{name}": each for name, each in files.items()} | {"index.html": page}
