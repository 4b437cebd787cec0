"""Marked values are planted in a graph, and every output is searched for them."""

import csv
import io
import json
import re
import subprocess
import sys
import zipfile

import networkx as nx
import openpyxl
import pytest

import ifcs
from ifcs.cli import COMMANDS, application
from ifcs.reports.files import FORMATS

MET = "(a:person)-->(t:task)<--(b:person)"
HOURS = "(a:person)-[e]->(t:task) RETURN a, sum(e.hours)"
# Names and ids hold "zq". What no question uses holds "xv" or starts with 9911, as do the folder and an outsider.
UNUSED, TELLING = (
    re.compile(r"xv|(?<![\d.])99,?11\d", re.I),
    re.compile(r"zq|xv|(?<![\d.])(99,?11\d|7700\d)|196\d-", re.I),
)
IDS = ["77001", "77002", "zq-3", "77004", "77005", "77006"]
TASKS = {"zq-x": IDS[:4], "zq-y": IDS[:2], "zq-z": IDS[3:]}


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("xv-private") / "zq-firm"
    folder.mkdir()
    people = [
        f"{each},person,Zq{'abcdef'[at]} Léa,xv{at}@example.org,9911{at},196{at}-02-17,xv-union,north"
        for at, each in enumerate(IDS)
    ]
    others = [f"xv-{at},person,Xv Outsider {at},,,,other,south" for at in range(8)]
    others += [f"{each},task,Task {each},,,,," for each in [*TASKS, "zq-w"]]
    rows = [
        f"{person},{task},1.5,202{at}-03-01,xv remark,{IDS.index(person) + 99115}"
        for at, (task, members) in enumerate(TASKS.items())
        for person in members
    ]
    rows += [f"xv-{at},zq-w,,,," for at in range(8)]
    header = "id,type,label,mail,pay,born,club,office"
    (folder / "nodes.csv").write_text("\n".join([header, *people, *others, "xv-0,person,Xv Twice,,,,,"]), "utf-8")
    (folder / "edges.csv").write_text("\n".join(["source,target,hours,day,remark,rate", *rows, ",xv-lost,,,,"]))
    return folder


NORTH = " WHERE a.office = 'north'"
WORK = HOURS.replace(" RETURN", f"{NORTH} RETURN")
OUTSIDERS = ["--only", "(a:person) WHERE a.office = 'north'"]
PLAIN = [
    ["search", "--motif", MET, "--min-size", 6, "--rank", 2],
    ["chance", "--motif", MET, "--min-size", 6, "--rank", 2, "--shuffles", 3, "--trials", 3],
    ["groups", "--motif", MET + NORTH, "--max-gini", 0.4],
    ["groups", "--motif", MET, "--cohesion", 1, "--include", "77002", "--exclude", "zq-3", "--workload", HOURS],
    ["divide", "--workload", WORK, "--teams", 2, "--motif", MET, "--apart", "77001,zq-3", "--amounts", *OUTSIDERS],
    ["workload", "--workload", WORK],
    ["workload", "--workload", WORK, "--by", "e.day", "--every", "year"],
]
NAMING = [
    ["search", "--motif", f"{MET} WHERE b.label <> 'Zqa Léa' AND b.id <> '77002' AND a.pay >= 99111"],
    ["search", "--motif", f"{MET} WHERE a.born = date('1961-02-17') // zq"],
    ["search", "--motif", MET, "--title", "Around Zqb Léa"],
    ["groups", "--motif", MET, "--cohesion", 1, "--include", "77002", "--include", "77005"],
    ["groups", "--motif", MET, "--workload", f"{HOURS} /* for zq */"],
    ["workload", "--workload", f"{HOURS} // about zq"],
    ["workload", "--workload", f"{HOURS} AS zq_hours"],
    ["workload", "--workload", HOURS.replace("RETURN", "WHERE e.rate = 99116 RETURN")],
    ["workload", "--workload", HOURS, "--among", "zq-3", "--among", "77002", "--by", "t"],
    ["workload", "--workload", HOURS, "--by", "a.mail"],
    ["workload", "--workload", HOURS.replace("RETURN", "WHERE a.id <> 'zq-3' RETURN"), "--by", "a.id"],
]


def unpacked(path):
    if not zipfile.is_zipfile(path):
        return path.read_text(encoding="utf-8")
    with zipfile.ZipFile(path) as archive:
        return " ".join(archive.read(name).decode() for name in archive.namelist() if "theme" not in name)


def outputs(ifcs_command, folder, asked, out, *more):
    """Each kind of file and each printed form. A PNG is drawn from the SVG, and holds no text."""
    forms = ["table", "json", "csv"]
    for at, suffix in enumerate(each for each in FORMATS if each != ".png"):
        path = out / f"answer{suffix}"
        ran = ifcs_command(*asked, folder, *more, "--format", forms[at % len(forms)], "--output", path)
        assert ran.status == 0 or re.search("no (group|community) to draw|has no ties|has periods", ran.err), ran.err
        # The report's viewer carries the same script whatever the data.
        text = (
            re.sub(r"\(globalThis\.ifcsLibrary = .*\}\)\)\(\);", "", unpacked(path), flags=re.S)
            if path.exists()
            else ""
        )
        yield suffix, text, ran


def test_every_command_that_can_replace_names_is_tried():
    flags = {name: [each.name for each in application.get_command(None, name).params] for name in COMMANDS}
    able = {name for name in COMMANDS if "anonymous" in flags[name]}
    assert able == {asked[0] for asked in PLAIN}


@pytest.mark.parametrize("asked", PLAIN, ids=lambda asked: asked[0])
def test_a_file_holds_no_unused_value_no_outsider_and_no_folder(ifcs_command, data, tmp_path, asked):
    for suffix, text, ran in outputs(ifcs_command, data, asked, tmp_path):
        assert not UNUSED.search(text), suffix
        assert "zq" in text.lower() or ran.status or "--by" in asked


@pytest.mark.parametrize("asked", PLAIN + NAMING, ids=lambda asked: asked[0])
def test_with_names_replaced_nothing_tells_who_is_meant(ifcs_command, data, tmp_path, asked):
    for suffix, text, ran in outputs(ifcs_command, data, asked, tmp_path, "--anonymous"):
        assert not TELLING.search(f"{text} {ran.out} {ran.err.replace(str(tmp_path), '')}"), suffix


@pytest.mark.parametrize(
    ("asked", "reason"),
    [
        (["--by", "a.pay"], "would mark out 6 people"),
        (["--by", "a.born"], "would mark out"),
        (["--by", "a.born", "--every", "year"], "would mark out"),
        (["--by", "e.rate"], "would mark out"),
        (["--among", "Zqa Lea Smith"], "Leave out --anonymous"),
        (["--attribute", "pay"], "while names are replaced"),
        (["--column", "id=xv"], "may name someone"),
    ],
)
def test_a_refusal_tells_nothing_either(ifcs_command, data, asked, reason):
    ran = ifcs_command("workload", data, "--workload", HOURS, "--anonymous", *asked)
    assert (ran.status, reason in ran.err, TELLING.search(ran.out + ran.err)) == (2, True, None), ran.err


def test_a_part_that_is_one_persons_own_does_not_give_its_key(data):
    part = ifcs.workload(ifcs.load(data), HOURS).split("a.pay")[99111]
    assert [bool(TELLING.search(ifcs.figure(part, anonymous=each).svg)) for each in (False, True)] == [True, False]


def test_a_file_has_the_attributes_that_the_question_uses_and_those_asked_for(data, tmp_path):
    found, path = ifcs.workload(ifcs.load(data), WORK), tmp_path / "work.csv"
    ifcs.save(found, path, attributes=["pay"])
    assert path.read_bytes().startswith("\ufeffrank,id,label,amount,share,pay,office\n".encode())
    with pytest.raises(ifcs.InputError, match="No vertex has the attribute 'pai'"):
        ifcs.save(found, path, attributes=["pai"])


def test_csv_that_the_shell_sends_to_a_file_is_marked_for_excel_and_a_pipe_is_not(data, tmp_path):
    command = [sys.executable, "-m", "ifcs", "workload", data, "--workload", HOURS, "--format", "csv"]
    with (tmp_path / "work.csv").open("wb") as file:
        subprocess.run(command, stdout=file, stderr=subprocess.DEVNULL, check=True)
    piped = subprocess.run(command, capture_output=True, check=True).stdout
    assert (tmp_path / "work.csv").read_bytes() == "\ufeff".encode() + piped and piped.startswith(b"rank,")


def test_no_output_replaces_a_file_that_was_read(ifcs_command, data, tmp_path):
    ifcs.load(data).mapping.save(mapping := tmp_path / "m.json")
    before = mapping.read_bytes(), (data / "nodes.csv").read_bytes()
    for asked in PLAIN:
        assert "is an input" in ifcs_command(*asked, data, "--mapping", mapping, "--output", mapping).err
    for path in (mapping, data / "nodes.csv"):
        with pytest.raises(ifcs.InputError, match="was read from"):
            ifcs.save(ifcs.search(ifcs.load(data, mapping=mapping), MET), path)
    assert (mapping.read_bytes(), (data / "nodes.csv").read_bytes()) == before


@pytest.mark.parametrize(
    "cells", [["+4930", "12"], ["2E3", "5"], ["1.10", "2.5"], ["yes", "no"], ["<r>A & B</r>", "x"]]
)
def test_text_stays_text_in_a_workbook_and_a_graph_file(tmp_path, cells):
    types, values = {"Ann Lee": "P", "Ann_Lee": "P"}, {"code": dict(zip(["Ann Lee", "Ann_Lee"], cells, strict=True))}
    result = ifcs.search(ifcs.Graph.from_edges(types, [tuple(types)], attributes=values), "(a:P)--(b:P)")
    for suffix in (".xlsx", ".graphml", ".json", ".csv"):
        ifcs.save(result, tmp_path / f"a{suffix}", attributes=["code"])
    graph = nx.read_graphml(tmp_path / "a.graphml")
    assert [row[-1] for row in openpyxl.load_workbook(tmp_path / "a.xlsx")["Members"].values][1:] == cells
    assert [each["attributes"]["code"] for each in json.loads((tmp_path / "a.json").read_text())["members"]] == cells
    assert [row["code"].lstrip("'") for row in csv.DictReader(io.StringIO((tmp_path / "a.csv").read_text()))] == cells
    assert {each: (values["original_id"], values["code"]) for each, values in graph.nodes.items()} == {
        "Ann_Lee_2": ("Ann Lee", cells[0]),
        "Ann_Lee": ("Ann_Lee", cells[1]),
    }
