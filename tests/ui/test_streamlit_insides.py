import importlib
import inspect
import logging
from dataclasses import fields
from types import SimpleNamespace

from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import ScriptRunContext
from streamlit.runtime.uploaded_file_manager import UploadedFileRec

from ifcs.ui import streamlit_insides


def test_the_messages_of_late_polls_are_still_streamlits_and_are_dropped():
    streamlit_insides.ignore_late_polls()
    for name, start in streamlit_insides.LATE_POLLS.items():
        assert start in inspect.getsource(importlib.import_module(name))
        kept = [logging.getLogger(name).filter(logging.makeLogRecord({"msg": text})) for text in (start, "Another")]
        assert [*map(bool, kept)] == [False, True]


def test_an_upload_is_dropped_from_streamlits_own_store(monkeypatch):
    files = MemoryUploadedFileManager("/upload")
    files.add_file("tab", UploadedFileRec("file", "a.csv", "text/csv", b"a,b"))
    assert {"session_id", "uploaded_file_mgr"} <= {each.name for each in fields(ScriptRunContext)}
    context = SimpleNamespace(session_id="tab", uploaded_file_mgr=files)
    monkeypatch.setattr(streamlit_insides, "get_script_run_ctx", lambda: context)
    streamlit_insides.drop_upload("file")
    assert files.get_files("tab", ["file"]) == []
