"""Start the explorer in this process, on localhost alone."""

import socket
import sys

from streamlit import net_util

from ifcs.formats.locations import APP_FOLDER
from ifcs.model.errors import InputError


def serve(port: int | None, open_browser: bool) -> None:
    from streamlit.web import cli

    forbid_address_lookups()
    # Flags outrank whatever Streamlit settings the user or the working folder has.
    flags = ["--server.address=localhost", "--browser.gatherUsageStats=false", f"--server.headless={not open_browser}"]
    if port is not None:
        _require_free(port)
        flags.append(f"--server.port={port}")
    cli.main(["run", str(APP_FOLDER / "app.py"), *flags], prog_name="streamlit", standalone_mode=False)


def forbid_address_lookups() -> None:
    """Streamlit asks an outside service for this machine's address when a foreign page connects to it."""
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)


def stay_responsive() -> None:
    """Beside a busy Python thread, a search or the compiler, every read and write waits one switch interval."""
    sys.setswitchinterval(0.0005)


def _require_free(port: int) -> None:
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError as error:
        reason = (error.strerror or "it is not available").split(" (")[0]
        raise InputError(f"Cannot listen on port {port}: {reason}. Choose another with --port.") from None
