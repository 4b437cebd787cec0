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
    assert "no edge comes of 1 row with an empty end" in graph.notes[1]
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
    return subprocess.run(command, cwd=folder, env=plain | settings, check=True, capture_output=True, text=True).stdout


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
    assert lines_of(graph) == {"Ana": 11, "Bo Rusk": 2}
    assert graph.notes == ("Left out of 6 commits: 1 commit by a bot and 1 merge. Keep them with all_commits=True.",)
    apart = ifcs.load(history / ".git", answers={"author:Bo Rusk": "apart"})
    assert lines_of(apart) == {"Ana": 11, "Bo": 1, "Bo Rusk": 1}
    everything = ifcs.load(history, all_commits=True)
    assert (
        everything.types
        == ifcs.load(history, mapping=everything.mapping).types
        == {"commit": 6, "author": 3, "file": 4}
    )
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


def database_at(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)
    return path


ODD = """
CREATE TABLE person (id TEXT COLLATE NOCASE PRIMARY KEY, name TEXT, about CHECK (json_valid(coalesce(about, 1))));
CREATE TABLE team (unit, part, name, PRIMARY KEY (unit, part)) WITHOUT ROWID;
CREATE TABLE task2023 (id INTEGER PRIMARY KEY, name, who REFERENCES person, hours REAL);
CREATE TABLE task2024 (id INTEGER PRIMARY KEY, name, who REFERENCES person, hours REAL, u, p,
    FOREIGN KEY (u, p) REFERENCES team);
CREATE VIRTUAL TABLE words USING fts4(body);
CREATE VIRTUAL TABLE boxes USING rtree(id, low, high);
INSERT INTO person (id, name) VALUES ('1', 'Ana'), ('1.0', 'Bo'), ('cy', 'Cy');
INSERT INTO team VALUES ('Ops', '', 'Ops'), ('Ops', 'b', 'Ops B');
INSERT INTO task2023 VALUES (1, 'roof', 1, 10), (2, 'door', 'CY', 1.125), (3, 'wall', '1.0', '2,5');
INSERT INTO task2024 VALUES (1, 'gate', '1.0', 3, 'Ops', '');
"""


def test_a_database_gives_what_sqlite_itself_joins(tmp_path):
    graph = ifcs.load(path := database_at(tmp_path / "odd.db", ODD))
    assert graph.types == {"person": 3, "team": 2, "task2023": 3, "task2024": 1}
    assert "task2024 gate>team Ops/" in told(graph)
    with closing(sqlite3.connect(path)) as database:
        for table in ("task2023", "task2024"):
            query = f"SELECT p.name, sum(replace(hours, ',', '.')) FROM person p JOIN {table} ON p.id = +who GROUP BY 1"
            work = ifcs.workload(graph, f"(t:{table})-->(a:person) RETURN a, sum(t.hours)")
            assert {graph.label(each): total for each, total in work.values.items()} == dict(database.execute(query))


@pytest.mark.parametrize("journal", ["wal", "delete"])
def test_only_finished_writes_are_read_wherever_the_database_lies(journal, tmp_path):
    (live := tmp_path / "live").mkdir()
    with closing(sqlite3.connect(live / "shop.db", isolation_level=None)) as database:
        database.executescript(f"PRAGMA journal_mode = {journal}; PRAGMA cache_size = 1; {SHOP}")
        (tmp_path / "link.db").symlink_to(live / "shop.db")
        assert ifcs.load(tmp_path / "link.db").types["buyer"] == 2
        database.execute("BEGIN")
        database.executemany("INSERT INTO buyer (name) VALUES (?)", [("x" * 900,)] * 500)  # which spills to the disk
        crashed = shutil.copytree(live, tmp_path / "crashed", ignore=shutil.ignore_patterns("*-shm"))
    archive = shutil.make_archive(tmp_path / "crashed", "zip", crashed)
    before = (crashed / "shop.db").read_bytes()
    assert [ifcs.load(each).types["buyer"] for each in (archive, crashed / "shop.db", live)] == [2, 2, 2]
    assert (crashed / "shop.db").read_bytes() == before
    assert [each.name for each in live.iterdir()] == ["shop.db"]


def commits_of(graph):
    work = ifcs.workload(graph, "(a:author)-->(:commit) RETURN a, count(*)")
    return {graph.label(person): total for person, total in work.values.items()}


def test_a_history_gives_what_git_itself_counts(history, tmp_path, monkeypatch):
    folder = shutil.copytree(history, tmp_path / "copy")
    (folder / ".gitattributes").write_text("*.dat -diff\nmade.py linguist-generated\n")
    for name in ("big.dat", "made.py", "own.py"):
        (folder / name).write_text(f"{name}\n" * 30)
    git(folder, "add", "-A")
    git(folder, "update-index", "--add", "--cacheinfo", f"160000,{'1' * 40},module")
    git(folder, "commit", "-m", "More", by="Alex <alex@x.example>")
    (folder / "own.py").write_text("  own.py\n" * 30)
    git(folder, "commit", "own.py", "-m", "Indent\n\nCo-authored-by: a <old@x.example>", by="Alex <lexa@y.example>")
    git(folder, "replace", "--graft", "HEAD~1", "side")
    (tmp_path / "git").mkdir()
    (tmp_path / "git" / "attributes").write_text("*.py -diff\n")
    log = git(folder, "log", "--numstat", "--format=", "--ignore-submodules")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))

    everything, graph = ifcs.load(folder / ".git", all_commits=True), ifcs.load(folder / ".git")
    assert sum(map(int, filter(None, everything.edge_attributes["lines"]))) == sum(
        int(count) for line in log.splitlines() for count in line.split("\t")[:2] if count != "-"
    )
    assert everything.types["commit"] == len(git(folder, "rev-list", "HEAD").split()) == 4
    assert "module" not in graph.labels
    assert commits_of(graph) == {"Ana": 2, "Bo": 1, "Alex (1)": 1, "Alex (2)": 1}
    assert lines_of(graph) == {"Ana": 11, "Bo": 1, "Alex (1)": 33, "Alex (2)": 0}


@pytest.mark.parametrize("kept", ["blob:none", "tree:0"])
def test_a_partial_clone_gives_its_commits_and_fetches_nothing(kept, history, tmp_path):
    source = shutil.copytree(history, tmp_path / "source")
    git(source, "config", "uploadpack.allowFilter", "true")
    git(tmp_path, "clone", "--bare", f"--filter={kept}", source.as_uri(), "part")
    packs = sorted((tmp_path / "part" / "objects" / "pack").iterdir())
    graph = ifcs.load(tmp_path / "part")
    assert (graph.types["commit"], "no lines were counted" in graph.notes[-1]) == (4, True)
    assert sorted((tmp_path / "part" / "objects" / "pack").iterdir()) == packs
