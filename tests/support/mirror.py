"""A loopback server that stands in for the host of the paper's graphs."""

import io
import threading
import zipfile
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import scipy.sparse


def processed_zip():
    """One movie, its director and two actors, laid out as PyTorch Geometric's download is."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        matrix, star = io.BytesIO(), np.zeros((4, 4), dtype=np.int32)
        star[0, 1:] = star[1:, 0] = 1
        scipy.sparse.save_npz(matrix, scipy.sparse.csr_matrix(star))
        archive.writestr("adjM.npz", matrix.getvalue())
        with archive.open("node_types.npy", "w") as member:
            np.save(member, [0, 1, 2, 2])
    return out.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        mode = self.path.split("/")[1]
        body = b"<html>Sign in</html>" if mode == "page" else processed_zip()
        self.send_response(404 if mode == "gone" else 200)
        self.send_header("Content-Length", str(1 << 40 if mode == "vast" else len(body)))
        self.end_headers()
        self.wfile.write(body[:100] if mode == "cut" else body)

    def log_message(self, *_):
        pass


@contextmanager
def mirror():
    """Its address. The first part of a path picks the behaviour: good, gone, page, cut or vast."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
