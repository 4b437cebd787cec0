"""Compile the kernels, or load them from disk, on a thread of their own so that waiting can be cancelled."""

import threading
from concurrent.futures import Future, wait

from ifcs.model.control import Control
from ifcs.model.stats import Stage

_lock = threading.Lock()
_ready: Future[None] = Future()
_share_done = (0, 1)


def start_warming_up() -> None:
    """Begin in the background, if nobody has."""
    with _lock:
        if not _ready.running() and not _ready.done():
            _ready.set_running_or_notify_cancel()
            # Not a daemon: LLVM can crash if the interpreter ends under it.
            threading.Thread(target=_compile, name="ifcs-compile", daemon=False).start()


def is_compiling() -> bool:
    return _ready.running()


def is_ready() -> bool:
    return _ready.done()


def wait_until_ready(control: Control) -> None:
    if not _ready.done():
        control.begin(Stage.COMPILE)
        start_warming_up()
        while not wait([_ready], timeout=0.05).done:
            control.advance(*_share_done)
        control.skip_stage()
    _ready.result()


def _compile() -> None:
    global _share_done
    try:
        from ifcs.engine.rehearsal import rehearse

        for share in rehearse():
            _share_done = share
            if not threading.main_thread().is_alive():
                break
        _ready.set_result(None)
    except Exception as error:
        _ready.set_exception(error)
