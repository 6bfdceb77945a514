"""Every released command and flag."""

import re
from random import Random

import pytest
from Bio.Seq import reverse_complement

from genarch.cli.main import main
from tests.released.folder import Folder
from tests.released.inputs import dna, write_fasta

GENOME = dna(300, Random(4))
DELETED = GENOME[20:100] + GENOME[200:280]
DUPLICATED = GENOME[120:200] + GENOME[100:180]
INVERTED_LEFT = GENOME[20:100] + reverse_complement(GENOME[120:200])
INVERTED_RIGHT = reverse_complement(GENOME[100:180]) + GENOME[200:280]


@pytest.fixture
def genarch(tmp_path, monkeypatch, capsys):
    """Runs the command's entry point here, which saves loading the kernels for each flag."""
    monkeypatch.chdir(tmp_path)

    def run(arguments):
        assert main(arguments.split()) == 0
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("flags", "contig", "score", "printed"),
    [
        ("", DELETED, 160, "MATCH = 1, MISMATCH = -3, GAP OPEN = -7, GAP EXTEND = -1, INDEL"),
        ("-indel -berg", DELETED, 160, "100 nucs"),
        ("-tdup", DUPLICATED, 160, "TDUPLICATION"),
        ("-tdup -disjoint", DUPLICATED, 100, "TDUPLICATION"),
        ("-invl", INVERTED_LEFT, 160, "INVERSION"),
        ("-invr", INVERTED_RIGHT, 160, "INVERSION"),
        ("-inv", INVERTED_RIGHT, 160, "INVERSION"),
        ("-both", reverse_complement(DELETED), 160, "Second seq [160,"),
        ("-revcom1", reverse_complement(DELETED), 160, "First  seq [300,"),
        ("-revcom2", reverse_complement(DELETED), 160, "Second seq [160,"),
        ("-coor1=31- -coor2=-150", DELETED, 140, "100 nucs"),
        ("-allpos", DELETED, 160, " 0 nucs ["),
        ("-excisions=0", GENOME[20:120] + GENOME[250:280], 100, "INDEL"),
        ("-splice -excisions=2", GENOME[10:50] + GENOME[120:160] + GENOME[240:290], 130, "80 nucs"),
        ("-matrix=BLOSUM62", "WAAC", 17, "aas"),
        (
            "-match=2 -mismatch=-4 -go=-9 -ge=-2",
            DELETED,
            320,
            "MATCH = 2, MISMATCH = -4, GAP OPEN = -9, GAP EXTEND = -2",
        ),
    ],
    ids=lambda value: str(value)[:14],
)
def test_age(genarch, tmp_path, flags, contig, score, printed):
    write_fasta(tmp_path / "first.fa", {"first": GENOME})
    write_fasta(tmp_path / "second.fa", {"second": contig})
    report = genarch(f"age {flags} first.fa second.fa")
    assert int(re.search(r"Score: +(\d+)", report)[1]) == score
    assert printed in report


# Three segments expect 1.6, 1.6 and 0.8 of these four pairs. `a` costs 5 in the first and 6 in the
# second, `b` fits the first, `c` has a lone mate in the third, and `d` is unmapped.
SAM = """\
@SQ SN:t LN:2500
a 99 t 101 1 4M = 301 0 AAAA IIII AS:i:-2
a 147 t 301 1 4M = 101 0 AAAA IIII AS:i:-3
a 355 t 1101 1 4M = 1301 0 AAAA IIII AS:i:-2
a 403 t 1301 1 4M = 1101 0 AAAA IIII AS:i:-4
b 99 t 991 1 4M = 1201 0 AAAA IIII AS:i:0
b 147 t 1201 1 4M = 991 0 AAAA IIII AS:i:0
c 73 t 2101 1 4M = 2101 0 AAAA IIII AS:i:-4
c 133 * 0 0 * * 0 0 AAAA IIII
d 77 * 0 0 * * 0 0 AAAA $$$$
d 141 * 0 0 * * 0 0 AAAA $$$$
""".replace(" ", "\t")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", {"score": 200.76, "alignment_cost": 100, "unmatched_cost": 100}),
        ("", {"coverage_cost": 0.76, "alignment_only": 199}),
        ("", {"reads": 4, "unmatched_reads": 1, "segments": 3}),
        ("--segments own.bed", {"score": 199, "segments": 2}),
        ("--depth 0.008", {"coverage_cost": 0.25}),
        ("--segment-length 500", {"segments": 5}),
        ("--unmatched-penalty 50", {"unmatched_cost": 100, "unmatched_reads": 2}),
        ("--penalty-by-quality", {"unmatched_cost": 10}),
        ("--lone-mate-penalty 20", {"alignment_cost": 30}),
        ("--coverage-weight 10", {"coverage_cost": 7.6}),
        ("--coverage-cost quadratic", {"score": 200.76}),
        ("--coverage-cost linear", {"score": 201.2}),
        ("--coverage-cost polynomial --exponent 3", {"coverage_cost": 0.44}),
        ("--coverage-cost poisson", {"score": 199.92}),
    ],
)
def test_score(genarch, tmp_path, flags, expected):
    write_fasta(tmp_path / "template.fa", {"t": "A" * 2500})
    (tmp_path / "reads.sam").write_text(SAM)
    (tmp_path / "own.bed").write_text("t\t0\t2000\t2\nt\t2000\t2500\t1\n")
    parts = dict(map(str.split, genarch(f"score reads.sam template.fa {flags}").splitlines()))
    assert {part: float(parts[part]) for part in expected} == expected


def test_version(tmp_path):
    assert re.fullmatch(r"genarch \d\S+\n", Folder(tmp_path).python("genarch", "--version").stdout)


TARGETS = ["genotype", "reconstruct", "breakpoints", "scaffold", "compare", "phylogeny"]


@pytest.mark.parametrize(
    "profile",
    [["slurm"], ["cluster-generic", "--cluster-generic-submit-cmd", "false"]],
    ids=lambda profile: profile[0],
)
def test_init_then_run_plans_each_target_for_a_cluster(genarch, tmp_path, profile):
    genarch("init new")
    flags = ["--configfiles", "config/config.yaml", "--workflow-profile", *profile]
    plan = Folder(tmp_path / "new").run(*TARGETS, *flags, "--dry-run")
    for result in ("genotypes.tsv", "changes.vcf.gz", "breakpoints.tsv", "hap1.fa", "tree.nwk"):
        assert result in plan


EXAMPLE = {
    "genotype": {"panel.fa", "haplotypes.tsv", "genes.tsv"},
    "breakpoints": {"sv_reference.fa", "sv_contigs.fa", "sv_calls.bed"},
    "scaffold": {"diploid_genome.fa"},
    "compare": {"species_a.fa", "species_a.gff3", "species_b.fa", "species_b.gff3"},
    "phylogeny": {"strains.matrix", "strains.nwk"},
}


def test_the_examples_inputs_by_stage(tmp_path):
    finished = Folder(tmp_path).python("genarch.simulate.example", ".", *EXAMPLE)
    assert finished.returncode == 0, finished.stdout
    assert set().union(*EXAMPLE.values()) <= {path.name for path in tmp_path.iterdir()}
    assert (tmp_path / "panel.fa").read_text().startswith(">H01")
