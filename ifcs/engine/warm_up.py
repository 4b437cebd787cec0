"""Compile the kernels, or load them from disk, on a thread of their own so that waiting can be cancelled."""

import threading
from concurrent.futures import Future, wait

from ifcs.model.control import Control
from ifcs.model.stats import Stage


class WarmUp:
    """Runs the function of rehearsal.py that has this name, once."""

    def __init__(self, rehearsal: str) -> None:
        self.ready: Future[None] = Future()
        self._rehearsal = rehearsal
        self._lock = threading.Lock()
        self._share_done = (0, 1)

    def start(self) -> None:
        """Begin in the background, if nobody has."""
        with self._lock:
            if not self.ready.running() and not self.ready.done():
                self.ready.set_running_or_notify_cancel()
                # Not a daemon: LLVM can crash if the interpreter ends under it.
                threading.Thread(target=self._compile, name="ifcs-compile", daemon=False).start()

    def wait(self, control: Control) -> None:
        if not self.ready.done():
            control.begin(Stage.COMPILE)
            self.start()
            while not wait([self.ready], timeout=0.05).done:
                control.advance(*self._share_done)
            control.skip_stage()
        self.ready.result()

    def _compile(self) -> None:
        try:
            from ifcs.engine import rehearsal

            scenes = getattr(rehearsal, self._rehearsal)()
            for done, scene in enumerate(scenes):
                self._share_done = (done, len(scenes))
                if threading.main_thread().is_alive():
                    scene()
            self.ready.set_result(None)
        except Exception as error:
            self.ready.set_exception(error)


# Apart, so that a plain search does not wait for the kernels that only fair groups use.
SEARCHES, GROUPS = WarmUp("searches"), WarmUp("groups")

start_warming_up, wait_until_ready, is_ready = SEARCHES.start, SEARCHES.wait, SEARCHES.ready.done


def is_compiling() -> bool:
    return SEARCHES.ready.running() or GROUPS.ready.running()
