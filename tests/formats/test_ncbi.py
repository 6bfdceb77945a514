import numpy as np
import pytest

from genarch.errors import InputError
from genarch.formats.ncbi import download
from tests.formats.ncbi_mock import efetch

SEQUENCES = {f"GU{number}": "ACGT" * (number - 182337) for number in range(182338, 182360)}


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
