"""All that the server assumes about Streamlit beyond its documented interface."""

import logging
from collections.abc import Callable, Sequence
from functools import partial

from streamlit import config, net_util, runtime
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.pages_manager import PagesManager
from streamlit.runtime.scriptrunner import get_script_run_ctx

# By logger, how its message begins.
LATE_POLLS = {
    "streamlit.runtime.app_session": "The fragment with id %s does not exist anymore",
    "streamlit.runtime.scriptrunner.script_runner": "Couldn't find fragment with id %s.",
}


def run_in_this_process(arguments: Sequence[str]) -> None:
    """Do what `streamlit run` does with these arguments, so that the pages see the graph that was loaded here."""
    from streamlit.web import cli

    # Calling the command itself would turn Ctrl-C into an exception of click's, which ends in a traceback.
    with cli.main.make_context("streamlit", ["run", *arguments]) as context:
        cli.main.invoke(context)


def look_up_no_address() -> None:
    """Streamlit would ask an outside service for this machine's address when a foreign page connects."""
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)


def route_through_the_app() -> None:
    """Until its first `st.navigation`, Streamlit would run a file in pages/ without app.py, under another address."""
    PagesManager.uses_pages_directory = False


def allow_only(hosts: Sequence[str]) -> None:
    """Refuse WebSockets under any other host name. `st.set_option` does not take the server's options."""
    config.set_option("server.allowedHosts", list(hosts))


def ignore_late_polls() -> None:
    """A progress bar's last poll can arrive after its job has ended. Streamlit rightly drops it, but also logs it."""
    for name, start in LATE_POLLS.items():
        logging.getLogger(name).addFilter(lambda record, start=start: not str(record.msg).startswith(start))  # type: ignore[misc]


def tab_check() -> Callable[[], bool]:
    """Give a function that tells any thread whether the tab being drawn is still connected."""
    context = get_script_run_ctx()
    assert context is not None
    return partial(runtime.get_instance().is_active_session, context.session_id)


def drop_upload(file_id: str) -> None:
    """Streamlit would keep its own copy of an uploaded file for as long as the tab is open, even after *Forget*."""
    context = get_script_run_ctx()
    if context and isinstance(files := context.uploaded_file_mgr, MemoryUploadedFileManager):
        files.remove_file(context.session_id, file_id)
