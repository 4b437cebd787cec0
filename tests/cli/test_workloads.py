import shlex

import pytest
from click.testing import CliRunner

import ifcs
from ifcs.cli import application
from ifcs.drawing.dataset import sample_dataset
from ifcs.options import WorkloadOptions
from ifcs.reports.repeating import workload_command, workload_snippet

GAMES = "(a:player)-[s]->(t:team) RETURN a, sum(s.games)"


def output_of(*words):
    return CliRunner().invoke(application, words, catch_exceptions=False).stdout


def test_the_repeat_command_and_the_snippet_give_the_same_workload(capsys):
    asked = sample_dataset("baseball"), WorkloadOptions(GAMES, "t.year", "10", "t"), ["jeterde01", "riverma01"]
    table = output_of(*shlex.split(workload_command(*asked))[1:])
    exec(workload_snippet(*asked))
    for text in (table, capsys.readouterr().out):
        assert text.startswith("1 of 2 players carries half of the games.")
        assert "1990" in text
    assert "Derek Jeter" in table


def test_a_search_says_what_a_level_is():
    text = output_of("search", "southern-women", "--motif", "(a:woman)-->(:event)<--(:woman)")
    assert "Level: pairs of another woman and a shared event." in text


def test_a_gini_with_a_huge_exponent_is_refused():
    with pytest.raises(ifcs.InputError, match="Gini"):
        output_of("groups", "southern-women", "--motif", "(a:woman)-->(:event)<--(:woman)", "--max-gini", "1e99999999")


def test_a_negated_type_is_refused_by_name():
    with pytest.raises(ifcs.InputError, match="negat"):
        output_of("search", "southern-women", "--motif", "(a:!woman)-->(:event)")
