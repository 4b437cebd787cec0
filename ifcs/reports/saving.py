"""The public functions that draw an answer and save it."""

import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path

from ifcs.analysis.chance.envelope import Chance
from ifcs.analysis.chance.stability import Stability
from ifcs.dividing import Division
from ifcs.drawing.figure.raster import png_of
from ifcs.formats.files import require_writable, write_atomically
from ifcs.formats.origins import require_no_source
from ifcs.model.control import Control
from ifcs.model.errors import InputError, require_count
from ifcs.options import WorkloadOptions
from ifcs.reports.answers.chance import ChanceExport
from ifcs.reports.answers.communities import CommunitiesExport, community_of_rank
from ifcs.reports.answers.divisions import DivisionExport
from ifcs.reports.answers.export import Export, dataset_of, of_rank
from ifcs.reports.answers.groups import GroupsExport
from ifcs.reports.answers.workloads import WorkloadExport
from ifcs.reports.files import exported, figure_svg, suffix_of
from ifcs.result import SearchResult
from ifcs.teams import Groups
from ifcs.teams.group import Group
from ifcs.workloads.facets import Every, Ranges
from ifcs.workloads.result import Workload

Answer = SearchResult | Groups | Group | Workload | Division


@dataclass(frozen=True)
class Figure:
    """A picture that can be read alone. `figure` makes one, and a notebook shows it.

    Attributes:
        svg: The picture, as SVG text.
    """

    svg: str = field(repr=False)

    def png(self) -> bytes:
        """Draw it at twice its size, with the fonts of this machine.

        Raises:
            InputError: No installed font has some of its letters.
        """
        return png_of(self.svg)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it to a file whose name ends in .svg or .png. If that fails, an old file stays whole.

        Raises:
            InputError: The name ends otherwise, or the file cannot be written.
        """
        file = _path(path)
        if file.suffix.lower() not in (".svg", ".png"):
            raise InputError("The name of a figure must end in .svg or .png. For other formats, use ifcs.save.")
        write_atomically(file, self.png() if file.suffix.lower() == ".png" else self.svg.encode())

    def _repr_svg_(self) -> str:
        return self.svg


def figure(
    answer: Answer,
    *,
    rank: int | None = None,
    by: str | None = None,
    every: Every = None,
    ranges: Ranges | None = None,
    above: float | Fraction | None = None,
    amounts: bool = False,
    title: str | None = None,
    anonymous: bool = False,
    chance: Chance | None = None,
    stability: Stability | None = None,
) -> Figure:
    """Draw a community, a group, a team, a workload or a division.

    Args:
        answer: What `search`, `fair_groups`, `workload` or `divide` gave, or one of the groups.
        rank: Which community or group to draw. Default: the first.
        by, every, ranges: For a workload: also draw its trend or its parts, as `Workload.split` finds them.
        above: In a split by period, mark each load above this.
        amounts: For a division: show each person's amount, and each team's mean.
        title: In place of the finding.
        anonymous: Replace every name and id, and leave out all other text from the data.
        chance, stability: For a community: also show what `against_chance` and `stability` found.

    Returns:
        A `Figure`.

    Raises:
        InputError: The answer is empty, or has no such rank.

    Example:
        >>> import ifcs
        >>> result = ifcs.search(ifcs.load("southern-women"), "(:woman)-->(:event)<--(:woman)")
        >>> "Evelyn Jefferson" in ifcs.figure(result).svg
        True
    """
    export = export_of(answer, rank, _split(by, every, ranges, above), amounts, anonymous, chance, stability)
    return Figure(figure_svg(export, title))


def save(
    answer: Answer,
    path: str | os.PathLike[str],
    *,
    rank: int | None = None,
    by: str | None = None,
    every: Every = None,
    ranges: Ranges | None = None,
    above: float | Fraction | None = None,
    amounts: bool = False,
    title: str | None = None,
    anonymous: bool = False,
    chance: Chance | None = None,
    stability: Stability | None = None,
    attributes: Iterable[str] = (),
) -> None:
    """Save an answer as a figure, a report, tables or a graph. If that fails, an old file stays whole.

    Args:
        answer: What `search`, `fair_groups`, `workload` or `divide` gave, or one of the groups.
        path: Its ending picks the format: .svg, .png, .html, .xlsx, .csv, .ties.csv, .periods.csv, .json, .graphml
            or .gexf.
        rank: The only community or group to save. Default: the fairest communities, or all the groups. A figure and a
            report are about the first of those.
        by, every, ranges, above, amounts, title, anonymous, chance, stability: As for `figure`.
        attributes: Further attributes to give for each person. A file has only those that the question uses.

    Raises:
        InputError: The ending is unknown, there is nothing to draw, or the file cannot be written.
    """
    file = _path(path)
    suffix = suffix_of(file)
    require_writable(file)
    export = export_of(answer, rank, _split(by, every, ranges, above), amounts, anonymous, chance, stability)
    require_no_source(file, export.with_columns(attributes).graph)
    write_atomically(file, exported(export, suffix, title))
    for each in export.warnings(suffix):
        warnings.warn(each, stacklevel=2)


def export_of(
    answer: Answer,
    rank: int | None = None,
    split: WorkloadOptions | None = None,
    amounts: bool = False,
    anonymous: bool = False,
    chance: Chance | None = None,
    stability: Stability | None = None,
) -> Export:
    if not isinstance(answer, Answer):
        raise InputError(
            f"Give what search, fair_groups, workload or divide returned, not a {type(answer).__name__}."
            " To pick one community, give the whole answer and its rank."
        )
    if (chance or stability) and not isinstance(answer, SearchResult):
        raise InputError("Only the communities of `search` are tested, so leave out chance and stability.")
    if isinstance(answer, Group):
        if answer.found_in is None or rank is not None:
            raise InputError("Give one of the groups that fair_groups returned, or else all of them and a rank.")
        answer, rank = answer.found_in
    dataset, control = dataset_of(answer.graph), Control()
    if rank is not None and isinstance(answer, Workload | Division):
        raise InputError(f"A {type(answer).__name__.lower()} has no ranks.")
    if isinstance(answer, Workload):
        asked = replace(split or WorkloadOptions(), workload=answer.text, zeros=answer._zeros)
        return WorkloadExport.measuring(dataset, answer, asked, anonymous, control)
    if split:
        raise InputError("Only a workload can be split, so leave out by and every.")
    if isinstance(answer, Division):
        return DivisionExport(dataset, answer, amounts, anonymous, control)
    if rank is not None:
        require_count("rank", rank)
    if isinstance(answer, Groups):
        groups = of_rank(answer, rank, "group") if rank else answer
        return GroupsExport(dataset, answer, groups, rank or 1, anonymous, control)
    if chance or stability:
        return ChanceExport(dataset, answer, rank or 1, chance, stability, anonymous, control)
    listed = community_of_rank(answer, rank) if rank else answer.fairest
    return CommunitiesExport(dataset, answer, listed, rank or 1, anonymous, control)


def _split(
    by: str | None, every: Every, ranges: Ranges | None, above: float | Fraction | None
) -> WorkloadOptions | None:
    if (by, every, ranges, above) == (None,) * 4:
        return None
    named = [str(text) for name, ends in (ranges or {}).items() for text in (name, *ends)]
    return WorkloadOptions(by=by or "", every="" if every is None else str(every), ranges=tuple(named), above=above)


def _path(path: str | os.PathLike[str]) -> Path:
    return Path(os.path.expanduser(path))  # noqa: PTH111 - Path.expanduser raises on an unknown user
