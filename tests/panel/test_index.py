import numpy as np
import pytest

from genarch.formats.sequences import read_sequences
from genarch.formats.tables import read_table
from genarch.panel.index import index_panel
from genarch.panel.stretches import BAND
from genarch.sequence.dna import encode, reverse_complement_codes
from tests.genotyping import CODES, GENES, panel, random_dna


@pytest.mark.parametrize("seed", range(6))
def test_the_shared_interval_is_the_overlap_of_ragged_records(seed):
    random = np.random.default_rng(seed)
    locus = random_dna(60_000, seed)
    spans = np.column_stack([random.integers(0, 20_000, 6), random.integers(40_000, 60_000, 6)])
    haplotypes = {}
    for number, (start, end) in enumerate(spans):
        codes = locus[start:end].copy()
        codes[random.integers(0, len(codes), 100)] ^= 1
        haplotypes[f"h{number}"] = reverse_complement_codes(codes) if number == seed else codes
    index = index_panel(haplotypes, 150)
    assert np.flatnonzero(index.is_reversed).tolist() == [seed]
    assert np.array_equal(index.shared + spans[:, :1], [[spans[:, 0].max(), spans[:, 1].min()]] * 6)
    assert np.array_equal(index.as_given(seed), haplotypes[f"h{seed}"])


@pytest.mark.parametrize("order", [1, -1])
def test_a_record_that_starts_among_paralogs_cuts_the_others_at_its_ortholog(order):
    names = list(CODES)[::order]
    index = index_panel({name: CODES[name] for name in names}, 150)
    for number, name in enumerate(CODES):
        first_gene_end = GENES[number][0][2] if GENES[number][0][0] == "G1" else 0
        assert index.shared[names.index(name), 0] == pytest.approx(first_gene_end, abs=15)


def test_unrelated_records_are_left_whole():
    index = index_panel(
        {"a": random_dna(9000, 1), "b": random_dna(7000, 2), "c": encode("ACGT")}, 150
    )
    assert index.shared.tolist() == [[0, 9000], [0, 7000], [0, 4]]


def test_every_window_of_every_haplotype_reads_the_same_from_its_stretch():
    stretches, reach = panel().stretches, 150 + 2 * BAND
    for haplotype, codes in enumerate(CODES.values()):
        padded = np.pad(codes, (BAND, reach), constant_values=4)
        steps, covered = stretches.steps(haplotype), 0
        for stretch, at in zip(
            stretches.path_stretches[steps], stretches.path_positions[steps], strict=True
        ):
            stored = stretches.text[stretches.starts[stretch] : stretches.ends[stretch] + reach]
            assert at + BAND == covered
            assert np.array_equal(stored, padded[covered : covered + len(stored)])
            covered += len(stored) - reach
        assert covered == BAND + len(codes)


@pytest.mark.realdata
def test_the_kir_interval_starts_just_after_kir3dl3(data):
    records = read_sequences(data / "kir" / "panel.fa.gz")
    index = index_panel({record.name: encode(record.sequence) for record in records}, 150)
    genes = read_table(data / "kir" / "genes.tsv", ["gene"])
    ends = {row["haplotype"]: row.integer("end") for row in genes if row["gene"] == "KIR3DL3"}
    assert len(ends) == 26
    assert all(abs(index.shared[index.names.index(h), 0] - end) < 400 for h, end in ends.items())
