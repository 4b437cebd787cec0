"""What the command, the page and the files say of chance, and of things that are listed twice."""

import csv
import io
import json
import re
import shlex
import subprocess
import sys
from dataclasses import replace
from html import unescape
from itertools import product

import pytest

import ifcs
from ifcs.formats.writers.graph_files import table_files
from ifcs.reports.chance import chance_in_words, instances_in_words, stability_in_words, standing_in_words
from ifcs.teaching.primers.chance import real_or_chance
from tests.chance.graphs import SHARED, noise
from tests.support.generators import random_case
from tests.support.routes import before_compiling
from tests.ui.test_pages import opened, patient, words  # noqa: F401

TWO_PAPERS = "(a:author)-->(:paper)<--(b:author)-->(:paper)<--(a)"
WOMEN = "(a:woman)-->(:event)<--(:woman)"


def folder_of(graph, folder):
    for name, data in table_files(graph).items():
        (folder / name).write_bytes(data)
    return folder


@pytest.fixture
def twice(tmp_path):
    """Ann, Bo and Cy share one paper that is listed twice. Dee and Eve really share two, with different names."""
    papers = {"p1": "ABC", "p2": "ABC", "p3": "DE", "p4": "DE", "p5": "AF", "p6": "AF"}
    labels = {"p1": "Echo", "p2": "Echo", "A": "Annika", "B": "Bonnie", "C": "Cyrus", "D": "Deena", "E": "Evelyn"}
    edges = [(author, paper) for paper, authors in papers.items() for author in authors]
    types = {author: "author" for author, _ in edges} | dict.fromkeys(papers, "paper")
    return folder_of(ifcs.Graph.from_edges(types, edges, labels=labels), tmp_path)


def test_the_words_follow_the_figures():
    result = ifcs.search(noise(8, ring=14), SHARED, 2)
    ring, pair, chance = result.community_of("r0"), result.fairest[-1], ifcs.against_chance(result)
    assert chance_in_words(chance, ring).startswith("This is hard to put down to chance")
    assert chance_in_words(chance, pair).startswith("This could well be chance: 99 of 99")
    assert chance_in_words(ifcs.against_chance(result, 9), ring).startswith("These are too few shuffles")
    assert "The degrees alone fix" in instances_in_words(chance)
    counted = ifcs.against_chance(ifcs.search(result.graph, TWO_PAPERS), 1)
    for real, said in ((9, "more than in any"), (1, "fewer than in any"), (4, "within the range")):
        assert said in instances_in_words(replace(counted, instances=real, shuffled_instances=(2, 4)))
    steady = ifcs.stability(result, pair, drop=0, trials=4)
    assert stability_in_words(steady).endswith("every member stays throughout 4 trials.")
    assert stability_in_words(replace(steady, kept={"a": 1, "b": 0.5})).endswith("stays in 50% of them.")


def test_the_command_gives_what_python_does_and_its_report_repeats_it(ifcs_command, tmp_path):
    graph = ifcs.load(folder_of(noise(1, ring=9), tmp_path))
    result = ifcs.search(graph, SHARED, 5)
    chance, steady = ifcs.against_chance(result, 19, 3), ifcs.stability(result, result.communities[1], 0.1, 7, 4)
    report, again = tmp_path.parent / "report.html", tmp_path.parent / "again.html"
    ifcs.save(result, report, rank=2, chance=chance, stability=steady)
    text = unescape(report.read_text())
    figure = re.sub(r"</text>\s*<text[^>]*>", " ", ifcs.figure(result, rank=2, chance=chance, stability=steady).svg)
    for shown, part in product((text, figure), ("of 19 shuffled", "90% of shuffles", "who stay least often")):
        assert part in shown
    command = text.rpartition("<pre>")[2].partition("</pre>")[0].replace("<span>", "").replace("</span>", "")
    asked = ["chance", tmp_path, *shlex.split(command)[3:]]
    assert chance_in_words(chance, steady.community) in ifcs_command(*asked, "--output", again).out
    assert again.read_text() == report.read_text()
    document = json.loads(ifcs_command(*asked, "--format", "json").out)
    assert (document["chance"]["p"], document["stability"]["kept"]) == (float(chance.p(steady.community)), steady.kept)
    rows = csv.DictReader(io.StringIO(ifcs_command(*asked, "--format", "csv").out))
    assert {row["id"]: float(row["kept"]) for row in rows} == steady.kept


def test_a_figure_refuses_the_tests_of_another_answer():
    result, other = (ifcs.search(noise(0), SHARED, size) for size in (2, 4))
    for given in ({"chance": ifcs.against_chance(other, 1)}, {"stability": ifcs.stability(other, other.fairest[0])}):
        assert "<svg" in ifcs.figure(other, **given).svg
        with pytest.raises(ifcs.InputError, match="Give as"):
            ifcs.figure(result, **given)


def test_the_shuffle_command_saves_the_same_graph_and_overwrites_nothing(ifcs_command, tmp_path):
    asked = ("shuffle", "southern-women", "--seed", 2, "--to", tmp_path / "other")
    assert ifcs_command(*asked).status == 0
    assert set(ifcs.load(tmp_path / "other").edges()) == set(ifcs.shuffle(ifcs.load("southern-women"), 2).edges())
    assert "already in use" in ifcs_command(*asked).err


def test_an_answer_that_rests_on_a_copy_says_so_everywhere(ifcs_command, twice):
    warning = "1 paper may be in the graph more than once, with the same name and neighbours"
    asked = ("search", twice, "--motif", TWO_PAPERS)
    assert warning not in ifcs_command(*asked).out  # the fairest are Deena and Evelyn
    assert f"In the other communities listed, {warning}" in ifcs_command(*asked, "--all").out
    assert f"{warning}: Echo." in ifcs_command(*asked, "--rank", 2).out
    assert f"{warning}. Each" in ifcs_command(*asked, "--rank", 2, "--anonymous").out
    assert warning in ifcs_command(*asked, "--rank", 2, "--format", "csv").err
    assert warning in ifcs_command("discover", twice, "--type", "author", "--min-size", 3).out
    explained = ("explain", twice, "--motif", TWO_PAPERS, "--vertex")
    assert warning in ifcs_command(*explained, "Bonnie").out and warning not in ifcs_command(*explained, "Deena").out
    assert warning in ifcs_command("models", twice, "--meta-path", SHARED, "--min-size", 3).err
    assert warning in ifcs_command("compare", *asked[1:], "--min-size", 3, "--algorithm", "fva").err
    result = ifcs.search(ifcs.load(twice), TWO_PAPERS, 3)
    assert warning in result._repr_html_()
    for suffix in (".svg", ".html", ".json"):
        ifcs.save(result, saved := twice.parent / f"twice{suffix}")
        assert warning in saved.read_text()


def test_a_finding_says_how_it_stands():
    found = ifcs.discover(noise(0, ring=20), "author", max_vertices=3, max_gini=0.1, time_limit=None)
    assert standing_in_words(found[0]).startswith("Stands out")
    assert standing_in_words(replace(found[0], stands_out=None)).startswith("Not settled")
    assert standing_in_words(replace(found[0], stands_out=False, shuffles_as_good=2)).startswith("Could be")


def test_the_page_tests_an_answer_when_asked_and_no_later_one():
    result = ifcs.search(ifcs.load("southern-women"), WOMEN)
    sentence = chance_in_words(ifcs.against_chance(result), result.fairest[0])
    page = opened(graph="southern-women", motif=WOMEN, tab="members")
    assert "shuffled" not in words(page)
    assert sentence in words(page.button("chance").click().run())
    table = page.dataframe[0].value
    assert dict(zip(table["Id"], table["Stays"], strict=True)) == ifcs.stability(result, result.fairest[0]).kept
    next(each for each in page.number_input if each.label == "Minimum level").set_value(2).run()
    assert not page.exception
    assert "shuffled" not in words(page)
    assert "Stays" not in page.dataframe[0].value


def test_the_lessons_real_community_is_not_its_fairest():
    guess, _, trio, ring, weakest, _ = real_or_chance("")["lesson"]["stops"]
    assert guess["question"]["correct"] == [1]
    assert ("could well be chance" in trio["text"], "hard to put down to chance" in ring["text"]) == (True, True)
    assert weakest["question"]["correct"] == [weakest["question"]["vertices"][-1]]


def test_the_warning_does_not_make_a_small_search_wait_for_the_compiler(twice):
    script = (
        f"import sys, ifcs; result = ifcs.search(ifcs.load({str(twice)!r}), {TWO_PAPERS!r}, 3)\n"
        "print('Echo' in result._repr_html_(), 'numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "True False\n"


@pytest.mark.parametrize("seed", range(20))
def test_instances_pass_through_the_same_vertices_with_and_without_the_compiler(seed):
    case = random_case(seed)
    for community in ifcs.search(case.graph, case.motif).communities[:2]:
        with before_compiling():
            plainly = ifcs.bonds(case.graph, case.motif, community)
        assert plainly == ifcs.bonds(case.graph, case.motif, community)
