"""Nucleotide records from NCBI's E-utilities, within its limit of three requests a second."""

import http.client
import logging
import os
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Sequence

from genarch.errors import InputError
from genarch.formats.sequences import Record

_BATCH = 10
_SECONDS_BETWEEN_REQUESTS = 0.34
_TIMEOUT_SECONDS = 120
_MAX_WAIT_SECONDS = 60

log = logging.getLogger(__name__)


class _IncompleteAnswer(Exception):
    pass


def download(accessions: Sequence[str], url: str, retries: int) -> list[Record]:
    """Records in the order asked, each named by its accession as the user wrote it."""
    records = []
    for start in range(0, len(accessions), _BATCH):
        records += _download_batch(accessions[start : start + _BATCH], url, retries)
    return records


def _download_batch(accessions: Sequence[str], url: str, retries: int) -> list[Record]:
    wait = _SECONDS_BETWEEN_REQUESTS
    for attempt in range(retries + 1):
        time.sleep(wait)
        wait = min(_SECONDS_BETWEEN_REQUESTS * 2 ** (attempt + 1), _MAX_WAIT_SECONDS)
        try:
            return _parse(_request(accessions, url), accessions)
        except (OSError, http.client.HTTPException, _IncompleteAnswer) as error:
            failure = str(error)
            log.info("attempt %d failed: %s", attempt + 1, failure)
            if isinstance(error, urllib.error.HTTPError):
                if error.code < 500 and error.code != 429:
                    break
                if (asked := error.headers.get("Retry-After", "")).isdigit():
                    wait = max(wait, min(int(asked), _MAX_WAIT_SECONDS))
    raise InputError(
        f"{url}: couldn't download {', '.join(accessions)} ({failure}). Check the accessions and "
        "the network, or download the records yourself and name the file as `panel`."
    )


def _request(accessions: Sequence[str], url: str) -> str:
    query = {"db": "nuccore", "id": ",".join(accessions), "rettype": "fasta", "retmode": "text"}
    query["tool"] = "genarch"
    if key := os.environ.get("NCBI_API_KEY"):
        query["api_key"] = key
    address = f"{url}?{urllib.parse.urlencode(query)}"
    with urllib.request.urlopen(address, timeout=_TIMEOUT_SECONDS) as response:
        return response.read().decode("utf-8", "replace")


def _parse(text: str, accessions: Sequence[str]) -> list[Record]:
    """NCBI reports some failures inside an answer that has status 200."""
    found = {}
    for entry in f"\n{text}".split("\n>")[1:]:
        header, _, lines = entry.partition("\n")
        name, _, description = header.strip().partition(" ")
        if (sequence := "".join(lines.split())).isalpha():
            found[name.upper()] = found[name.upper().partition(".")[0]] = (sequence, description)
    if missing := [accession for accession in accessions if accession.upper() not in found]:
        raise _IncompleteAnswer(f"no sequence came for {', '.join(missing)}")
    return [Record(accession, *found[accession.upper()]) for accession in accessions]
