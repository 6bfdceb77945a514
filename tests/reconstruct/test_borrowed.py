import pytest

from genarch.reconstruct.unresolved import unresolved
from genarch.reconstruct.variants import variants_of
from genarch.sequence.dna import decode
from tests.reconstruct.samples import diverged, random_bases, refined, sequences

A = random_bases(12_000, 1)
B, NEAR = diverged(A, 0.01, 2), diverged(A, 0.003, 3)
GAPPED = A[:5000] + "N" * 100 + A[7000:]


@pytest.mark.parametrize("record", [GAPPED, A[:7000]], ids=["gap", "partial"])
def test_what_a_record_lacks_is_read_from_the_sample(tmp_path, record):
    result = refined(tmp_path, {"A": record, "B": B, "N": NEAR}, "AB", [A, B])
    first, second = sequences(result)
    assert (first[:11_500], second) == (A[:11_500], B)
    for variant in reversed(variants_of(result.drafts[0])):
        assert "N" in [result.kept[number].change.donor for number in variant.changes]
        record = record[: variant.start] + decode(variant.inserted) + record[variant.end :]
    assert record == first


def test_borrowed_bases_without_reads_are_a_gap(tmp_path):
    unread = A[:5500] + "N" * 1000 + A[6500:]
    result = refined(tmp_path, {"A": GAPPED, "N": A}, "A", [unread], penalty=10_000)
    assert sequences(result)[0][5500:6500] == "N" * 1000
    assert any(gap.reason == "gap" and gap.start <= 5500 < gap.end for gap in unresolved(result))
