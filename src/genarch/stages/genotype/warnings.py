"""Every warning on a call: its cause, and what to do about it. The evidence is each call's own."""

from typing import NamedTuple


class Advice(NamedTuple):
    label: str
    cause: str  # what is at fault: the haplotype, the reads, the panel or the run
    meaning: str
    action: str


WARNINGS = {
    "poor_fit": Advice(
        "new structure",
        "haplotype",
        "The sample has a structure that the panel lacks, so the call is only the nearest pair.",
        "Turn on `reconstruct`, or add haplotypes to the panel.",
    ),
    "diverged": Advice(
        "new alleles",
        "haplotype",
        "The sample's bases are far from every pair in the panel, so the call is only the nearest.",
        "Turn on `reconstruct`, or add haplotypes to the panel.",
    ),
    "phase_ambiguous": Advice(
        "phase unsure",
        "haplotype",
        "Another pair holds the same parts, dealt differently between the two chromosomes.",
        "Rely on the gene copy numbers, which are not affected, and not on the structures.",
    ),
    "low_quality": Advice(
        "close call",
        "haplotype",
        "Another pair fits nearly as well.",
        "Look at the runners-up in ranking.tsv, or add reads.",
    ),
    "foreign_reads": Advice(
        "reads of a paralog",
        "reads",
        "Reads from a similar sequence elsewhere in the genome lie on the locus, and may have bent "
        "the call.",
        "Give the locus a `reference`, and as `decoys` any paralog that the reference lacks.",
    ),
    "mixed_sample": Advice(
        "more than one person",
        "reads",
        "The reads hold more haplotypes of the locus than the sample has copies.",
        "Check that the sample's files and lanes are all of one person, and its `ploidy`.",
    ),
    "missing_reads": Advice(
        "reads missing",
        "reads",
        "Reads of a part of the locus are not in the input, which looks like a deletion.",
        "Check that `regions` covers the locus on this file's reference, and that the file was not "
        "cut down beforehand.",
    ),
    "unusable_reads": Advice(
        "unusable reads",
        "reads",
        "The locus has reads, but they are not of a kind that can be scored.",
        "Give whole-genome short reads, with each mate in its own file or interleaved.",
    ),
    "other_samples": Advice(
        "shared file",
        "reads",
        "The file holds several people's reads, and only the read groups of this sample were used.",
        "Check that the other names are not lanes of the same person.",
    ),
    "too_few_reads": Advice(
        "too few reads",
        "reads",
        "Too few reads come from this locus to make a call.",
        "Check the sample's files, and the locus's `regions`.",
    ),
    "low_depth": Advice(
        "low depth",
        "reads",
        "With so few reads, copy numbers are uncertain and true differences go unnoticed.",
        "Add the sample's other lanes, if it has any.",
    ),
    "uneven_depth": Advice(
        "uneven depth",
        "reads",
        "Depth varies as it does after capture or PCR, so it is a poor guide to copy number.",
        "Use whole-genome reads, or confirm gains and losses in another way.",
    ),
    "depth_mismatch": Advice(
        "depth differs",
        "reads",
        "The sample sheet's `coverage` is not what the reads show.",
        "Correct it, or leave it empty.",
    ),
    "unsuitable_panel": Advice(
        "unsuitable panel",
        "panel",
        "The panel's records are not genomic haplotypes of the locus that these reads are from.",
        "Use genomic records of the whole locus.",
    ),
    "panel_gap": Advice(
        "gap in a called record",
        "panel",
        "A called record lacks a part of the locus, so the call is only a guess there.",
        "Replace the record with a whole one, or turn on `reconstruct` to read that part.",
    ),
    "short_interval": Advice(
        "short interval",
        "panel",
        "Only the part that all the panel's records share was scored.",
        "Remove the shortest records from the panel.",
    ),
    "unannotated": Advice(
        "genes missing",
        "panel",
        "The gene table has no rows for a called haplotype, so the gene copies may be too low.",
        "Add its rows to `genes`.",
    ),
    "search_incomplete": Advice(
        "search cut short",
        "run",
        "A better pair may exist.",
        "Raise `genotype.max_solves`.",
    ),
    "downsampled": Advice(
        "thinned",
        "run",
        "The depth was extreme, so only a share of the reads was used.",
        "Raise `genotype.max_depth` to use them all.",
    ),
}
