"""Bring a graph: upload files, check what was guessed, and take it into use. Nothing here names a path."""

import secrets
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from ifcs.formats import readers
from ifcs.formats.download import DOWNLOADS, Download, fetch_graph
from ifcs.formats.files import File
from ifcs.formats.options import EDGE_PURPOSES, NODE_PURPOSES, ImportOptions
from ifcs.formats.reading import read_files, read_graph
from ifcs.formats.saved.workspace import SUFFIX, load_workspace
from ifcs.formats.tables.purposes import Assignment, assign_columns
from ifcs.model.graph import Graph
from ifcs.model.wording import joined
from ifcs.pictures.dataset import Dataset, size_of
from ifcs.ui import jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption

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
        f"Node and edge tables, or one table of records ({readers.titles(tabular=True)});"
        f" {readers.titles(tabular=False)}; also gzipped or in a zip. Only you see what you upload."
    )
    return _downloaded(session)


def take_into_use(session: Session, dataset: Dataset) -> None:
    session.add_graph(dataset)
    session.memory.pop("download", None)
    session.memory["imports"] = session.memory.get("imports", 0) + 1  # which empties the upload field


def _dataset(title: str, graph: Graph, sources: Sequence[str]) -> Dataset:
    return Dataset(f"own-{secrets.token_hex(4)}", title, size_of(graph), graph, sources=tuple(sources))


def _uploaded(files: list[File], key: str) -> Dataset | None:
    def look(_: object) -> list[Assignment]:
        found = read_files(files, ImportOptions(), [])
        return [] if isinstance(found, Graph) else assign_columns(found, ImportOptions())

    if len(files) == 1 and files[0].suffix == SUFFIX:
        return jobs.outcome("import", key, lambda _: _workspace(files[0]))
    assignments = jobs.outcome("look", key, look)
    if assignments is None:
        return None
    options, names = _options(assignments, key), [file.name for file in files]
    return jobs.outcome(
        "import",
        (key, repr(options)),
        lambda _: replace(_dataset(joined(names, most=3), read_graph(files, options), names), options=options),
    )


def _workspace(file: File) -> Dataset:
    workspace = load_workspace(file)
    return replace(_dataset(workspace.title, workspace.graph, [file.name]), workspace=workspace)


def _options(assignments: list[Assignment], key: str) -> ImportOptions:
    is_tabular = bool(assignments) and not assignments[0].table.fixed
    looks_like_records = not any(assignment.has_edges for assignment in assignments)
    columns: dict[str, str] = {}
    records: list[str] = []
    split, type_names = "", ""
    if is_tabular and st.toggle("The rows are records, such as films", looks_like_records, key=f"records-{key}"):
        pool = list(dict.fromkeys(name for assignment in assignments for name in assignment.table.names))
        records = st.multiselect(
            "Columns that become types, starting with what a row is about", pool, key=f"columns-{key}"
        )
        split = st.text_input("Split cells at", placeholder="| or ; where they occur", key=f"split-{key}")
    elif assignments:
        columns = _purposes(assignments, key)
    else:
        type_names = st.text_input("Names of the types 0, 1, 2 and so on", placeholder="movie, director, actor")
    direction = st.selectbox("Direction of the edges", DIRECTIONS, key=f"direction-{key}")
    names = tuple(dict.fromkeys(filter(None, map(str.strip, type_names.split(",")))))
    return ImportOptions(
        direction == DIRECTIONS[1], direction == DIRECTIONS[2], columns, tuple(records), split or None, names
    )


def _purposes(assignments: list[Assignment], key: str) -> dict[str, str]:
    """A choice of column for each purpose, showing the guess. Only what the visitor changes is returned."""
    changed: dict[str, str] = {}
    grid = st.container(horizontal=True, gap="xsmall")
    for purpose in NODE_PURPOSES + EDGE_PURPOSES:
        is_of_edges = purpose in EDGE_PURPOSES
        tables = [each for each in assignments if each.has_edges == is_of_edges] or (assignments if is_of_edges else [])
        guess = next((each.columns[purpose] for each in tables if purpose in each.columns), NO_COLUMN)
        is_needless = purpose.endswith("_type") and not guess and any(each.has_vertices for each in assignments)
        if tables and not is_needless and not any(purpose in each.table.fixed for each in tables):
            pool = list(dict.fromkeys([NO_COLUMN, *(name for each in tables for name in each.table.names)]))
            label = f"{'Edge' if is_of_edges else 'Vertex'} {purpose.replace('_', ' ')}"
            chosen = grid.selectbox(
                label, pool, pool.index(guess), lambda name: name or "(none)", key=f"{purpose}-{key}", width=125
            )
            changed |= {purpose: chosen} if chosen != guess else {}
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
