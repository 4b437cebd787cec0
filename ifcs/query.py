"""What the user asked, as one value. The address, the workspace, the command and the snippet are made from it."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any

from ifcs.motif.sketch import Sketch
from ifcs.options import DEFAULTS, GROUPS_LISTED, SearchOptions, TeamQuestion, WorkloadOptions
from ifcs.options.dividing import DivisionForm
from ifcs.options.kinds import Count, Option, Texts
from ifcs.options.steps import StepOptions
from ifcs.options.table import EVERY_SCOPE, SAVED_SCOPES, Options, option
from ifcs.options.team import TeamForm

TABLES = (SearchOptions, TeamQuestion, StepOptions, WorkloadOptions, TeamForm, DivisionForm)
# In an address, `workload` is the one that is measured on the Teams page.
OF_GROUPS = "group_workload"
_NOT_OF_GROUPS = {"workload", *SearchOptions.table()}
KEYS = (
    *("motif", "target", "find", "only", OF_GROUPS),
    *(kind.key for each in TABLES for kind in each.table(*SAVED_SCOPES).values()),
)


@dataclass(frozen=True)
class Query:
    """A question to put to a graph. With `groups` it asks for fair groups, and without for the paper's answer."""

    sketch: Sketch
    options: SearchOptions = DEFAULTS
    groups: TeamQuestion | None = None
    steps: StepOptions = field(default_factory=StepOptions)
    work: WorkloadOptions = field(default_factory=WorkloadOptions)
    team: TeamForm = field(default_factory=TeamForm)
    division: DivisionForm = field(default_factory=DivisionForm)
    only: tuple[str, ...] = ()  # the part of the graph that all of these are put to, as `Graph.only` takes it

    @classmethod
    def from_texts(cls, sketch: Sketch, texts: Texts) -> "Query":
        """Undo `texts`. The caller makes the sketch, since motif text takes its missing types from a graph."""
        given = {key: values for key, values in texts.items() if any(values)}
        options = SearchOptions.from_texts(given, *SAVED_SCOPES).fit_for_browser()
        of_groups = {"workload" if key == OF_GROUPS else key: given[key] for key in given.keys() - _NOT_OF_GROUPS}
        groups = TeamQuestion.from_texts(of_groups, *SAVED_SCOPES).fit_for_browser()
        steps = StepOptions.from_texts(given).fit_for_browser()
        return cls(
            sketch,
            options,
            groups if given.get("find") == ["groups"] else None,
            steps,
            WorkloadOptions.from_texts(given).fit_for_browser(),
            TeamForm.from_texts(given).fit_for_browser(),
            DivisionForm.from_texts(given).fit_for_browser(),
            tuple(filter(None, given.get("only", ()))),
        )

    def texts(self) -> Texts:
        """The query as an address holds it, without the options that are at their defaults."""
        motif = {"motif": [self.sketch.text]} | ({"target": [self.sketch.target]} if self.sketch.target else {})
        groups = {"find": ["groups"]} | self.groups.texts() if self.groups else {}
        groups = {OF_GROUPS if key == "workload" else key: texts for key, texts in groups.items()}
        groups = {key: texts for key, texts in groups.items() if key not in _NOT_OF_GROUPS}
        of_teams = self.work.texts() | self.team.texts() | self.division.texts()
        only = {"only": list(self.only)} if self.only else {}
        return motif | only | self.options.texts() | groups | self.steps.texts() | of_teams

    @property
    def question(self) -> Hashable:
        """All that bears on the communities or groups. Moving or following a vertex leaves it the same."""
        return self.sketch.text, self.sketch.target, self.options, self.groups, self.only

    @property
    def team_question(self) -> TeamQuestion | None:
        """The question about groups in full. It takes its minimum size and level from the page's own controls."""
        if self.groups is None:
            return None
        min_size = max(self.options.min_size, TeamQuestion.min_size)
        top = self.groups.top if self.groups.around else GROUPS_LISTED
        return replace(self.groups, min_size=min_size, min_level=self.options.min_level, top=top)

    def keywords(self) -> dict[str, Any]:
        """The keywords with which `ifcs.search`, or else `ifcs.fair_groups`, gives this query's answer."""
        return asked.changed(*EVERY_SCOPE) if (asked := self.team_question) else self.options.changed()

    def flags(self) -> list[str]:
        """The same, as the flags of `ifcs search` or `ifcs groups`."""
        return asked.flags(*EVERY_SCOPE) if (asked := self.team_question) else self.options.flags()


@dataclass(frozen=True)
class Selection(Options):
    """What is open within an answer. It changes no answer, and a new question closes it."""

    tab: str = option("", Option("Tab", "The first word of the open tab's title, unless that is the first tab."))
    open: str | None = option(None, Option("Open", "The id of one member of the open community or group."))
    vertex: str | None = option(None, Option("Vertex", "The id of the member whose instances are shown."))
    person: str | None = option(None, Option("Person", "The id of the one whose rows of work are shown."))
    team: int = option(1, Count("Team", "The rank of the team that is shown."))
