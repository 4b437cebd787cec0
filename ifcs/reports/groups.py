"""Fair groups and teams in words."""

from ifcs.model.control import Control
from ifcs.model.errors import SearchTooLarge
from ifcs.teams import Groups
from ifcs.teams.group import Group
from ifcs.teams.words import met_in_words, team_in_words


def group_in_words(groups: Groups, group: Group) -> str:
    """'8 players who have all worked together, with 120 to 152 games each (Gini 0.04).'"""
    return team_in_words(groups.problem, group)


def closeness_in_words(group: Group, control: Control | None = None) -> str:
    """'29 of 253 pairs have met, and the longest way across is 9 ties.'"""
    try:
        return met_in_words(group.closeness(control))
    except SearchTooLarge as error:
        return str(error)
