"""Take the answer away."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ifcs.formats.writers.results import communities_csv
from ifcs.model.control import Control
from ifcs.reports.answers.communities import CommunitiesExport
from ifcs.reports.answers.groups import GroupsExport
from ifcs.reports.files import exported
from ifcs.reports.findings import bonds_csv
from ifcs.teams import Groups
from ifcs.ui.text import caption, row
from ifcs.ui.views import exporting
from ifcs.ui.views.controls import download_button
from ifcs.ui.views.search.chance import community_downloads
from ifcs.ui.views.search.opened import Opened


def downloads(opened: Opened) -> None:
    session, dataset, groups = opened.session, opened.dataset, opened.groups
    make: Callable[..., GroupsExport | CommunitiesExport] = partial(CommunitiesExport, dataset, opened.whole)
    caption(f"The open {opened.noun}:")
    if isinstance(groups, Groups):
        make = partial(GroupsExport, dataset, groups)
        exporting.group_downloads(session, groups, opened.rank)
    elif groups:
        caption("It can be saved once the search has ended.")
    else:
        community_downloads(opened)
    chosen = partial(exporting.as_chosen, session, opened.motif.target_type)
    one, every = chosen(partial(make, [opened.community], opened.rank)), chosen(partial(make, opened.listed, 1))

    def whole(suffix: str) -> bytes:
        export = every(Control())
        return json.dumps(export.document()).encode() if suffix == ".json" else exported(export, suffix)

    if (isinstance(groups, Groups) or not groups) and not session.kept.replaces_names:
        name = f"{opened.noun}-bonds.csv"
        download_button("What binds it (CSV)", lambda: bonds_csv(one(Control()).bonds, opened.community), name)
    caption("The whole answer:")
    with row("top"):
        if isinstance(groups, Groups):
            download_button("Groups (CSV)", partial(whole, ".csv"), "groups.csv")
        elif not groups:
            download_button("Members (CSV)", partial(whole, ".csv"), "members.csv")
            download_button("Communities (CSV)", partial(communities_csv, opened.whole), "communities.csv")
            download_button("Result (JSON)", partial(whole, ".json"), "result.json")
        exporting.workspace_download(session, "search", opened.noun)
    query = session.query
    if opened.result.stats.prunings and not opened.is_fairest:  # FVA-L ranks only the fairest
        query = replace(query, options=query.options.only("members", "listing"))
    exporting.to_find_again(session, opened.noun, query, opened.rank)
