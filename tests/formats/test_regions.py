import pytest

from genarch.config.names import refuse_wildcards
from genarch.errors import InputError
from genarch.formats.regions import region_spans

LENGTHS = {"chr19": 9000, "HLA-A*01:01": 3000, "a": 50, "a:1-9": 70}


@pytest.mark.parametrize(
    ("region", "span"),
    [
        ("chr19", ("chr19", 0, 9000)),
        ("19:5,000-6,000", ("chr19", 4999, 6000)),
        ("chr19:5000", ("chr19", 4999, 9000)),
        ("chr19:5000-", ("chr19", 4999, 9000)),
        ("chr19:-9", ("chr19", 0, 9)),
        ("chr19:1.5k-1M", ("chr19", 1499, 9000)),
        ("chr19:1e3-2e3", ("chr19", 999, 2000)),
        ("{chr19}:1-9", ("chr19", 0, 9)),
        ("HLA-A*01:01", ("HLA-A*01:01", 0, 3000)),
        ("HLA-A*01:01:5-9", ("HLA-A*01:01", 4, 9)),
        ("{a:1-9}", ("a:1-9", 0, 70)),
        ("{a}:1-9", ("a", 0, 9)),
    ],
)
def test_regions_read_as_in_samtools(region, span):
    refuse_wildcards({"regions": [region]})
    assert region_spans("x.bam", LENGTHS, [region]) == [span]


@pytest.mark.parametrize(
    ("region", "cause"),
    [("a:1-9", r"Write \{a:1-9\} or \{a\}:1-9"), ("chr19:9-5", "empty"), ("chr19:x", "no contig")],
)
def test_unclear_regions_are_refused(region, cause):
    with pytest.raises(InputError, match=cause):
        region_spans("x.bam", LENGTHS, [region])
