"""A mapping: saved and applied again, edited, and accounting for every row and column."""

import json
import random
from pathlib import Path

import pytest

import ifcs
from ifcs.formats import editing
from ifcs.formats.editing import VERTICES, Edits, Purpose
from ifcs.formats.files import File
from ifcs.formats.options import ImportOptions
from ifcs.formats.survey import surveyed
from tests.formats.test_inputs import READ, parts_of, told, written

SHOP = [
    "buyers.csv; id,name\n1,Ana\n2,Bo\n",
    "orders.csv; id,buyer_id,placed\n1,1,01/02/2024\n2,1,03/02/2024\n3,NULL,04/02/2024\n",
    "goods.csv; id,name\n1,Twine\n2,Wax\n",
    "lines.csv; order_id,good_id,price\n1,1,1.200\n1,1,3\n2,2,5\n3,,7\n",
]
HOURS = "person,project,Hours,team\nAna,roof,2,red\nAna,roof,2,red\nAna,door,1.5,red\nBo,roof,4,blue\n,door,8,\n"
ANSWERS = {"person:rows": "name"}
FILMS = 'Film ID,Title,Cast\nf1,True Grit,"Al Ek, Bo Rusk, Jr."\nf2,True Grit,"Al Ek, J.K., Cy Omm"\nf3,Up,Cy Omm\n'


def whole(graph):
    return graph.ids, graph.labels, dict(graph.types), dict(graph.attributes), list(graph.edge_rows())


def survey_of(**texts):
    files = [File.of_bytes(f"{name}.csv", text.encode()) for name, text in texts.items()]
    return surveyed(files, ImportOptions(voice="page"))


@pytest.mark.parametrize("name", READ)
def test_a_saved_mapping_gives_the_same_graph_without_the_options(name, tmp_path):
    files, options, *_ = parts_of(name)
    graph = ifcs.load(paths := written(tmp_path, files), **options)
    graph.mapping.save(tmp_path / "saved.json")
    assert whole(ifcs.load(paths, mapping=tmp_path / "saved.json")) == whole(graph)


def test_version_1_applies_to_files_of_other_names_and_spelling(tmp_path, ifcs_command):
    files = [each.replace(".csv", " 2.csv").replace("price", "Price") for each in SHOP]
    paths, saved = written(tmp_path, files), Path(__file__).parents[1] / "saved" / "mapping-1.json"
    graph = ifcs.load(paths, mapping=saved)
    assert graph.types == {"buyer": 2, "order": 3, "good": 2}
    assert graph.edge_attributes["price"] == (None, "1200", "3", None, "5")
    assert graph.attributes["placed"][graph.index("order:1")] == "2024-02-01"
    assert json.loads(ifcs_command("info", *paths, "--mapping", saved, "--format", "json").out)["edges"] == 4


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 2', '"version": 9', "format version 9"),
        ('"attributes"', '"atributes"', "damaged at .*atributes"),
        ('"source": "order_id"', '"source": "price"', "ends in 'price', which has no rule"),
        ('"column": "id"', '"column": ""', "names no column"),
        ('"buyer_id", "missing"', '"buyer", "missing"', "cells of 'buyer', which no other rule names"),
        ("good_id", "ware_id", "no column 'ware_id'.*Did you mean"),
    ],
)
def test_a_mapping_that_does_not_fit_is_refused(old, new, message, tmp_path):
    paths = written(tmp_path, SHOP)
    (tmp_path / "saved.json").write_text(ifcs.load(paths).mapping.text().replace(old, new))
    with pytest.raises(ifcs.InputError, match=message):
        ifcs.load(paths, mapping=tmp_path / "saved.json")


def test_each_row_and_column_is_accounted_for(tmp_path):
    graph = ifcs.load(written(tmp_path, [f"log.csv; {HOURS}"]), records=["person", "project"])
    [account] = graph.accounts
    assert (account.used, account.left_out) == (4, {"with no 'person'": 1})
    assert account.columns == {
        "person": "key of person",
        "project": "key of project",
        "Hours": "attribute of project → person",
        "team": "attribute of person",
    }
    assert sorted(graph.edge_attributes["Hours"]) == ["1.5", "2", "2", "4"]
    assert ifcs.search(graph, "(a:person)-[e]-(:project) WHERE e.hours > 3").communities[0].levels == {"person:Bo": 1}


def test_a_total_that_the_graph_does_not_keep_is_a_doubt():
    survey = survey_of(log=HOURS)
    [rules] = survey.mapping.tables
    graph, _ = survey.graph(Edits({"log.csv": editing.with_purpose(rules, "Hours", Purpose("attributes", "person"))}))
    with pytest.raises(ifcs.InputError, match="several rows, each with an amount in 'Hours'"):
        ifcs.workload(graph, "(a:person) RETURN a, sum(a.Hours)")


def test_an_id_tells_namesakes_apart_and_commas_mean_one_thing(tmp_path):
    paths = written(tmp_path, [f"films.csv; {FILMS}"])
    guessed, chosen = (ifcs.load(paths, records=["Title", "Cast"], split=sign) for sign in (None, ","))
    assert whole(guessed) == whole(chosen)
    assert guessed.labels == ("True Grit (1)", "True Grit (2)", "Up", "Al Ek", "Bo Rusk, Jr.", "J.K.", "Cy Omm")
    assert "several values for 'True Grit'" in guessed.decisions[0].question


def test_two_tables_are_joined_by_giving_two_columns_one_type():
    survey = survey_of(ties="source,target\na,b\na,c\na,d\n", more="x,age\nz,40\ny,41\nw,42\nb,30\n")
    rules = editing.with_purpose(survey.mapping.tables[1], "x", VERTICES)
    rules = editing.with_purpose(rules, "age", Purpose("attributes", "x"))
    graph, _ = survey.graph(Edits({"more.csv": editing.with_vertices(rules, "x", type="vertex", use="describes")}))
    assert (told(graph), graph.attributes["age"]) == ("a>b | a>c | a>d", ("", "30", "", ""))
    assert graph.accounts[1].left_out == {"whose 'x' matched none": 3}


@pytest.mark.parametrize("seed", range(3))
def test_any_edits_give_a_mapping_that_repeats_the_graph(seed, tmp_path):
    rng, graphs = random.Random(seed), 0
    survey = surveyed(
        [File.of_bytes("log.csv", HOURS.encode())], ImportOptions(records=("project", "person"), answers=ANSWERS)
    )
    [rules], paths = survey.mapping.tables, written(tmp_path, [f"log.csv; {HOURS}"])
    for _ in range(25):
        column = rng.choice(survey.tables[0].names)
        purpose = rng.choice([VERTICES, *editing.possible_purposes(rules, column)])
        if purpose != editing.purpose_of(rules, column):
            rules = editing.with_purpose(rules, column, purpose)
        assert editing.purpose_of(rules, column) == purpose
        assert sorted(rules.columns) == sorted(survey.tables[0].names)
        if rules.vertices:
            graph, options = survey.graph(Edits({"log.csv": rules}, ANSWERS))
            assert whole(ifcs.load(paths, **options.changed())) == whole(graph)
            assert graph.accounts[0].used + sum(graph.accounts[0].left_out.values()) == 5
            graphs += 1
    assert graphs > 15


def test_a_wide_table_of_contests_ties_its_two_columns_of_players(tmp_path):
    rows = "".join(f"cup {at % 3},{at % 9},P{at % 9},{(at + 4) % 9},P{(at + 4) % 9},{at}\n" for at in range(27))
    graph = ifcs.load(written(tmp_path, [f"m.csv; cup,winner_id,winner_name,loser_id,loser_name,minutes\n{rows}"]))
    assert (graph.types, list(graph.edge_attributes)) == ({"vertex": 9}, ["cup", "minutes"])
    assert told(graph).startswith("P0>P4 | P1>P5")


def test_records_are_about_the_column_that_settles_the_others():
    rows = "".join(f"c{at // 3},A{at // 3 % 4},2024-01-{at // 3 + 10},f{at % 7}.py\n" for at in range(30))
    graph, _ = survey_of(log=f"commit,author,date,file\n{rows}").graph(Edits())
    assert set(graph.schema) == {("author", "commit", None), ("file", "commit", None)}
    assert graph.column("commit", "date").kind == "date"


def test_a_long_cell_is_read(tmp_path):
    names = ", ".join(f"Givenname{at} Familyname{at}" for at in range(7000))
    paths = written(tmp_path, [f'p.csv; title,by\nBig, "{names}"\n'])
    assert ifcs.load(paths, records=["title", "by"]).types == {"title": 1, "by": 7000}
