"""Files as other tools and people write them. Those in inputs/ are invented, and cases.jsonl has their values."""

import json
import random
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import pandas as pd
import pyarrow as pa
import pytest

import ifcs
from ifcs.formats.options import ImportOptions

INPUTS = Path(__file__).parents[1] / "inputs"
CASES = [json.loads(line) for line in (INPUTS / "cases.jsonl").read_text(encoding="utf-8").splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["paths"][0])
def test_each_input_gives_its_values_or_says_why_not(case, tmp_path):
    folder = INPUTS
    if "make" in case:
        if not (shutil.which("git") and shutil.which("sh")):
            pytest.skip("building this repository needs git and sh")
        folder, own = tmp_path, Path(case["paths"][0]).parent
        subprocess.run(["sh", shutil.copytree(INPUTS / own, tmp_path / own) / case["make"]], check=True)
    try:
        graph = ifcs.load([folder / path for path in case["paths"]], **case.get("options", {}))
        totals = ifcs.workload(graph, case["workload"]).values if "workload" in case else {}
    except ifcs.InputError as error:
        assert re.search(case.get("says") or case["or_says"], str(error))
        assert not case.keys() & {"vertices", "edges", "types", "relations", "links", "values"}, (
            "it lists values, so it must load"
        )
        return
    assert not case.get("refused")
    found = {
        "vertices": graph.vertex_count,
        "edges": graph.edge_count,
        "types": sorted(graph.types.values()),
        "relations": sorted(graph.relations),
        "links": sorted([graph.label(source), graph.label(target)] for source, target, _ in graph.edges()),
    }
    communities = ifcs.search(graph, case["motif"]).communities if "motif" in case else []
    found["levels"] = {graph.label(vertex): level for each in communities for vertex, level in each.levels.items()}
    found["values"] = {graph.label(person): f"{float(total):g}" for person, total in totals.items()}
    found["members"] = sum(each.size for each in communities)
    assert {key: found[key] for key in found if key in case} == {key: case[key] for key in found if key in case}
    assert re.search(case.get("says", ""), " ".join(graph.notes))


def told(graph):
    """Each edge as 'type label>type label', with any relation after a slash."""

    def end(vertex):
        return f"{graph.type_at(graph.index(vertex))} {graph.label(vertex)}".removeprefix("vertex ")

    return " | ".join(sorted(f"{end(s)}>{end(t)}{f'/{r}' if r else ''}" for s, t, r in graph.edges()))


PEOPLE = "id,type\na,P\nb,P\nc,C\n"
# The files, with "; " between a name and its text; any options; the edges; and words of a note.
READ = {
    "years in a node table": (
        ["n.csv; id,type,from,to\na,P,1990,1995\nb,C,1991,\n", "e.csv; from,to\na,b\n"],
        "P a>C b",
    ),
    "years among the ids": (
        ["n.csv; id,type,from,to\n1990,P,1990,1991\n1991,C,1991,1991\n", "e.csv; source,target\n1991,1990\n"],
        "C 1991>P 1990",
    ),
    "places in a node table": (
        ["n.csv; id,type,from,to\na,P,Oslo,Rome\nb,C,Rome,Bern\n", "e.csv; source,target\na,b\n"],
        "P a>C b",
    ),
    "from and to beside source": ([f"n.csv; {PEOPLE}", "e.csv; source,from,to\nweb,a,c\n"], "P a>C c"),
    "two pairs, one of ids": ([f"n.csv; {PEOPLE}", "e.csv; source,target,from,to\nweb,kids,a,c\n"], "P a>C c"),
    "edges that give names": (
        ["n.csv; id,name,type\n1,Ana,P\n2,Red,C\n", "e.csv; source,target\nAna,Red\n"],
        "P Ana>C Red",
        "taken from 'name'",
    ),
    "a long list with an unknown id": (
        ["n.csv; code,name\nA,Ana\nB,Bo\nC,Cy\nD,Di\nE,Ed\n", "e.csv; origin,destination\nA,B\n"],
        "Ana>Bo",
    ),
    "numbered edges": ([f"n.csv; {PEOPLE}", "e.csv; id,start_id,end_id\n1,a,c\n2,b,c\n"], "P a>C c | P b>C c"),
    "numbered edges alone": (["e.csv; id,start_id,end_id\n1,a,c\n2,b,c\n"], "a>c | b>c"),
    "Neptune": (
        ["v.csv; ~id,~label,id,name:String\n1,P,2,Ana\n2,C,1,Red\n", "e.csv; ~id,~from,~to,~label\n9,1,2,rode\n"],
        "P Ana>C Red/rode",
    ),
    "unknown names, known values": (
        [f"n.csv; {PEOPLE}", "e.csv; member,club\na,c\nb,c\n"],
        "P a>C c | P b>C c",
        "from 'member' to 'club'",
    ),
    "triples with a header": (["kg.csv; subject,predicate,object\na,likes,b\n"], "a>b/likes"),
    "typed triples": (
        ["kg.csv; relation,x_id,x_type,y_id,y_type\ntreats,1,drug,1,ill\n"],
        "drug 1>ill 1/treats",
        "recur",
    ),
    "a relational export": (
        [
            "users.csv; user_id,name\n1,Ana\n2,Bo\n",
            "films.csv; filmId,title\n1,Tide\n",
            "seen.csv; user_id,filmId,stars\n1,1,5\n2,1,3\n",
        ],
        "user Ana>film Tide | user Bo>film Tide",
    ),
    "a key with no table": (
        ["films.csv; filmId,title\n1,Tide\n", "seen.csv; userId,filmId\n1,1\n2,1\n"],
        "user 1>film Tide | user 2>film Tide",
    ),
    "a key into the same table": (
        ["users.csv; id,name\n1,Ana\n2,Bo\n", "pals.csv; user_id,friend_id\n1,2\n"],
        "Ana>Bo",
    ),
    "parts of one edge table": (
        [f"n.csv; {PEOPLE}", "ties_1.csv; source,target\na,c\n", "ties_2.csv; source,target\nb,c\n"],
        "P a>C c | P b>C c",
    ),
    "an empty end": (
        ["e.csv; source,target\na,b\n\nc,\\N\n"],
        "a>b",
        "1 row with an empty end. The first is at e.csv, line 4",
    ),
    "two types": (
        ["e.csv; source,target\n1,1\n2,1\n"],
        {"two_types": True, "type_names": ["U", "F"]},
        "U 1>F 1 | U 2>F 1",
    ),
    "a placeholder end": (["e.csv; source,target\na,NA\nb,NA\n"], {"answers": {"target:NA": "name"}}, "a>NA | b>NA"),
    "no header, and no repeat": (
        ["e.csv; Ana,Bo\nCy,Di\nDi,Cy\n"],
        {"answers": {"e.csv:first row": "data"}},
        "Ana>Bo | Cy>Di | Di>Cy",
    ),
    "no header, one row": (["e.csv; ana,bo\n"], "ana>bo"),
    "no header, weights": (["e.tsv; ana\tbo\t0.5\ncy\tdi\t2\n"], "ana>bo | cy>di"),
    "no header, the relation last": (["t.txt; a b likes\nb c likes\nc a hates\n"], "a>b/likes | b>c/likes | c>a/hates"),
    "no header, numbered ends": (["t.txt; 01\t_is\t02\n03\t_is\t04\n"], "01>02/_is | 03>04/_is"),
    "no header, a header's words": (["t.tsv; a\tis\tb\nb\ttype\tname\n"], "a>b/is | b>name/type"),
    "no header, by option": (["e.csv; from,to\nto,x\n"], {"header": False}, "from>to | to>x"),
    "a header, by option": (["e.csv; ana,bo\ncy,bo\nbo,cy\n"], {"header": True}, "bo>cy | cy>bo"),
    "an unknown header": (["e.csv; Winner,Loser,Margin\nana,bo,1\nbo,ana,2\n"], "ana>bo | bo>ana"),
    "no header in the node table": (
        ["n.csv; a,P\nb,P\nc,C\n", "e.csv; source,target\na,c\nb,c\n"],
        "P a>C c | P b>C c",
    ),
    "no header in either": (
        ["g.txt; 0 1\n1 2\n2 3\n3 0\n0 2\n", "labels.txt; 0 0\n1 0\n2 1\n3 1\n"],
        "0 0>0 1 | 0 0>1 2 | 0 1>1 2 | 1 2>1 3 | 1 3>0 0",
    ),
    "hashtags": (["e.csv; #a,#b\n#b,#c\n"], "#a>#b | #b>#c"),
    "KONECT, two modes": (["out.x; % bip unweighted\n% 2 2 1\n1 1 \n2 1 \n"], "source 1>target 1 | source 2>target 1"),
    "KONECT, symmetric": (["out.x; % sym positive\n1\t2 5 1234\n"], "1>2 | 2>1"),
    "comments in between": (["e.txt; #made by hand\n1 2\n# more\n2   3\n"], "1>2 | 2>3"),
    "Matrix Market": (["g.mtx; %%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n"], "1>2 | 2>3"),
    "networkx": (["g.edgelist; a b {}\nb c {'weight': 2, 'relation': 'x'}\n"], "a>b | b>c/x"),
    "adjacency": (["m.csv; ,a,b\na,0,2\nb,0,0\n"], "a>b", "adjacency matrix"),
    "a matrix with totals": (
        ["m.csv; ,x,y,Total\na,1,0,1\nTotal,1,0,1\n"],
        "row a>column x",
        "1 row of totals left out",
    ),
    "two lists of names": (
        ["c.csv; student,club\nAna,Go\nBo,go\n"],
        "student Ana>club Go | student Bo>club Go",
        "'Go', 'go' seem to be one club",
    ),
    "one name for two types": (["c.csv; student,club\nAna,Go\n"], {"type_names": ["kid"]}, "kid Ana>club Go"),
    "a comment among rows": (["e.csv; # x\nsource,target\na,b\n# a,b\n% c,b\n"], "% c>b | a>b", "1 comment line"),
    "networkx, with spaces": (["g.edgelist; a b {} \nb c {} \n"], "a>b | b>c"),
    "networkx's multiline list": (["g.adjlist; a 2\nb {}\nc {'relation': 'x'}\nb 0\n"], "a>b | a>c/x"),
    "a symmetric array": (["g.mtx; %%MatrixMarket matrix array real symmetric\n2 2\n0.0e0\n.5\n0\n"], "1>2 | 2>1"),
    "a Markdown fence": (["e.csv; ```csv\nsource,target\na,b\n```\n"], "a>b"),
    "one name in two spellings": (["e.csv; source,target\nZo\xeb,a\nZoe\u0308,b\n"], "Zo\xeb>a | Zo\xeb>b"),
    "adjacency by numbers": (["m.csv; ,0,1\n0,0,1\n1,0,0\n"], "0>1"),
    "adjacency from R": (['m.txt; "a" "b"\n"a" 0 1\n"b" 1 0\n'], "a>b | b>a"),
    "adjacency without names": (["m.txt; 0 1 0\n0 0 1\n0 0 0\n"], "1>2 | 2>3"),
    "incidence with marks": (
        ["m.csv; woman,e1,e2\nAna,x,\nBo,x,x\n"],
        "woman Ana>column e1 | woman Bo>column e1 | woman Bo>column e2",
    ),
    "SIF with tabs": (["g.sif; A B\tpp\tC D\tE\n"], "A B>C D/pp | A B>E/pp"),
    "SIF with a table": (["g.sif; a pp c\n", f"n.csv; {PEOPLE}"], "P a>C c/pp"),
    "Pajek's lists": (
        ['g.net; % x\n*Network g\n*Vertices 3\n1 "A" 0.1 0.2\n*Arcs :1 "likes"\n1 2 1\n*Arcslist\n2 1 3\n'],
        "2>3 | 2>A | A>2/likes",
    ),
    "Pajek's matrix": (["g.net; *Vertices 3 1\n*Matrix\n0 1\n"], "first mode 1>second mode 3"),
    "vis.js": (
        [
            'g.json; {"nodes": [{"id": 1, "label": "A", "group": "P"}, {"id": 2, "group": "C"}],'
            ' "edges": [{"from": 1, "to": 2}]}'
        ],
        "P A>C 2",
    ),
    "Cytoscape's desktop": (
        [
            'g.cyjs; {"data": {}, "elements": {"nodes": [{"data": {"id": "1", "name": "A", "type": "P"}}],'
            ' "edges": [{"data": {"source": "1", "target": "1", "interaction": "pp"}}]}}'
        ],
        "P A>P A/pp",
    ),
    "Cytoscape's flat list": (
        ['g.json; [{"data": {"id": "a", "type": "P"}}, {"data": {"id": "e", "source": "a", "target": "a"}}]'],
        "P a>P a",
    ),
    "graphology, undirected": (
        [
            'g.json; {"nodes": [{"key": "a", "attributes": {"id": "b", "type": "P"}},'
            ' {"key": "b", "attributes": {"type": "C"}}],'
            ' "edges": [{"source": "a", "target": "b", "undirected": true}]}'
        ],
        "C b>P a | P a>C b",
    ),
    "Neo4j's lines": (
        [
            'g.json; {"type": "node", "id": "0", "labels": ["P"], "properties": {"name": "A", "type": "guest"}}\n'
            '{"type": "relationship", "id": "0", "label": "RODE", "start": {"id": "0"}, "end": {"id": "0"}}\n'
        ],
        "P A>P A/RODE",
    ),
    "a JSON list of edges": (['e.json; [{"source": "a", "target": "b"}]'], "a>b"),
    "a graph within a vertex": (
        [
            'g.graphml; <graphml><graph><node id="a"><graph edgedefault="undirected"><node id="b"/><node id="c"/>'
            f'{" " * 9000}<edge source="b" target="c"/></graph></node><edge source="a" target="b"/></graph></graphml>'
        ],
        "untyped a>untyped b | untyped b>untyped c | untyped c>untyped b",
        "2 graphs were read as one",
    ),
    "a comment in GML": (
        ['g.gml; graph [\n# directed 1\nnode [ id 1 type "P" ] node [ id 2 type "C" ] edge [ source 1 target 2 ] ]'],
        "C 2>P 1 | P 1>C 2",
    ),
    "Surname, Given": (
        ['r.csv; film,by\nT,"Vel, Ana"\nU,"Rusk, Bo"\n'],
        {"records": ["film", "by"]},
        "by Rusk, Bo>film U | by Vel, Ana>film T",
        "split={'by': ','}",
    ),
    "Surname, Given; Surname": (
        ['r.csv; film,by\nT,"Vel, Ana; Omm, Cy"\n'],
        {"records": ["film", "by"]},
        "by Omm, Cy>film T | by Vel, Ana>film T",
    ),
    "initials and Jr.": (
        ['r.csv; f,by\nT,"Vel, A., Omm, C.D."\nU,"Omm, C.D., Bo Rusk, Jr."\n'],
        {"records": ["f", "by"]},
        "by Bo Rusk, Jr.>f U | by Omm, C.D.>f T | by Omm, C.D.>f U | by Vel, A.>f T",
    ),
    "single words in lists": (
        ['r.csv; f,g\nT,"Drama,War"\nU,War\nV,Drama\n'],
        {"records": ["f", "g"]},
        "g Drama>f T | g Drama>f V | g War>f T | g War>f U",
    ),
    "Python's lists": (["r.csv; f,g\nT,\"['a, b', 'c']\"\nU,[]\n"], {"records": ["f", "g"]}, "g a, b>f T | g c>f T"),
    "a placeholder": (
        ["r.csv; f,g\nT,[No author name available]\nU,a\n"],
        {"records": ["f", "g"]},
        "g a>f U",
        "may stand for a missing",
    ),
    "a placeholder left out": (["r.csv; f,g\nT,NA|b\nU,NA\n"], {"records": ["f", "g"], "missing": ["NA"]}, "g b>f T"),
    "two columns of one type": (
        ["r.csv; game,home,away\ng,A,B\n"],
        {"records": ["game", "home=team", "away=team"]},
        "team A>game g/home | team B>game g/away",
    ),
    "a table that describes a type": (
        ["r.csv; film,by\nT,Ana\nU,Bo\n", "d.csv; who,land\nAna,NO\nBo,NO\nCy,SE\n"],
        {"records": ["film", "by", "land"]},
        "by Ana>film T | by Bo>film U | land NO>by Ana | land NO>by Bo",
        "1 row whose 'who' matched none",
    ),
    "stray quotes in a CSV": (
        ['r.csv; f,g\n"T,a\nU,b\nV 12",c\n'],
        {"records": ["f", "g"]},
        'g a>f "T | g b>f U | g c>f V 12"',
        "stray",
    ),
    "one stray quote in a TSV": (['r.tsv; f\tg\nT\t"a\n"U"\tb\n'], {"records": ["f", "g"]}, 'g "a>f T | g b>f U'),
    "a cell of two lines in a TSV": (['r.tsv; f\tg\nT\t"a\nb"\n'], {"records": ["f", "g"]}, "g a>f T | g b>f T"),
    "settings for one table": (
        ["a.csv; k,v\n1,x\n2,y\n", "b.csv; p,q\n2,1\n", "c.csv; source,target\n1,2\n"],
        {
            "tables": {
                "a.csv": {"read_as": "nodes", "name": "T", "label": "v"},
                "b.csv": {"source": "q", "target": "p", "name": "r"},
                "c.csv": {"read_as": "skip"},
            }
        },
        "T x>T y/r",
    ),
}


def written(folder, files):
    paths = []
    for name, _, text in (file.partition("; ") for file in files):
        paths.append(folder / name)
        paths[-1].write_text(text, encoding="utf-8")
    return paths


def parts_of(name):
    files, *rest = READ[name]
    return files, rest.pop(0) if isinstance(rest[0], dict) else {}, rest[0], "".join(rest[1:])


@pytest.mark.parametrize("name", READ)
def test_more_of_each_kind(name, tmp_path):
    files, options, edges, note = parts_of(name)
    paths = written(tmp_path, files)
    graph = ifcs.load(paths, **options)
    assert told(graph) == told(ifcs.load(paths[::-1], **options)) == edges
    assert note in " ".join(map(str, (*graph.notes, *graph.details, *graph.decisions)))


@pytest.mark.parametrize("name", [name for name in READ if parts_of(name)[1]])
def test_each_option_has_its_flag(name, tmp_path, ifcs_command):
    files, options, *_ = parts_of(name)
    paths = written(tmp_path, files)
    printed = ifcs_command("info", *paths, *ImportOptions(**options).flags(), "--format", "json")
    graph = ifcs.load(paths, **options)
    assert (json.loads(printed.out)["types"], json.loads(printed.out)["edges"]) == (graph.types, graph.edge_count)


def test_a_refusal_gives_the_flags_that_mend_it(tmp_path, ifcs_command):
    rows = "".join(f'{at},Film {at},"A{at % 5} B, C{at % 7} D",2001,{"long words " * 9}{at % 9}\n' for at in range(40))
    [path] = written(tmp_path, [f"films.csv; no,Film title,cast,year,plot\n{rows}"])
    refused = ifcs_command("info", path)
    flags = shlex.split(re.search(r"vertex types: (.*?)\. ", refused.err)[1])
    assert json.loads(ifcs_command("info", path, *flags, "--format", "json").out)["types"] == {
        "Film title": 40,
        "cast": 12,
    }


def test_an_edge_that_gives_a_listed_vertex_another_listed_type_is_refused(tmp_path):
    paths = written(tmp_path, [f"n.csv; {PEOPLE}", "e.csv; source,source_type,target,target_type\na,P,b,C\n"])
    with pytest.raises(ifcs.InputError, match="line 2: the id 'b' has two types, 'P' and 'C'"):
        ifcs.load(paths)


def test_every_file_of_a_folder_is_read_or_named(tmp_path):
    (tmp_path / "old").mkdir()
    written(tmp_path, ["e.csv; source,target\na,b\n", "notes.txt; a b\nc d\n", "x.pdf; ", "old/e.csv; "])
    assert "These files were not read: notes.txt, x.pdf, old/." in ifcs.load(tmp_path).notes[0]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Zoë Müller", "Françoise Ångström"]),
        ("cp1251", ["Мария Зимина", "Шахматный кружок"]),
        ("cp1253", ["Μαρία Παπαδοπούλου", "Σκακιστικός όμιλος"]),
        ("cp1250", ["Łukasz Błaszczyk", "Małgorzata Dąbrowska"]),
        ("cp932", ["やまだ たろう", "東京しょうぎクラブ"]),
    ],
)
def test_a_code_page_is_guessed_with_a_sample_and_the_option(tmp_path, encoding, names):
    (tmp_path / "e.csv").write_bytes(f"source,target\n{','.join(names)}\n".encode(encoding))
    graph = ifcs.load(tmp_path)
    assert list(graph.ids) == names
    assert re.search(f"{encoding}.*{names[0]}.*encoding=", graph.notes[0])


def test_frames_load_as_files_do():
    nodes = pd.DataFrame({"id": [1, 2, 3], "type": pd.Categorical([*"PPC"]), "born": [1990, pd.NA, "old"]})
    edges = pd.DataFrame({"source": [1.0, 2.0], "target": [3, 3]})
    for given in ([nodes, edges], [pa.table(edges), nodes.set_index("id")], {"a": nodes, "b": edges}):
        graph = ifcs.load(given)
        assert (told(graph), graph.attributes["born"]) == ("P 1>C 3 | P 2>C 3", ("1990", "", "old"))
    assert told(ifcs.load(nx.to_pandas_adjacency(nx.DiGraph(["ab", "bc"])))) == "a>b | b>c"
    assert told(ifcs.load(pd.DataFrame([("a", "b")]))) == "a>b"
    assert told(ifcs.load(nodes, records=["id", "type"])) == "type C>id 3 | type P>id 1 | type P>id 2"
    with pytest.raises(ifcs.InputError, match="table 1 is a tuple"):
        ifcs.load([("a", "b")])


def mutated(data, rng):
    at, length = rng.randrange(len(data)), rng.choice([1, 1, 3, 20])
    odd = rng.choice([b"", b'"', b"\n", b",", b"\t", b" ", b"[", b"{", b"<", b"#", b"\xff", b"0", b"9" * 30, b"null"])
    piece = data[(start := rng.randrange(len(data))) : start + length]
    return rng.choice(
        [
            data[:at],
            data[:at] + odd + data[at + length :],
            data[:at] + piece + data[at:],
            data[:at] + odd[:1] + data[at + 1 :],
        ]
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_file_gives_a_graph_or_an_input_error(seed, tmp_path):
    rng, outcomes = random.Random(seed), set()
    examples = [
        ({file.partition("; ")[0]: file.partition("; ")[2].encode() for file in parts_of(name)[0]}, parts_of(name)[1])
        for name in READ
    ]
    for case in (case for case in CASES if "make" not in case):
        paths = [
            file for path in case["paths"] for file in (INPUTS / path, *(INPUTS / path).glob("*")) if file.is_file()
        ]
        examples.append(({path.name: path.read_bytes() for path in paths}, case.get("options", {})))
    examples += [
        ({"g.graph": b"t 2 1\nv 0 0 1\nv 1 1 1\ne 0 1\n"}, {}),
        ({"node.dat": b"0\tA\t0\n1\t\t1\n", "link.dat": b"0\t1\t0\t1.0\n"}, {}),
    ]
    examples += [
        ({name: (INPUTS.parent / "saved" / name).read_bytes()}, {}) for name in ("workspace-1.ifcs", "workspace-2.ifcs")
    ]
    for files, options in examples * 3:
        damaged = rng.choice(sorted(files))
        for name, data in files.items():
            (tmp_path / name).write_bytes(mutated(data, rng) if name == damaged else data)
        try:
            outcomes.add(type(ifcs.load([tmp_path / name for name in files], **options)))
        except ifcs.InputError:
            outcomes.add(ifcs.InputError)
    assert outcomes == {ifcs.Graph, ifcs.InputError}
