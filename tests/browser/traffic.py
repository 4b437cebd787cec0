"""Whether a page is waiting for the server, read from its WebSocket. Tests wait on that, and never on a time."""

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


def watch_traffic(page):
    """`page.is_waiting` is true from a request for a rerun until a run ends."""

    def sent(payload):
        page.is_waiting |= BackMsg.FromString(payload).HasField("rerun_script")

    def received(payload):
        message = ForwardMsg.FromString(payload)
        if message.HasField("script_finished"):
            page.is_waiting = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN

    def opened(socket):
        page.is_waiting = True
        socket.on("framesent", sent)
        socket.on("framereceived", received)

    page.is_waiting = True
    page.on("websocket", opened)
    page.on("request", lambda request: request.is_navigation_request() and setattr(page, "is_waiting", True))
