"""Small loci whose truth is known, taken through recruitment, mapping and reconstruction."""

import numpy as np

from genarch.config.samples import Lane
from genarch.formats.reads import write_fastq
from genarch.mapping.builtin import map_reads
from genarch.panel.index import index_panel
from genarch.sage.settings import RobustSettings
from genarch.sequence.dna import decode, encode
from genarch.simulate.reads import Library, simulate_reads
from genarch.stages.genotype.jobs import ReadSource, Subject
from genarch.stages.genotype.locus import Locus
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.recruiting import recruit
from genarch.stages.genotype.settings import Cleaning
from genarch.stages.panels.settings import LocusTables
from genarch.stages.reconstruct.jobs import Reconstructing
from genarch.stages.reconstruct.refining import refine_call
from genarch.stages.reconstruct.settings import Reconstruct


def random_bases(length, seed):
    return decode(np.random.default_rng(seed).integers(4, size=length, dtype=np.uint8))


def substituted(sequence, positions):
    codes = encode(sequence)
    codes[list(positions)] = (codes[list(positions)] + 1) % 4
    return decode(codes)


def diverged(sequence, rate, seed):
    is_changed = np.random.default_rng(seed).random(len(sequence)) < rate
    return substituted(sequence, np.flatnonzero(is_changed))


def refined(folder, panel, called, truth, library=None, **options):
    """`panel` maps names to sequences, and `called` names some of them."""
    index = index_panel({name: encode(sequence) for name, sequence in panel.items()}, 150)
    return refined_on(folder, index, called, map(encode, truth), library, **options)


def refined_on(folder, index, called, genome, library=None, exclude=(), **changes):
    haplotypes = {f"t{number}": codes for number, codes in enumerate(genome)}
    write_fastq(simulate_reads(haplotypes, library or Library(), 7), folder / "reads.fq")
    source = ReadSource((Lane(folder / "reads.fq"),))
    subject = Subject("sample", "locus", LocusTables(), exclude, len(called), None)
    recruited = recruit({"locus": index}, source, exclude, Cleaning())["locus"]
    placed = Placed(subject, Locus(index), recruited, map_reads(index.stretches, recruited.reads))
    job = Reconstructing(subject, source, False, RobustSettings(), Reconstruct(**changes))
    return refine_call(job, placed, list(map(index.names.index, called)))


def sequences(result):
    return [decode(draft.whole) for draft in result.drafts]
