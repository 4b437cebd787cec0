"""Find a vertex, and say where it stands: in which community, or why in none."""

from functools import partial

import ifcs
from ifcs.analysis.community.explanation import explain_within
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, notice, row
from ifcs.ui.views import ways_in
from ifcs.ui.views.controls import button
from ifcs.ui.views.lookup import vertex_choice

EXPLAIN = jobs.Slot("explain")


def find_vertex(session: Session, everything: ifcs.SearchResult) -> None:
    dataset, min_size = session.dataset, session.options.min_size
    vertex, _ = vertex_choice(dataset.graph, "find")
    if vertex is None:
        caption("Find a vertex to see its community, or why it has none.")
        return
    key = (dataset, everything.motif, everything.options, vertex, min_size)
    explain = partial(explain_within, dataset.graph, everything, vertex, min_size)
    if (explanation := jobs.outcome(EXPLAIN, key, lambda job: explain(job.control("Explaining")))) is None:
        return
    notice(" ".join(explanation.sentences), "success" if explanation.community else "info")
    if community := everything.community_of(explanation.vertex):
        with row("top"):
            button("Open its community", partial(session.open_community, community, explanation.vertex))
            button("Form a team around it", partial(ways_in.team_around, session, explanation.vertex))
