"""The stage's jobs run in order, on a random genome."""

import random

import pysam

from genarch.age.events import left_aligned
from genarch.config.settings import parse
from genarch.formats.sequences import Record, write_fasta
from genarch.formats.tables import read_table
from genarch.stages.breakpoints.batch import align_batch
from genarch.stages.breakpoints.checks import check
from genarch.stages.breakpoints.jobs import planning
from genarch.stages.breakpoints.merge import merge
from genarch.stages.breakpoints.plan import plan
from genarch.stages.breakpoints.settings import Config
from genarch.workflow.stages import complete_config
from tests.age.plain import random_dna

GENOME = random_dna(random.Random(1), 1_020_000)
NOVEL = random_dna(random.Random(2), 12_000)


def configured(**entry):
    return parse(Config, complete_config({"breakpoints": {"set": entry}}))


def run(folder, contigs, calls=None, genome=GENOME[:60_000], threads=1, **settings):
    output = folder / "breakpoints" / "set"
    given = {"reference": str(folder / "ref.fa"), "contigs": str(folder / "contigs.fa")}
    write_fasta(given["reference"], [Record("other", NOVEL[:500]), Record("c", genome)])
    write_fasta(given["contigs"], [Record(*contig) for contig in contigs.items()])
    if calls:
        given["candidates"] = str(folder / "calls")
        (folder / "calls").write_text(calls.replace(" ", "\t"))
    config = configured(**{"batches": 1} | given | settings)
    check(config)
    entry = config.breakpoints["set"]
    plan(entry, planning(entry), folder / "tasks", threads)
    batches = [folder / f"{n}.jsonl" for n in range(entry.batches)]
    for batch in batches:
        align_batch(folder / "tasks" / batch.name, entry, batch, threads)
    merge(entry.reference, folder / "tasks", batches, output)
    return read_table(output / "breakpoints.tsv", ["contig"])


def records(folder):
    return list(pysam.VariantFile(folder / "breakpoints" / "set" / "breakpoints.vcf.gz").fetch())


def place(row):
    return row["type"], row.integer("start"), row.integer("end")


def expected_place(event):
    event = left_aligned(event, GENOME)
    return event.type, event.start, event.end
