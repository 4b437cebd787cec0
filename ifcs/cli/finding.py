"""The command that goes beyond the paper's answer, to fair groups and teams."""

import ifcs
from ifcs.cli import printing, saving
from ifcs.cli.listing_groups import print_groups
from ifcs.cli.options import (
    AnyFormat,
    Format,
    GraphSource,
    MotifText,
    Rank,
    Target,
    has_one_time_limit,
    reads_a_graph,
    takes,
)
from ifcs.model.control import Control
from ifcs.options import SearchOptions, TeamQuestion
from ifcs.options.table import SAVED_SCOPES
from ifcs.reports.answers.export import of_rank
from ifcs.reports.answers.groups import GroupsExport


@reads_a_graph
@takes(SearchOptions, without=SearchOptions.table(*SAVED_SCOPES))
@takes(TeamQuestion, "asked")
@has_one_time_limit
def groups(
    source: GraphSource,
    options: SearchOptions,
    asked: TeamQuestion,
    text: MotifText,
    target: Target = None,
    rank: Rank = None,
    form: AnyFormat = Format.TABLE,
    output: saving.Output = None,
    title: saving.Title = None,
    anonymous: saving.Anonymous = False,
    attributes: saving.Attributes = None,
) -> None:
    """List the largest groups within a Gini, or with --cohesion close-knit teams."""
    motif, dataset = ifcs.Motif.parse(text, target), saving.loaded(source, output)
    control = Control()
    with printing.stage_bar() as progress:
        found = ifcs.fair_groups(dataset.graph, motif, progress=progress, **asked.keywords())
    listed = of_rank(found, rank, "group") if rank else found
    export = GroupsExport(dataset, found, listed, rank or 1, anonymous, control).with_columns(attributes or ())
    saving.save(export, output, title, options.time_limit)
    if form is Format.TABLE:
        print_groups(export)
    else:
        saving.print_data(export, form)
