"""SQLite databases and git repositories."""

import os
import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest

import ifcs
from tests.formats.test_inputs import told

SHOP = """
CREATE TABLE buyer (no INTEGER PRIMARY KEY, name TEXT, mail TEXT UNIQUE, boss REFERENCES BUYER, photo BLOB);
CREATE TABLE "a shelf" (aisle, place, name, PRIMARY KEY (aisle, place));
CREATE TABLE took (who REFERENCES buyer (mail), p, a, price REAL,
    FOREIGN KEY (p, a) REFERENCES "a shelf" (place, aisle));
CREATE VIEW endless AS WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n) SELECT x FROM n;
INSERT INTO buyer VALUES (1, 'Ana', 'a@x', NULL, zeroblob(500)), (2, 'Bo', 'b@x', 1, NULL);
INSERT INTO "a shelf" VALUES (1, 2, 'Twine'), (2, 1, 'Wax');
INSERT INTO took VALUES ('a@x', 2, 1, 0.5), ('a@x', 2, 1, 3), ('b@x', 1, 2, 4), (NULL, 1, 2, 9);
"""


@pytest.mark.parametrize(("name", "journal"), [("shop.db", "delete"), ("shop.sqlite", "wal"), ("shop", "delete")])
def test_a_database_is_read_by_its_declared_keys(name, journal, tmp_path):
    with closing(sqlite3.connect(tmp_path / name)) as database:
        database.executescript(f"PRAGMA journal_mode = {journal}; {SHOP}")
        while_open = ifcs.load(tmp_path / name)
    graph = ifcs.load(tmp_path / name)
    edges = "buyer Ana>a shelf Twine/took | buyer Bo>a shelf Wax/took | buyer Bo>buyer Ana/boss"
    assert told(graph) == told(while_open) == edges
    assert sorted(filter(None, graph.edge_attributes["price"])) == ["0.5", "3", "4"]
    assert graph.accounts[2].left_out == {"with an empty end": 1}
    assert "were not read: endless" in graph.notes[0]


def test_a_file_that_is_no_database_is_refused(tmp_path):
    for data, message in ((b"a,b\n", "not an SQLite database"), (b"SQLite format 3\0" + b"x" * 200, "cannot be read")):
        (tmp_path / "a.db").write_bytes(data)
        with pytest.raises(ifcs.InputError, match=message):
            ifcs.load(tmp_path / "a.db")


def git(folder, *words, by="Ana <ana@x.example>"):
    name, address = by.rstrip(">").split(" <")
    settings = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    plain = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    command = ["git", "-c", f"user.name={name}", "-c", f"user.email={address}", *words]
    subprocess.run(command, cwd=folder, env=plain | settings, check=True, capture_output=True)


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    if shutil.which("git") is None:
        pytest.skip("git is not installed")
    folder, lines = tmp_path_factory.mktemp("history"), "".join(f"line {at}\n" for at in range(10))

    def commit(by, files):
        for name, text in files.items():
            (folder / name).write_text(text)
        git(folder, "add", "-A")
        git(folder, "commit", "-m", "Work", by=by)

    git(folder, "init", "-b", "main")
    commit("ana <old@x.example>", {"a.py": lines, ".mailmap": "Ana <ana@x.example> <old@x.example>\n"})
    git(folder, "branch", "side")
    git(folder, "mv", "a.py", "b é.py")
    commit("Ana <ana@x.example>", {})
    git(folder, "checkout", "side")
    commit("Bo <bo@x.example>", {"a.py": f"{lines}more\n"})
    git(folder, "checkout", "main")
    git(folder, "merge", "side", "-m", "Merge")
    commit("Bo Rusk <BO@x.example>", {"package.json": '{"name": "x"}\n', "picture": "\0"})
    commit("helper[bot] <bot@x.example>", {"package.json": '{"name": "y"}\n'})
    return folder


def lines_of(graph):
    work = ifcs.workload(graph, "MATCH (a:author)-->(:commit)-[e]->(:file) RETURN a, sum(e.lines)")
    return {graph.label(person): total for person, total in work.values.items()}


def test_a_repository_gives_authors_commits_and_files_through_renames(history):
    graph = ifcs.load(history)
    files = {graph.labels[at] for at in graph.vertices_of("file")}
    assert files == {"b é.py", ".mailmap", "package.json", "picture"}
    assert lines_of(graph) == {"Ana": 11, "Bo": 1, "Bo Rusk": 1}
    assert "Of 6 commits, 1 merge and 1 by bots are left out" in graph.notes[0]
    assert "kept apart: Bo = Bo Rusk" in graph.notes[-1]
    assert lines_of(ifcs.load(history / ".git", merge_names=True)) == {"Ana": 11, "Bo": 2}
    assert ifcs.load(history, all_commits=True).types == {"commit": 6, "author": 4, "file": 4}
    assert ifcs.load(history, mapping=graph.mapping).ids == graph.ids


def test_reading_a_repository_runs_nothing_that_it_names(history, tmp_path):
    folder, mark = shutil.copytree(history, tmp_path / "copy"), tmp_path / "ran"
    (folder / ".git" / "info").mkdir(exist_ok=True)
    (folder / ".git" / "info" / "attributes").write_text("* diff=own\n")
    for name in ("diff.own.textconv", "diff.external", "core.fsmonitor", "core.pager", "gpg.program"):
        git(folder, "config", name, f"touch '{mark}'; cat")
    git(folder, "config", "diff.renames", "false")
    assert lines_of(ifcs.load(folder)) == lines_of(ifcs.load(history))
    assert not mark.exists()
    git(folder, "log", "-p")
    assert mark.exists(), "git itself does run them"


def test_a_graph_that_is_kept_in_a_repository_is_still_read(history, tmp_path):
    folder = shutil.copytree(history, tmp_path / "copy")
    (folder / "ties.csv").write_text("source,target\na,b\n")
    assert told(ifcs.load(folder)) == "a>b"
    (folder / "ties.csv").write_text("word\nx\n")
    with pytest.raises(ifcs.InputError, match=r"history instead, name '.*\.git'"):
        ifcs.load(folder)
