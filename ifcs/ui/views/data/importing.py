"""Bring a graph: upload files, check what was guessed, and take it into use. Nothing here names a path."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from io import BytesIO
from pathlib import PurePath

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ifcs.drawing.dataset import Dataset, size_of
from ifcs.formats import readers
from ifcs.formats.download import DOWNLOADS, Download, fetch_graph
from ifcs.formats.editing import Edits
from ifcs.formats.files import File
from ifcs.formats.saved.workspace import SUFFIX, load_workspace
from ifcs.formats.survey import surveyed
from ifcs.model.graph import Graph
from ifcs.ui import jobs
from ifcs.ui.links import OWN_PREFIX
from ifcs.ui.session import Session
from ifcs.ui.text import caption, notice, row
from ifcs.ui.views.controls import button, download_button, file_field
from ifcs.ui.views.data import correcting, import_choices
from ifcs.ui.views.data.mapping_editor import mapping_editor
from ifcs.ui.visitors import Belongings, Upload
from ifcs.wording import joined

LOOK, IMPORT = jobs.Slot("look", goes_on_unseen=True), jobs.Slot("import", goes_on_unseen=True)
MOST_FILES_LISTED = 8


@dataclass
class _Importing:
    download: tuple[str, str] | None = None  # its name, and a token for this one request


def incoming_graph(session: Session, editing: DeltaGenerator) -> Dataset | None:
    """Give the graph that is being brought in, once it can be read. The current one is not touched."""
    kept = session.kept

    def take(uploads: list[BytesIO]) -> None:
        kept.add_files([File.of_bytes(PurePath(each.name).name, each.getvalue()) for each in uploads])
        session.reset(_Importing)

    label = "Add a file, or a saved mapping" if kept.upload else "Upload a graph or a workspace"
    file_field("uploads", label, take, accept_multiple_files=True)
    if upload := kept.upload:
        _files(kept, upload)
        return _uploaded(upload, editing)
    caption(
        f"An edge list, node and edge tables, a matrix, or a table of records ({readers.titles(tabular=True)});"
        f" {readers.titles(tabular=False)}; also gzipped or in a zip."
    )
    return _downloaded(session)


def take_into_use(session: Session, dataset: Dataset) -> None:
    kept, upload = session.kept, session.kept.upload
    for key in [key for key, each in kept.imports.items() if upload and each.key == upload.key]:
        kept.graphs.pop(key, None)  # it is the same files, read anew
    session.add_graph(dataset)
    if upload and dataset.graph.mapping:
        kept.imports[dataset.key] = upload
    kept.upload = None
    session.reset(_Importing)


def mapping_in_use(session: Session) -> None:
    """Offer the mapping of the graph that is in use, to save or to open in the preview again."""
    dataset, kept = session.whole, session.kept
    graph, upload = dataset.graph, kept.imports.get(dataset.key)
    with row("top"):
        if upload:
            reopen = partial(setattr, kept, "upload", replace(upload, replaced=()))
            button("Edit the mapping", reopen, icon=":material/edit:")
        if graph.mapping:
            _saving(graph.mapping.text, dataset.title)
        correcting.put_right(session)
    correcting.ask_in_use(session)
    if upload:
        correcting.decided(graph.decisions, partial(correcting.answer_in_use, session))


def _saving(text: Callable[[], str], title: str) -> None:
    download_button("Save the mapping", text, f"{PurePath(title).stem}-mapping.json")


def _files(kept: Belongings, upload: Upload) -> None:
    """List the files from what the browser's visitor has, so that it is the same after a reload."""
    names = [file.name for file in upload.files]
    for at, listed in enumerate([[name] for name in names] if len(names) <= MOST_FILES_LISTED else [names]):
        with row(wrap=False):
            caption(joined(listed, most=3))
            button("Discard", partial(kept.discard_files, listed), key=f"discard-{at}", type="tertiary")
    if upload.replaced:
        notice(f"The new {joined(upload.replaced)} took the place of the earlier upload of that name.")


def _dataset(title: str, graph: Graph, sources: Sequence[str]) -> Dataset:
    return Dataset(f"{OWN_PREFIX}{secrets.token_hex(4)}", title, size_of(graph), graph, sources=tuple(sources))


def _uploaded(upload: Upload, editing: DeltaGenerator) -> Dataset | None:
    files, key = upload.files, upload.key
    if len(files) == 1 and files[0].suffix == SUFFIX:
        return jobs.outcome(IMPORT, key, lambda _: _workspace(files[0]))
    names, options, edits, messages = [file.name for file in files], upload.options, upload.edits, st.container()
    with messages:
        survey = jobs.outcome(LOOK, (key, repr(options)), lambda _: surveyed(files, options))
    if survey is None:
        return None
    mapping = survey.edited(edits)
    import_choices.for_all(upload, survey, mapping)
    asking = editing.container()
    if survey.tables:
        with editing:
            mapping_editor(upload, survey, mapping)

    def build(_: object) -> Dataset:
        graph, to_repeat = survey.graph(edits)
        return replace(_dataset(joined(names, most=3), graph, names), options=to_repeat)

    with messages:
        dataset = jobs.outcome(IMPORT, (survey, repr(mapping), repr(edits.answers)), build)
    if dataset:
        with asking:
            correcting.ask(dataset.graph.doubts, partial(import_choices.answer, upload))
            correcting.decided(dataset.graph.decisions, partial(import_choices.answer, upload))
    with row("top"):
        if dataset and dataset.graph.mapping:
            _saving(dataset.graph.mapping.text, names[0])
        if edits != Edits() or options.changed():
            button("Undo all edits", upload.start_again, icon=":material/undo:")
    return dataset


def _workspace(file: File) -> Dataset:
    workspace = load_workspace(file)
    return replace(_dataset(workspace.title, workspace.graph, [file.name]), workspace=workspace)


def _downloaded(session: Session) -> Dataset | None:
    for name, download in DOWNLOADS.items():
        with st.container(border=True):
            if st.button(f"Download the paper's {download.title}", icon=":material/cloud_download:"):
                session.state(_Importing).download = (name, secrets.token_hex(4))
            caption(download.terms)
    if wanted := session.state(_Importing).download:
        return jobs.outcome(IMPORT, wanted, lambda job: _fetch(wanted[0], DOWNLOADS[wanted[0]], job))
    return None


def _fetch(name: str, download: Download, job: jobs.Job[Dataset]) -> Dataset:
    def progress(done: int, total: int) -> None:
        job.checkpoint()
        job.report(f"Downloading: {done / 1e6:.1f} MB", done if total else 0, total)

    return _dataset(download.title, fetch_graph(download, progress), [name])
