"""A stand-in for NCBI's EFetch on the loopback address."""

import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlparse

GOOD_KEY = "good-key"


def _answer(records, is_xml):
    if not is_xml:
        return "".join(f">{version} KIR\n{sequence}\n\n" for version, sequence in records)
    entries = "".join(
        f"<TSeq><TSeq_accver>{version}</TSeq_accver><TSeq_defline>KIR</TSeq_defline>"
        f"<TSeq_length>{len(sequence)}</TSeq_length><TSeq_sequence>{sequence}</TSeq_sequence></TSeq>\n"
        for version, sequence in records
    )
    doctype = '<!DOCTYPE TSeqSet PUBLIC "-//NCBI//NCBI TSeq/EN" "NCBI_TSeq.dtd">'
    return f'<?xml version="1.0" encoding="UTF-8" ?>\n{doctype}\n<TSeqSet>\n{entries}</TSeqSet>\n'


@contextmanager
def efetch(sequences, failures=(), has_xml=True):
    """Yields its URL and its requests' times. A name in `sequences` with no version is version 1.

    It first fails with each of `failures`: a status, or a function that spoils the body.
    """
    failures, times = list(failures), []
    versions = {name if "." in name else f"{name}.1": bases for name, bases in sequences.items()}
    served = {version.partition(".")[0]: version for version in sorted(versions)}
    served |= {version: version for version in versions}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            times.append(time.monotonic())
            query = {name: value for name, (value,) in parse_qs(urlparse(self.path).query).items()}
            found = [served[asked] for asked in query["id"].split(",")[::-1] if asked in served]
            is_xml = has_xml and query["retmode"] == "xml"
            status, body = 200, _answer([(name, versions[name]) for name in found], is_xml)
            if (key := query.get("api_key", GOOD_KEY)) != GOOD_KEY:
                status, body = 400, json.dumps({"error": "API key invalid", "api-key": key})
            elif failures and callable(failures[0]):
                body = failures.pop(0)(body)
            elif failures:
                status, body = failures.pop(0), "Error: try later"
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/efetch", times
        finally:
            server.shutdown()
