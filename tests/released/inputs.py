"""Tiny synthetic inputs for every stage, made without genarch."""

import hashlib
from contextlib import chdir
from itertools import product

import pysam
from Bio.Seq import reverse_complement

READ, INSERT = 100, 300
SENSE_CODONS = sorted(
    {"".join(codon) for codon in product("ACGT", repeat=3)} - {"TAA", "TAG", "TGA"}
)


def dna(length, random):
    return "".join(random.choices("ACGT", k=length))


def mutated(sequence, rate, random):
    return "".join(random.choice("ACGT") if random.random() < rate else b for b in sequence)


def write_fasta(path, sequences):
    path.write_text("".join(f">{name}\n{bases}\n" for name, bases in sequences.items()))


def read_pairs(haplotype, coverage, random):
    """Each pair's start and its two ends, on the forward strand."""
    for _ in range(len(haplotype) * coverage // (2 * READ)):
        length = round(random.gauss(INSERT, 25))
        start = random.randrange(len(haplotype) - length)
        fragment = mutated(haplotype[start : start + length], 0.002, random)
        yield (start, fragment[:READ]), (start + length - READ, fragment[-READ:])


def write_fastq(stem, pairs):
    for mate, oriented in enumerate([str, reverse_complement]):
        reads = (oriented(pair[mate][1]) for pair in pairs)
        records = (f"@r{n}\n{read}\n+\n{'I' * READ}\n" for n, read in enumerate(reads))
        stem.with_name(f"{stem.name}_{mate + 1}.fq").write_text("".join(records))


def write_cram(path, haplotype, pairs):
    reference, sam = path.with_suffix(".fa"), path.with_suffix(".sam")
    write_fasta(reference, {"chr": haplotype})
    lines = [f"@SQ SN:chr LN:{len(haplotype)} M5:{hashlib.md5(haplotype.encode()).hexdigest()}"]
    for number, pair in enumerate(pairs):
        for flag, (start, bases), (mate, _) in zip((99, 147), pair, pair[::-1], strict=True):
            place = f"chr {start + 1} 60 {READ}M = {mate + 1} 0"
            lines.append(f"r{number} {flag} {place} {bases} {'I' * READ}")
    sam.write_text("\n".join(lines).replace(" ", "\t") + "\n")
    # A CRAM file records its own path and its reference's, and neither may name this machine.
    with chdir(path.parent):
        pysam.view("--no-PG", "-T", reference.name, "-o", path.name, sam.name, catch_stdout=False)
        pysam.reheader("--no-PG", "--in-place", sam.name, path.name)
    sam.unlink()


def write_locus(folder, random):
    """Two clades of haplotypes. H5 is H1 less 600 bases."""
    ancestor = dna(8000, random)
    a, b = (mutated(ancestor, 0.02, random) for _ in range(2))
    panel = {f"H{n}": mutated(clade, 0.01, random) for n, clade in enumerate([a, a, b, b], 1)}
    panel["H5"] = panel["H1"][:4000] + panel["H1"][4600:]
    write_fasta(folder / "panel.fa", panel)
    (folder / "panel.nwk").write_text("(((H1,H5),H2),(H3,H4));\n")
    structures = "".join(f"{name}\t{kind}\n" for name, kind in zip(panel, "AABBA", strict=True))
    (folder / "haplotypes.tsv").write_text("haplotype\tstructure\n" + structures)
    genes = "".join(f"{name}\tG1\t1500\t3000\n{name}\tG2\t5000\t6500\n" for name in panel)
    (folder / "genes.tsv").write_text("haplotype\tgene\tstart\tend\n" + genes)
    pairs = [pair for name in ("H1", "H3") for pair in read_pairs(panel[name], 8, random)]
    write_fastq(folder / "paired", pairs)
    write_cram(folder / "haploid.cram", panel["H4"], read_pairs(panel["H4"], 12, random))


def write_breakpoints(folder, random):
    reference = dna(6000, random)
    contigs = {
        "deletion": reference[700:1000] + reference[1500:1800],
        "insertion": reference[2700:3000] + dna(80, random) + reference[3000:3300],
        "duplication": reference[4700:5000] + reference[4200:4500],
        "no_event": reference[5300:5900],
    }
    write_fasta(folder / "reference.fa", {"chr": reference})
    write_fasta(folder / "contigs.fa", contigs)
    (folder / "calls.bed").write_text("chr\t990\t1520\tdeletion\tDEL\n")


def write_species(folder, random):
    """Four genes, in another order in the second species."""
    genes = [random.choices(SENSE_CODONS, k=200) for _ in range(4)]
    for species, order in {"a": [0, 1, 2, 3], "b": [2, 3, 0, 1]}.items():
        genome, features = dna(300, random), "##gff-version 3\n"
        for gene in order:
            codons = (
                random.choice(SENSE_CODONS) if random.random() < 0.1 else c for c in genes[gene]
            )
            start = len(genome) + 1
            genome += "ATG" + "".join(codons) + "TAA"
            features += f"chr\t.\tCDS\t{start}\t{len(genome)}\t.\t+\t0\tID={species}{gene}\n"
            genome += dna(300, random)
        write_fasta(folder / f"{species}.fa", {"chr": genome})
        (folder / f"{species}.gff3").write_text(features)


def write_inputs(folder, random):
    folder.mkdir()
    write_locus(folder, random)
    write_breakpoints(folder, random)
    write_species(folder, random)
    write_fasta(folder / "genome.fa", {"chr": dna(6000, random)})
