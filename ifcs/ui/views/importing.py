"""Bring a graph: upload files, check what was guessed, and take it into use. Nothing here names a path."""

import secrets
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from ifcs.formats.download import DOWNLOADS, Download, fetch_graph
from ifcs.formats.files import File
from ifcs.formats.options import EDGE_ROLES, NODE_ROLES, ImportOptions
from ifcs.formats.reading import read_files, read_graph
from ifcs.formats.roles import Casting, cast_tables
from ifcs.formats.workspace import SUFFIX, load_workspace
from ifcs.graph import Graph
from ifcs.ui import jobs
from ifcs.ui.library import Dataset, size_of
from ifcs.ui.session import Session
from ifcs.ui.text import caption
from ifcs.wording import joined

DIRECTIONS = ("As the file says", "Both ways", "Only as written")
NO_COLUMN = ""


def incoming_graph(session: Session) -> Dataset | None:
    """The graph that is being brought in, once it can be read. The current one is not touched."""
    uploads = st.file_uploader(
        "Upload a graph or a workspace", accept_multiple_files=True, key=f"uploads-{session.memory.get('imports', 0)}"
    )
    if uploads:
        files = [File.of_bytes(PurePath(each.name).name, each.getvalue()) for each in uploads]
        return _uploaded(files, "".join(each.file_id for each in uploads))
    caption(
        "Node and edge tables (CSV, TSV, Excel, Parquet), one table of records, GraphML, GEXF, GML, node-link JSON,"
        " HGB, adjM.npz or t/v/e; also gzipped or in a zip. Only you see what you upload."
    )
    return _downloaded(session)


def take_into_use(session: Session, dataset: Dataset) -> None:
    session.add_graph(dataset)
    session.memory.pop("download", None)
    session.memory["imports"] = session.memory.get("imports", 0) + 1  # which empties the upload field


def _dataset(title: str, graph: Graph, sources: Sequence[str]) -> Dataset:
    return Dataset(f"own-{secrets.token_hex(4)}", title, size_of(graph), graph, sources=tuple(sources))


def _uploaded(files: list[File], key: str) -> Dataset | None:
    def look(_: object) -> list[Casting]:
        found = read_files(files, ImportOptions(), [])
        return [] if isinstance(found, Graph) else cast_tables(found, ImportOptions())

    if len(files) == 1 and files[0].suffix == SUFFIX:
        return jobs.outcome("import", key, lambda _: _workspace(files[0]))
    castings = jobs.outcome("look", key, look)
    if castings is None:
        return None
    options, names = _options(castings, key), [file.name for file in files]
    return jobs.outcome(
        "import",
        (key, repr(options)),
        lambda _: replace(_dataset(joined(names, most=3), read_graph(files, options), names), options=options),
    )


def _workspace(file: File) -> Dataset:
    workspace = load_workspace(file)
    return replace(_dataset(workspace.title, workspace.graph, [file.name]), workspace=workspace)


def _options(castings: list[Casting], key: str) -> ImportOptions:
    is_tabular = bool(castings) and not castings[0].table.fixed
    looks_like_records = not any(casting.has_edges for casting in castings)
    columns: dict[str, str] = {}
    records: list[str] = []
    split, type_names = "", ""
    if is_tabular and st.toggle("The rows are records, such as films", looks_like_records, key=f"records-{key}"):
        pool = list(dict.fromkeys(name for casting in castings for name in casting.table.names))
        records = st.multiselect(
            "Columns that become types, starting with what a row is about", pool, key=f"columns-{key}"
        )
        split = st.text_input("Split cells at", placeholder="| or ; where they occur", key=f"split-{key}")
    elif castings:
        columns = _roles(castings, key)
    else:
        type_names = st.text_input("Names of the types 0, 1, 2 and so on", placeholder="movie, director, actor")
    direction = st.selectbox("Direction of the edges", DIRECTIONS, key=f"direction-{key}")
    names = tuple(dict.fromkeys(filter(None, map(str.strip, type_names.split(",")))))
    return ImportOptions(
        direction == DIRECTIONS[1], direction == DIRECTIONS[2], columns, tuple(records), split or None, names
    )


def _roles(castings: list[Casting], key: str) -> dict[str, str]:
    """A choice of column for each role, showing the guess. Only what the visitor changes is returned."""
    changed: dict[str, str] = {}
    grid = st.container(horizontal=True, gap="xsmall")
    for role in NODE_ROLES + EDGE_ROLES:
        is_of_edges = role in EDGE_ROLES
        tables = [each for each in castings if each.has_edges == is_of_edges] or (castings if is_of_edges else [])
        guess = next((each.columns[role] for each in tables if role in each.columns), NO_COLUMN)
        is_needless = role.endswith("_type") and not guess and any(each.has_vertices for each in castings)
        if tables and not is_needless and not any(role in each.table.fixed for each in tables):
            pool = list(dict.fromkeys([NO_COLUMN, *(name for each in tables for name in each.table.names)]))
            label = f"{'Edge' if is_of_edges else 'Vertex'} {role.replace('_', ' ')}"
            chosen = grid.selectbox(
                label, pool, pool.index(guess), lambda name: name or "(none)", key=f"{role}-{key}", width=125
            )
            changed |= {role: chosen} if chosen != guess else {}
    return changed


def _downloaded(session: Session) -> Dataset | None:
    for name, download in DOWNLOADS.items():
        with st.container(border=True):
            if st.button(f"Download the paper's {download.title}", icon=":material/cloud_download:"):
                session.memory["download"] = (name, secrets.token_hex(4))
            caption(download.terms)
    if wanted := session.memory.get("download"):
        return jobs.outcome("import", wanted, lambda job: _fetch(wanted[0], DOWNLOADS[wanted[0]], job))
    return None


def _fetch(name: str, download: Download, job: jobs.Job[Dataset]) -> Dataset:
    def progress(done: int, total: int) -> None:
        job.checkpoint()
        job.report(f"Downloading: {done / 1e6:.1f} MB", done if total else 0, total)

    return _dataset(download.title, fetch_graph(download, progress), [name])
