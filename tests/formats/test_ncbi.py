import logging
import traceback

import numpy as np
import pytest

from genarch.errors import InputError
from genarch.formats import ncbi
from genarch.formats.ncbi import download
from tests.formats.ncbi_mock import GOOD_KEY, efetch

SEQUENCES = {f"GU{number}": "ACGT" * (number - 182337) for number in range(182338, 182360)}


@pytest.fixture(autouse=True)
def no_key(monkeypatch):
    monkeypatch.delenv("NCBI_API_KEY", raising=False)


@pytest.fixture
def no_waits(monkeypatch):
    monkeypatch.setattr(ncbi, "_SECONDS_BETWEEN_REQUESTS", 0)


def test_retries_within_the_rate_limit_and_keeps_the_order():
    with efetch(SEQUENCES, failures=[429, 200]) as (url, times):
        records = download(list(SEQUENCES), url, retries=2)
    assert [(record.name, record.sequence) for record in records] == list(SEQUENCES.items())
    assert len(times) == 5 and np.diff(times).min() >= 1 / 3


@pytest.mark.parametrize(
    ("failures", "cause", "requests"),
    [
        ([400], "HTTP Error 400", 1),
        ([503, 503], "HTTP Error 503", 2),
        ([], "no sequence came for XX1", 2),
    ],
)
def test_gives_up_with_the_cause(failures, cause, requests):
    with efetch(SEQUENCES, failures) as (url, times), pytest.raises(InputError, match=cause):
        download(["GU182338", "XX1"], url, retries=1)
    assert len(times) == requests


def cut(body):
    return body[: body.rindex("ACGT")]


SPOILT = {
    "cut": cut,
    "cut at a line's end": lambda body: cut(body) + "\n",
    "error after a cut": lambda body: cut(body) + "\nResource temporarily unavailable\n\n",
    "error at the end": lambda body: body + "Error: failed to retrieve sequence\n\n",
    "empty": lambda _: "",
}


@pytest.mark.parametrize("has_xml", [True, False])
@pytest.mark.parametrize("fault", SPOILT)
def test_a_spoilt_answer_is_fetched_again(no_waits, fault, has_xml):
    with efetch({"A1": "ACGT" * 9}, [SPOILT[fault]], has_xml) as (url, times):
        assert download(["A1"], url, retries=1) == [("A1", "ACGT" * 9, "A1.1 KIR")]
    assert len(times) == 2


def test_a_record_under_its_stated_length_is_no_haplotype(no_waits):
    with (
        efetch({"A1": "ACGT" * 9}, [lambda body: body.replace("ACGT", "", 1)]) as (url, _),
        pytest.raises(InputError, match=r"32 of the 36 bases of A1\.1"),
    ):
        download(["A1"], url, retries=0)


@pytest.mark.parametrize("order", [1, -1])
def test_each_version_gets_its_own_sequence(no_waits, order):
    with efetch({"A1.1": "AAAA", "A1.2": "CCCC"}) as (url, _):
        records = download(["A1", "A1.1"][::order], url, retries=0)[::order]
        assert records == [("A1", "CCCC", "A1.2 KIR"), ("A1.1", "AAAA", "A1.1 KIR")]
        with pytest.raises(InputError, match=r"are both the record A1\.2"):
            download(["A1", "A1.2"][::order], url, retries=0)


def test_a_bad_key_is_named_but_never_shown(no_waits, monkeypatch, caplog):
    caplog.set_level(logging.INFO)
    with efetch({"A1": "ACGT"}) as (url, times):
        monkeypatch.setenv("NCBI_API_KEY", "mistyped")
        with pytest.raises(InputError, match="refused the API key") as refusal:
            download(["A1"], url, retries=3)
        assert len(times) == 1
        assert "mistyped" not in caplog.text + "".join(traceback.format_exception(refusal.value))
        monkeypatch.setenv("NCBI_API_KEY", f"{GOOD_KEY}\n")
        assert download(["A1"], url, retries=0)[0].sequence == "ACGT"
