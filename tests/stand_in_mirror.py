"""A file server on loopback, with the faults that a download may meet."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote


class Mirror(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files, self.requests = {}, []
        self.faults = []
        """What happens to each of the next requests: a status, "cut", "garbled" or "endless"."""
        self.open = threading.Event()
        """Answers wait for this."""
        self.open.set()
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def handle_error(self, *_):
        """Clients are meant to hang up on some answers."""


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        mirror, path = self.server, unquote(self.path[1:])
        mirror.requests.append(path)
        mirror.open.wait(60)
        fault = mirror.faults.pop(0) if mirror.faults else None
        if path not in mirror.files or isinstance(fault, int):
            return self.send_error(fault or 404)
        data = mirror.files[path]
        self.send_response(200)
        if fault != "endless":
            self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        self.wfile.write({"cut": data[: len(data) // 2], "garbled": data[::-1]}.get(fault, data))
        while fault == "endless":
            self.wfile.write(data)
