"""What the first page needs is loaded while the browser is still fetching Streamlit's own code."""

import gc
import threading
from concurrent.futures import Future
from contextlib import suppress
from functools import cache
from importlib import import_module

from ifcs import engine
from ifcs.model.errors import InputError
from ifcs.system.machine import collector_paused
from ifcs.ui import opening
from ifcs.ui.session import Session

SECONDS_BEFORE_WARMING_UP = 3
FIRST_VIEWS = ("answer", "gallery", "groups", "motif_editor")

opening_script: Future[str] = Future()


@cache
def started() -> threading.Thread:
    """Join it before drawing a page: two threads that import the same modules can see them half made."""
    thread = threading.Thread(target=_load, name="ifcs-preload", daemon=True)
    thread.start()
    return thread


@collector_paused()
def _load() -> None:
    try:
        opening_script.set_result(opening.script())
    except Exception as error:  # the page starts without it
        opening_script.set_exception(error)
    for name in FIRST_VIEWS:
        import_module(f"ifcs.ui.views.search.{name}")
    import_module("PIL.Image")  # Streamlit does, for the tab's icon
    with suppress(InputError):
        _ = Session().motif().symmetry
    gc.freeze()


@cache
def warm_up_soon() -> None:
    """Not at once, so that the first page does not share the processor with the compiler."""
    gc.freeze()  # what is loaded by now stays, and need not be gone through at each collection
    timer = threading.Timer(SECONDS_BEFORE_WARMING_UP, engine.start_warming_up)
    timer.daemon = True
    timer.start()
