"""A stand-in for NCBI's EFetch on the loopback address."""

import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlparse


@contextmanager
def efetch(sequences, failures=()):
    """Yields its URL and its requests' times. It first fails with each status in `failures`."""
    failures, times = list(failures), []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            times.append(time.monotonic())
            asked = parse_qs(urlparse(self.path).query)["id"][0].split(",")
            body = "".join(f">{a}.1 KIR\n{sequences[a]}\n\n" for a in asked[::-1] if a in sequences)
            status, body = (failures.pop(0), "Error: try later") if failures else (200, body)
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/efetch", times
        finally:
            server.shutdown()
