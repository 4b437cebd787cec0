"""Every option goes to each of its forms and comes back the same."""

import inspect
import json
from dataclasses import dataclass
from fractions import Fraction
from urllib.parse import parse_qs, urlencode

import click
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as some

import ifcs
from ifcs.cli.options import takes
from ifcs.drawing.layout import sketch_of
from ifcs.formats.options import ImportOptions
from ifcs.options import SearchOptions, TeamQuestion
from ifcs.options.kinds import NameList
from ifcs.options.steps import StepOptions
from ifcs.options.table import Options, option
from ifcs.query import Query

EVERY_SCOPE = ("members", "listing", "method", "run")
CHANGED = [
    SearchOptions(3, "fva-l", 1.5, "tight", "compiled", 2),
    TeamQuestion(
        Fraction(1, 3),
        12,
        "-Troy, & =Glaus",
        2,
        7,
        0.75,
        "(a) RETURN a, count(*)",
        2.5,
        3,
        ("a, b", "c"),
        "d",
        4,
        2,
        "fair",
        {"a.x = 'P, 1'": 2, "y": 1},
        {"-1 < a.z": 0},
    ),
    StepOptions("vertex:a b", 250),
    ImportOptions(mapping="my shop.json", merge_names=True, all_commits=True),
    ImportOptions(mapping={"format": "ifcs-mapping", "version": 1, "tables": []}),
    ImportOptions(
        True,
        columns={"type": "a=b"},
        records=("film", "home=team"),
        split={"cast": ";", "plot": ""},
        type_names=("A", "B"),
        encoding="cp1251",
        header=False,
        missing=("-", "", "N,A"),
        two_types=True,
        answers={"a:b=c": "leave out"},
        tables={"a:b.csv": {"header": True, "name": "x=y"}},
    ),
    ImportOptions(directed=True, split="", header=True),
]


def through_address(texts):
    return parse_qs(urlencode(texts, doseq=True), keep_blank_values=True)


def through_command(asked):
    received = []

    @click.command()
    @takes(type(asked))
    def command(options) -> None:
        received.append(options)

    CliRunner().invoke(command, asked.flags(*EVERY_SCOPE), catch_exceptions=False)
    return received[0]


@pytest.mark.parametrize("table", [SearchOptions, TeamQuestion, StepOptions, ImportOptions])
def test_the_examples_change_every_option(table):
    assert {name for each in CHANGED if type(each) is table for name in each.changed(*EVERY_SCOPE)} == set(
        table.table()
    )


@pytest.mark.parametrize("asked", CHANGED)
def test_an_address_a_command_and_a_workspace_give_the_options_back(asked):
    assert asked.from_texts(through_address(asked.texts(*EVERY_SCOPE))) == through_command(asked) == asked
    assert asked.from_saved(json.loads(json.dumps(asked.saved()))) == asked.only("members", "listing", "method")
    assert through_command(type(asked)()) == type(asked)()


@dataclass(frozen=True)
class WithNames(Options):
    include: tuple[str, ...] = option((), NameList("Include", "Those to include."))


@given(some.lists(some.text(some.characters(codec="utf-8"), max_size=8), max_size=4))
def test_a_list_of_any_names_needs_only_its_field(names):
    asked = WithNames(names)
    assert WithNames.from_texts(through_address(asked.texts())) == through_command(asked) == asked


def test_a_query_is_its_address():
    sketch = sketch_of(ifcs.Motif.parse("(a:x)-->(b:y)").pattern, "b")
    query = Query(
        sketch, SearchOptions(min_level=2), TeamQuestion(0.15, around="Troy Glaus"), StepOptions("vertex:v", 250)
    )
    assert urlencode(query.texts(), doseq=True).endswith(
        "&target=b&min_level=2&find=groups&max_gini=0.15&around=Troy+Glaus&follow=vertex%3Av&most_drawn=250"
    )
    assert Query.from_texts(sketch, query.texts()) == query
    assert Query.from_texts(sketch, {"seed": ["7"], "time_limit": ["0"], "around": [""]}) == Query(sketch)


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("min_size", "two", "minimum size must be a whole number of at least 1, not 'two'"),
        ("max_size", "1" + "0" * 16, "maximum size can be at most"),
        ("above", "1e400", "load to mark can be at most"),
        ("max_gini", "2", "highest Gini must be a number from 0 to 1"),
        ("algorithm", "fva-x", "There is no algorithm 'fva-x'"),
    ],
)
def test_a_bad_value_is_refused_by_the_title_of_its_option(key, text, message):
    with pytest.raises(ifcs.InputError, match=message):
        Query.from_texts(None, {key: [text]})


@pytest.mark.parametrize(
    ("function", "table"), [(ifcs.search, SearchOptions), (ifcs.fair_groups, TeamQuestion), (ifcs.load, ImportOptions)]
)
def test_a_function_lists_and_describes_each_of_its_options(function, table):
    for name, kind in table.table().items():
        assert inspect.signature(function).parameters[name].default == kind.default
        assert f"{name}: {kind.help}" in function.__doc__


def test_the_types_that_public_functions_give_are_exported():
    graph, motif = ifcs.load("baseball"), "(a:player)-->(:school)<--(:player)-->(:team)<--(a)"
    result = ifcs.search(graph, motif, min_size=40)
    bonds, women = ifcs.bonds(graph, motif, result.fairest[0]), ifcs.load("southern-women")
    found = [result.options, result.stats.stages[0], result.stats.route, bonds.hubs[0], bonds.traits[0]]
    found += [
        ifcs.fair_groups(women, "(:woman)-->(:event)<--(:woman)", 1),
        ifcs.discover(women, "woman", max_vertices=3),
    ]
    assert [getattr(ifcs, type(each).__name__) for each in found] == [type(each) for each in found]
