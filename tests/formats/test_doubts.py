"""Files that can be read in two ways: each is read rightly, or asked about once."""

import json
import pickle
import re
import shlex
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

import ifcs
from ifcs.analysis.lookup import find_vertices
from ifcs.formats.joining import with_joined, without
from ifcs.model.doubt import InDoubt
from tests.formats.test_inputs import told, written
from tests.support.files import workbook

HOURS = "(a:Person)-[e]->(:Project) RETURN a, sum(e.Hours)"
HEAD = "Person,Project,Hours\n"
ROWS = "Ana,roof,1\nAna,door,2\nBo,roof,4\n"


def loaded(folder, text, **options):
    return ifcs.load(written(folder, [f"t.csv; {text}"]), **options)


def totals(graph, text=HOURS):
    return {graph.label(person): total for person, total in ifcs.workload(graph, text).values.items()}


def hours(*cells, sign=","):
    rows = [("Person", "Project", "Hours"), *(("Ana", f"job {at}", f'"{cell}"') for at, cell in enumerate(cells))]
    return "".join(sign.join(row) + "\n" for row in rows)


# The file; the key of its doubt; whether the first choice is taken unasked; and the totals that each choice gives.
DOUBTS = {
    "a total": (f"{HEAD}{ROWS}Yhteensä,,7\n", "Person:totals", True, {"leave out": {"Ana": 3, "Bo": 4}}),
    "subtotals": (
        f"{HEAD}Ana,roof,1\nAna,door,2\nAna,Total,3\nBo,roof,4\nBo,door,1\nBo,Total,5\nAll,,8\n",
        "Person:totals",
        True,
        {"leave out": {"Ana": 3, "Bo": 5}, "keep": {"Ana": 6, "Bo": 10}},
    ),
    "a last row that may be a total": (
        f"{HEAD}{ROWS}Cy,wall,7\n",
        "Person:Cy",
        False,
        {"leave out": {"Ana": 3, "Bo": 4}, "keep": {"Ana": 3, "Bo": 4, "Cy": 7}},
    ),
    "a total that is out of date": (
        f"{HEAD}{ROWS}Total,,9\n",
        "Person:Total",
        False,
        {"leave out": {"Ana": 3, "Bo": 4}},
    ),
    "a word among hours": (hours("2", "five", "1"), "Hours:units", False, {"missing": {"Ana": 3}}),
    "a gap": (
        f"{HEAD}{ROWS}Null,roof,9\n",
        "Person:Null",
        False,
        {"missing": {"Ana": 3, "Bo": 4}, "name": {"Ana": 3, "Bo": 4, "Null": 9}},
    ),
    "a bot": (
        f"{HEAD}{ROWS}fix[bot],roof,9\n",
        "Person:fix[bot]",
        True,
        {"bot": {"Ana": 3, "Bo": 4}, "person": {"Ana": 3, "Bo": 4, "fix[bot]": 9}},
    ),
    "perhaps a bot": (
        f"{HEAD}{ROWS}Jan Bot,roof,9\n",
        "Person:Jan Bot",
        False,
        {"person": {"Ana": 3, "Bo": 4, "Jan Bot": 9}},
    ),
    "a spelling": (
        f"{HEAD}{ROWS}ANA,wall,9\n",
        "Person:Ana",
        True,
        {"one": {"Ana": 12, "Bo": 4}, "apart": {"Ana": 3, "Bo": 4, "ANA": 9}},
    ),
    "an accent": (f"{HEAD}{ROWS}Aná,wall,9\n", "Person:spellings", False, {"one": {"Ana": 12, "Bo": 4}}),
    "two ids": (
        "Person,Person no,Project,Hours\nAna,1,roof,1\nAna,2,roof,2\nBo,3,roof,4\nBob,3,door,1\n",
        "Person:namesakes",
        True,
        {"id": {"Ana (1)": 1, "Ana (2)": 2, "Bo": 5}, "name": {"Ana": 3, "Bo": 4, "Bob": 1}},
    ),
    "two addresses": (
        "Person,Email,Project,Hours\nAna,a@x.org,roof,1\nAna,b@x.org,roof,2\nBo,c@x.org,roof,4\n",
        "Person:namesakes",
        False,
        {"name": {"Ana": 3, "Bo": 4}},
    ),
    "two in a cell": (
        f"{HEAD}{ROWS}Ana & Bo,wall,3\n",
        "Hours:shares",
        False,
        {"share": {"Ana": 4.5, "Bo": 5.5}, "whole": {"Ana": 6, "Bo": 7}},
    ),
    "perhaps two in a cell": (
        f"{HEAD}{ROWS}Ana & Cy,wall,0\n",
        "Person:several",
        False,
        {"split": {"Ana": 3, "Bo": 4, "Cy": 0}},
    ),
    "copies": (
        "Person,Project,Date,Hours\nAna,roof,2024-01-02,2\nAna,roof,2024-01-02,2\n",
        "Person:copies",
        False,
        {"once": {"Ana": 2}, "each": {"Ana": 4}},
    ),
    "no project": (
        f"{HEAD}{ROWS}Bo,,9\n",
        "Project:blanks",
        False,
        {"own": {"Ana": 3, "Bo": 13}, "leave out": {"Ana": 3, "Bo": 4}},
    ),
    "a project that is none": (f"{HEAD}{ROWS}Bo,(none),9\n", "Project:blanks", False, {"own": {"Ana": 3, "Bo": 13}}),
    "a name written once": (
        f"{HEAD}Ana,roof,1\n,door,2\nBo,roof,4\n",
        "Person:blanks",
        False,
        {"above": {"Ana": 3, "Bo": 4}},
    ),
    "a point among semicolons": (
        hours("1.200", "950", sign=";"),
        "Hours:decimal",
        False,
        {"comma": {"Ana": 2150}, "point": {"Ana": Fraction("951.2")}},
    ),
    "a comma": (hours("1,250", "2"), "Hours:decimal", False, {"comma": {"Ana": 3.25}, "point": {"Ana": 1252}}),
    "currencies": (hours("$100", "¥100", "$5"), "Hours:currency", False, {"$": {"Ana": 105}, "same": {"Ana": 205}}),
    "durations": (hours("0:20:00", "20 min", "0:20", "1.5h", "2"), "Hours:durations", True, {"hours": {"Ana": 4.5}}),
    "a stray unit": (hours("2", "ca. 3", "1"), "Hours:units", False, {"number": {"Ana": 6}, "missing": {"Ana": 3}}),
}


@pytest.mark.parametrize("name", DOUBTS)
def test_each_doubt_is_asked_or_settled_and_the_mapping_keeps_the_answer(name, tmp_path):
    text, key, is_usual, choices = DOUBTS[name]
    if is_usual:
        assert totals(graph := loaded(tmp_path, text)) == next(iter(choices.values()))
        assert key in [each.key for each in graph.decisions]
    else:
        with pytest.raises(InDoubt) as refusal:
            totals(loaded(tmp_path, text))
        assert [each.key for each in pickle.loads(pickle.dumps(refusal.value)).doubts] == [key]
        assert all(f"answers={ {key: word} }" in str(refusal.value) for word in choices)
    for word, expected in choices.items():
        graph = loaded(tmp_path, text, answers={"Project:blanks": "leave out", key: word})
        graph.mapping.save(tmp_path / "saved.json")
        assert totals(graph) == totals(loaded(tmp_path, text, mapping=tmp_path / "saved.json")) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{HEAD}Ana,Total,1\nAna,door,2\nBo,Total,4\n", {"Ana": 3, "Bo": 4}),
        (f"{HEAD}Ana,R&D,1\nAna,Marks & Spencer,2\nBo,R&D,4\n", {"Ana": 3, "Bo": 4}),
        (f"Details,,Values,\nPerson,Project,Hours,Day\n{ROWS}", {"Ana": 3, "Bo": 4}),
        (hours("1.125", "2"), {"Ana": 3.125}),
        (hours("1.200", "2,5", sign=";"), {"Ana": 1202.5}),
        (hours("$1,200", "($450)", "50-"), {"Ana": 700}),
    ],
)
def test_what_only_looks_doubtful_is_not_asked(text, expected, tmp_path):
    assert totals(graph := loaded(tmp_path, text)) == expected
    assert graph.doubts == graph.decisions == graph.notes == ()


def test_a_task_of_nobody_is_no_total_though_it_equals_those_above(tmp_path):
    graph = loaded(tmp_path, "Key,Who,Points\nk1,Ana,2\nk2,Bo,3\nk3,,5\nk4,Bo,1\n", records=["Key", "Who"])
    assert graph.types["Key"] == 4


def test_a_column_of_currencies_is_heeded(tmp_path):
    text, fees = "Person,Project,Fee,Currency\nAna,roof,1,EUR\nAna,door,2,JPY\n", HOURS.replace("Hours", "Fee")
    with pytest.raises(InDoubt, match="'EUR' and 'JPY'"):
        totals(loaded(tmp_path, text), fees)
    assert totals(loaded(tmp_path, text, answers={"Fee:currency": "JPY"}), fees) == {"Ana": 2}


def test_a_doubt_about_an_attribute_stops_only_the_questions_that_use_it(tmp_path):
    graph = loaded(
        tmp_path, "Person,Project,Date,Hours\nAna,roof,01/02/2024,1\nBo,roof,03/02/2024,2\nBo,,03/02/2024,5\n"
    )
    motif = "(a:Person)-[e]->(:Project)"
    assert totals(graph, f"{motif} WHERE e.Hours > 1 RETURN a, count(*)") == {"Bo": 1}
    with pytest.raises(InDoubt, match="'Project' is blank in 1 row, with 5 of the 8 in 'Hours'"):
        totals(graph)
    with pytest.raises(InDoubt, match="Date:dates"):
        ifcs.search(graph, f"{motif} WHERE e.Date > date('2024-02-02')")


def test_what_the_cells_settled_serves_next_month_and_only_new_doubts_are_raised(tmp_path):
    head = "Person;Project;Date;Hours\n"
    mapping = loaded(tmp_path, f"{head}Ana;roof;31/01/2024;2,5\nBo;roof;02/01/2024;1\n").mapping
    graph = loaded(tmp_path, f"{head.lower()}Ana;roof;01/02/2024;1.200\n", mapping=mapping)
    assert (totals(graph), graph.edge_attributes["Date"], graph.doubts) == ({"Ana": 1200}, ("2024-02-01",), ())
    with pytest.raises(InDoubt, match="'TBD'"):
        loaded(tmp_path, f"{head}TBD;roof;01/02/2024;1\n", mapping=mapping)


def test_version_2_keeps_its_answers_and_its_people(tmp_path):
    text = 'Person,Project,Hours\nAna,roof,"1,250"\nA. Vel,door,2\nN/A,roof,3\nTemp,roof,4\nBo,,5\n'
    graph = loaded(tmp_path, text, mapping=Path(__file__).parents[1] / "saved" / "mapping-2.json")
    assert totals(graph) == {"Ana": 3.25, "Bo": 5}


def test_the_command_names_a_flag_for_each_choice(tmp_path, ifcs_command):
    [path] = written(tmp_path, [f"t.csv; {HEAD}{ROWS}N/A,roof,9\n"])
    flags = re.findall(r": (\S*--answer\S+?)\.(?:\s|$)", ifcs_command("info", path).err)
    counts = [json.loads(ifcs_command("info", path, *shlex.split(each), "--format", "json").out) for each in flags]
    assert [each["types"]["Person"] for each in counts] == [2, 3]
    assert "is no answer to 'Person:N/A'" in ifcs_command("info", path, "--answer", "Person:N/A=x").err


@pytest.mark.parametrize("header", [("Person", "Project", "Hours", "Remarks"), ("Wer", "Was", "Hours", "Notiz")])
def test_text_beside_a_timesheet_does_not_change_its_graph(header, tmp_path):
    rows = [header, ("Ana", "roof", 1, "rain stopped the work early"), ("Ana", "door", 2, ""), ("Bo", "roof", 4, "ok")]
    plain = told(loaded(tmp_path, "".join(",".join(map(str, row[:3])) + "\n" for row in rows)))
    book = workbook(tmp_path / "b.xlsx", **{"Read me": [("Fill in", "each day"), *[("a b", "c")] * 9], "Hours": rows})
    assert plain == told(ifcs.load(book)) and plain.startswith(f"{header[0]} Ana>{header[1]} door")
    if header[0] == "Person":
        assert told(loaded(tmp_path, "".join(",".join(map(str, row[::-1])) + "\n" for row in rows))) == plain


@pytest.mark.parametrize("name", ["<b>Bo</b>&nbsp;", "Bo;", "Bo |"])
def test_a_sign_at_the_end_of_one_name_does_not_make_a_timesheet_one_of_lists(name, tmp_path):
    found = totals(loaded(tmp_path, HEAD + ROWS.replace("Bo", name), answers={"Person:several": "whole"}))
    assert found.pop("Ana") == 3 and [*found.values()] == [4]


def test_an_empty_workload_says_that_its_arrow_is_backwards(tmp_path):
    graph = loaded(tmp_path, HEAD + ROWS, records=["Person", "Project"])
    assert "is backwards" in " ".join(ifcs.workload(graph, HOURS).notes)


def test_an_amount_goes_on_the_pair_that_the_row_is_about(tmp_path):
    text = "change,who,file,lines\nc1,Ana,a.py,1\nc1,Ana,b.py,2\nc2,Bo,a.py,4\n"
    graph = loaded(tmp_path, text, records=["change", "who", "file"])
    assert totals(graph, "(f:file)-[e]-(:change) RETURN f, sum(e.lines)") == {"a.py": 5, "b.py": 2}


def test_a_year_tells_two_films_apart_and_can_be_searched(tmp_path):
    graph = loaded(tmp_path, "Title,Year,Cast\nDune,1984,Al\nDune,2021,Bo\nUp,2009,Al\n", records=["Title", "Cast"])
    assert totals(graph, "(t:Title)--(:Cast) WHERE t.Year > 2000 RETURN t, count(*)") == {"Dune (2021)": 1, "Up": 1}
    document = graph.mapping.document()
    document["tables"][0]["vertices"][0] |= {"key_also": ["Year"], "attributes": []}
    keyed = ifcs.load(tmp_path / "t.csv", mapping=document)
    assert totals(keyed, "(t:Title) WHERE t.Year < 2000 RETURN t, count(*)") == {"Dune / 1984": 1}


@pytest.mark.parametrize(
    ("text", "rows"),
    [("Ana Vel,Chess\nBo Rusk,Go\n", 2), ("Ana,roof,2024-01-02,8\nBo,door,2024-01-03,4\nBo,door,2024-01-04,4\n", 3)],
)
def test_a_list_with_no_header_keeps_its_first_row(text, rows, tmp_path):
    assert loaded(tmp_path, text).accounts[0].used == rows


def test_a_first_row_that_may_be_either_is_asked_about(tmp_path):
    with pytest.raises(InDoubt, match="opens with 'Ana' and 'Chess'"):
        loaded(tmp_path, text := "Ana,Chess\nBo,Go\nCy,Judo\n")
    assert [loaded(tmp_path, text, answers={"t.csv:first row": word}).edge_count for word in ("header", "data")] == [
        2,
        3,
    ]


def test_the_totals_of_a_matrix_can_be_kept(tmp_path):
    text = ",Mon,Tue,All\nAna,1,2,3\nBo,4,1,5\nKaikki,5,3,8\n"
    assert [loaded(tmp_path, text, answers=each).edge_count for each in ({}, {"matrix:totals": "keep"})] == [4, 9]


def test_formulas_that_were_never_calculated_are_not_zeros(tmp_path):
    rows = [HEAD.strip().split(","), ("Ana", "roof", "=1+2"), ("Ana", "door", 4)]
    with xlsxwriter.Workbook(tmp_path / "zeros.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    for path in (tmp_path / "zeros.xlsx", workbook(tmp_path / "none.xlsx", formulas=True, Hours=rows)):
        with pytest.raises(InDoubt, match="never calculated"):
            totals(ifcs.load(path))
        assert totals(ifcs.load(path, answers={"Hours:formulas": "missing"}), HOURS.replace("sum", "avg")) == {"Ana": 4}


def test_a_mapping_that_lacks_a_column_names_it_and_keeps_the_rest(tmp_path):
    mapping = loaded(tmp_path, "Key,Who,Team,Points\nk1,Ana,red,1\n", records=["Key", "Who", "Team"]).mapping
    [path] = written(tmp_path, ["next.csv; Key,Who,Points\nk2,Bo,2\n"])
    graph = ifcs.load(path, mapping=mapping)
    assert (told(graph), graph.notes[0]) == (
        "Who Bo>Key k2",
        "next.csv has no column 'Team'. The mapping's other rules were applied.",
    )


def test_people_are_joined_or_left_out_after_reading_and_the_mapping_repeats_it(tmp_path):
    text = f"{HEAD}{ROWS}A. Vel,roof,8\nAnnie,door,16\nTemp,door,32\n"
    graph = with_joined(with_joined(loaded(tmp_path, text), ["A. Vel", "Annie"]), ["Ana", "A. Vel"])
    graph = without(graph, ["Temp"])
    for each in (graph, loaded(tmp_path, text, mapping=graph.mapping)):
        assert totals(each) == {"Ana": 27, "Bo": 4}
        assert find_vertices(each, "annie").places == [each.index("Ana")]


def test_leaving_rows_out_does_not_change_how_the_rest_are_read(tmp_path):
    graph = loaded(tmp_path, "Person;Project;Hours\nAna;roof;1.200\nBo;roof;2,5\n")
    assert totals(graph.induced(np.array(graph.ids) != "Bo")) == {"Ana": 1200}


def test_a_class_list_is_one_type_with_no_edges(tmp_path):
    graph = loaded(tmp_path, "Pupil,Mark,Year\nAna,81,senior\nBo,70,junior\nCy,64,senior\n")
    assert (graph.types, graph.edge_count, list(graph.attributes), graph.notes) == (
        {"Pupil": 3},
        0,
        ["Mark", "Year"],
        (),
    )
    with pytest.raises(InDoubt, match="several rows for 'Ana'"):
        loaded(tmp_path, text := "Name,Mark\nAna,81\nBo,70\nCy,64\nAna,55\n")
    assert loaded(tmp_path, text, answers={"Name:rows": "row"}).labels == ("Ana (1)", "Bo", "Cy", "Ana (2)")


@pytest.mark.parametrize(
    "text",
    [
        "pupil,mark\nAnn,70\nBo,65\nAnn,80\n",
        "pupil,mark\nAnn,1\nBo,2\nAnn,2\nAnn,1\nBo,3\n",
        "pupil,result\nAnn,70\nBo,65\nAnn,80\n",
    ],
)
def test_marks_are_no_vertices_however_often_a_name_repeats(text, tmp_path):
    with pytest.raises(InDoubt, match="several rows for 'Ann'"):
        loaded(tmp_path, text)
    assert dict(loaded(tmp_path, text, answers={"pupil:rows": "row"}).types) == {"pupil": text.count("\n") - 1}


def test_numbers_that_people_share_are_still_vertices(tmp_path):
    assert dict(loaded(tmp_path, "pupil,room\nAnn,101\nBo,101\nAnn,102\n").types) == {"pupil": 2, "room": 2}


@pytest.mark.parametrize("step", [1, -1])
def test_marks_describe_pupils_whichever_column_is_first(tmp_path, step):
    rows = [("Pupil", "Mark"), ("Orla", "81"), ("Petra", "64"), ("Una", "77"), ("Tomas", "52")]
    (tmp_path / "class.csv").write_text("".join(",".join(row[::step]) + "\n" for row in rows))
    graph = ifcs.load(tmp_path / "class.csv")
    assert (graph.types, ifcs.workload(graph, "(a:Pupil) RETURN a, sum(a.Mark)").total) == ({"Pupil": 4}, 274)
