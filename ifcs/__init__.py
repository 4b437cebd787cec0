"""Individual fairest community search over typed graphs.

>>> import ifcs
>>> graph = ifcs.load("running-example")
>>> motif = ifcs.Motif.parse("(b:author)-->(:paper)<--(a:author)-->(:paper)<--(c:author)", target="a")
>>> ifcs.search(graph, motif).fairest[0].members
('v8', 'v9', 'v10')

Everything not exported here is private.
"""

import lazy_loader as _lazy_loader

from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.parts import only as _only
from ifcs.result import SearchResult
from ifcs.search import search  # noqa: F401 - imported late, its module would take its name
from ifcs.version import VERSION as __version__  # noqa: F401
from ifcs.workloads.result import Workload

# __init__.pyi lists the public names.
_find, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    found = _find(name)
    if getattr(found, "__module__", "").startswith("ifcs.teams"):
        _show_in_notebooks(_find("Groups"), _find("Group"))
    elif name in ("divide", "Division"):
        _show_in_notebooks(_find("Division"))
    return found


def _repr_html_(self: object) -> str | None:
    from ifcs.reports.notebook import as_html

    return as_html(self)


def _show_in_notebooks(*classes: type) -> None:
    """A notebook asks an object for its own picture. It is attached here, so that the model imports nothing above."""
    for each in classes:
        setattr(each, "_repr_html_", _repr_html_)  # noqa: B010 - the classes do not declare it


_show_in_notebooks(Graph, Motif, SearchResult, Workload)
setattr(Graph, "only", _only)  # noqa: B010 - it reads motif text, which the model knows nothing of
