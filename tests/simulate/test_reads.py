import numpy as np
import pytest

from genarch.formats.sequences import Record, write_fasta
from genarch.mapping.base_alignment import align_mates
from genarch.mapping.builtin import map_reads
from genarch.mapping.pairing import any_insert_up_to, mate_hits, pair_mates
from genarch.panel.index import index_panel
from genarch.sequence.dna import decode, reverse_complement_codes
from genarch.simulate.errors import ErrorModel, illumina_errors
from genarch.simulate.reads import origin
from genarch.stages.genotype.assigned_bam import write_assigned
from genarch.stages.genotype.error_profiles import learn_profile, read_error_model
from tests.genotyping import CODES, HAPLOTYPES, random_dna, reads_of


def test_names_carry_the_true_origin():
    reads = reads_of("H01", "H05", coverage=1, errors=None, read_length=100, insert_mean=300)
    assert len(reads) == pytest.approx((len(CODES["H01"]) + len(CODES["H05"])) / 200, abs=1)
    for number in range(len(reads)):
        haplotype, start, end, strand = origin(reads.name(number))
        fragment = CODES[haplotype][start:end]
        strands = [fragment, reverse_complement_codes(fragment)][:: 1 if strand == "+" else -1]
        assert [bytes(reads.bases[2 * number + m]) for m in (0, 1)] == [
            bytes(s[:100]) for s in strands
        ]


def test_the_seed_decides():
    first, again, other = (reads_of("H01", seed=seed).bases.data.tobytes() for seed in (1, 1, 2))
    assert first == again != other


def test_learning_recovers_the_model_and_ignores_variants(tmp_path):
    base = illumina_errors(100)
    truth = ErrorModel(
        base.qualities,
        2 * base.substitutions,
        20 * base.insertions,
        30 * base.deletions,
        base.indel_lengths,
    )
    reference = random_dna(30_000)
    sample = reference.copy()
    sample[::200] ^= 1
    reads = reads_of(sample, coverage=40, errors=truth, read_length=100)
    index = index_panel({"r": reference}, 100)
    hits = mate_hits(map_reads(index.stretches, reads), index.stretches, 0)
    places = pair_mates(hits, reads.bases.lengths, any_insert_up_to(1000))
    aligned = align_mates(reads, places, reference)
    write_assigned(tmp_path / "a.bam", "s", [("r", len(reference))], [aligned], reads)
    write_fasta(tmp_path / "r.fa", [Record("r", decode(reference))])

    learn_profile(tmp_path / "a.bam", tmp_path / "r.fa", tmp_path / "model.json")
    learned = read_error_model(tmp_path / "model.json")
    for mate in (0, 1):
        for cycles in (slice(0, 30), slice(70, 100)):
            rates = [(m.qualities * m.substitutions)[mate, cycles].sum() for m in (learned, truth)]
            assert rates[0] == pytest.approx(rates[1], rel=0.15)
    assert learned.deletions.mean() == pytest.approx(truth.deletions.mean(), rel=0.25)
    assert learned.insertions.mean() == pytest.approx(truth.insertions.mean(), rel=0.25)


def test_the_synthetic_genes_are_90_to_98_percent_alike():
    genes = {gene: h.codes[start : start + 2200] for h in HAPLOTYPES for gene, start, _ in h.genes}
    identities = [np.mean(genes[a] == genes[b]) for a in genes for b in genes if a < b]
    assert 0.895 < min(identities) < 0.92 and 0.965 < max(identities) < 0.98
