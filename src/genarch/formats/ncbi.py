"""Nucleotide records from NCBI's E-utilities, within its limit of three requests a second.

NCBI sends status 200 before it has the records, so a failure may show only in the body. Its TinySeq
XML states each record's version and length, which plain FASTA doesn't.
"""

import http.client
import logging
import os
import re
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import suppress
from xml.etree import ElementTree

from genarch.errors import InputError
from genarch.formats.sequences import Record

_BATCH = 10
_SECONDS_BETWEEN_REQUESTS = 0.34
_TIMEOUT_SECONDS = 120
_MAX_WAIT_SECONDS = 60
_BASES = re.compile("[ACGTUNRYKMSWBDHV]+", re.IGNORECASE)
_KEY_REFUSED = re.compile(rb"api.key invalid|invalid api.key", re.IGNORECASE)

log = logging.getLogger(__name__)


class _IncompleteAnswer(Exception):
    pass


def download(accessions: Sequence[str], url: str, retries: int) -> list[Record]:
    """Records in the order asked, each named by its accession as the user wrote it.

    A description starts with the accession and version that were served.
    """
    served: list[Record] = []
    for start in range(0, len(accessions), _BATCH):
        served += _download_batch(accessions[start : start + _BATCH], url, retries)
    asked_as: dict[str, str] = {}
    for accession, (version, sequence, _) in zip(accessions, served, strict=True):
        log.info("%s is %s, of %d bases", accession, version, len(sequence))
        if (other := asked_as.setdefault(version, accession)) != accession:
            raise InputError(
                f"{url}: '{other}' and '{accession}' are both the record {version}. "
                "Remove one of them from `accessions`."
            )
    return [
        Record(accession, sequence, f"{version} {description}")
        for accession, (version, sequence, description) in zip(accessions, served, strict=True)
    ]


def _download_batch(accessions: Sequence[str], url: str, retries: int) -> list[Record]:
    key, wait = os.environ.get("NCBI_API_KEY", "").strip(), _SECONDS_BETWEEN_REQUESTS
    for attempt in range(retries + 1):
        time.sleep(wait)
        wait = min(_SECONDS_BETWEEN_REQUESTS * 2 ** (attempt + 1), _MAX_WAIT_SECONDS)
        try:
            return _chosen(_records(_request(accessions, url, key)), accessions)
        except (OSError, http.client.HTTPException, _IncompleteAnswer) as error:
            failure = _without(key, str(error))
            log.info("attempt %d failed: %s", attempt + 1, failure)
            if isinstance(error, urllib.error.HTTPError):
                if key and _refuses_key(error):
                    raise InputError(
                        f"{url}: NCBI refused the API key in the environment variable "
                        "NCBI_API_KEY. Correct it, or unset it: no key is needed."
                    ) from None
                if error.code < 500 and error.code != 429:
                    break
                if (asked := error.headers.get("Retry-After", "")).isdigit():
                    wait = max(wait, min(int(asked), _MAX_WAIT_SECONDS))
    raise InputError(
        f"{url}: couldn't download {', '.join(accessions)} ({failure}). Check the accessions and "
        "the network, or download the records yourself and name the file as `panel`."
    )


def _refuses_key(error: urllib.error.HTTPError) -> bool:
    """A bad key and a bad accession both get status 400. The body quotes the key: never show it."""
    with suppress(OSError, http.client.HTTPException):
        return bool(_KEY_REFUSED.search(error.read(1000)))
    return False


def _without(key: str, message: str) -> str:
    for spelling in filter(None, [key, urllib.parse.quote_plus(key)]):
        message = message.replace(spelling, "[API key]")
    return message


def _request(accessions: Sequence[str], url: str, key: str) -> str:
    query = {"db": "nuccore", "id": ",".join(accessions), "rettype": "fasta", "retmode": "xml"}
    query |= {"tool": "genarch"} | ({"api_key": key} if key else {})
    address = f"{url}?{urllib.parse.urlencode(query)}"
    with urllib.request.urlopen(address, timeout=_TIMEOUT_SECONDS) as response:
        return response.read().decode("utf-8", "replace")


def _records(text: str) -> list[Record]:
    """Each named by its accession and version."""
    records = list(_fasta(text) if text.lstrip().startswith(">") else _tiny_seqs(text))
    for version, sequence, _ in records:
        if not _BASES.fullmatch(sequence):
            raise _IncompleteAnswer(f"what came for {version} is not a DNA sequence")
    return records


def _tiny_seqs(text: str) -> Iterator[Record]:
    try:
        answer = ElementTree.fromstring(text.strip())
    except ElementTree.ParseError:
        raise _IncompleteAnswer("the answer was cut short, or is an error message") from None
    for entry in answer.iter("TSeq"):
        version, length, sequence, description = (
            entry.findtext(f"TSeq_{tag}", "").strip()
            for tag in ("accver", "length", "sequence", "defline")
        )
        if length != str(len(sequence)):
            raise _IncompleteAnswer(f"{len(sequence)} of the {length} bases of {version} came")
        yield Record(version, sequence, " ".join(description.split()))


def _fasta(text: str) -> Iterator[Record]:
    """From a mirror that has no XML. As at NCBI, only a blank line shows that a record is whole."""
    for entry in re.split("^>", text.replace("\r", ""), flags=re.MULTILINE)[1:]:
        header, _, lines = entry.partition("\n")
        version, _, description = header.strip().partition(" ")
        if not lines.endswith("\n\n"):
            raise _IncompleteAnswer(f"{version} was cut short")
        yield Record(version, "".join(lines.split()), description)


def _chosen(records: list[Record], accessions: Sequence[str]) -> list[Record]:
    """An accession without a version gets the latest that came."""
    found = {}
    for record in sorted(records, key=lambda record: (len(record.name), record.name)):
        found[record.name.upper()] = found[record.name.upper().partition(".")[0]] = record
    if missing := [accession for accession in accessions if accession.upper() not in found]:
        raise _IncompleteAnswer(f"no sequence came for {', '.join(missing)}")
    return [found[accession.upper()] for accession in accessions]
