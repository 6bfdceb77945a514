"""The synthetic panel and its reads, genotyped in memory."""

from functools import cache

import numpy as np

from genarch.mapping.builtin import map_reads
from genarch.panel.index import index_panel
from genarch.recruit.bait import Bait, panel_kmers
from genarch.recruit.catch import Catch
from genarch.sage.call import call_genotype
from genarch.sage.doubts import call_doubts
from genarch.sage.model import Sample
from genarch.sage.settings import CallSettings
from genarch.sequence.reads import Reads
from genarch.simulate.errors import illumina_errors
from genarch.simulate.panel import synthetic_panel
from genarch.simulate.reads import Library, simulate_reads
from genarch.stages.genotype.calling import call_locus
from genarch.stages.genotype.diagnosis import diagnose
from genarch.stages.genotype.jobs import Subject
from genarch.stages.genotype.locus import annotate
from genarch.stages.genotype.placed import Placed
from genarch.stages.panels.settings import LocusTables

HAPLOTYPES = synthetic_panel(2012)
CODES = {haplotype.name: haplotype.codes for haplotype in HAPLOTYPES}
GENES = {number: haplotype.genes for number, haplotype in enumerate(HAPLOTYPES)}
STRUCTURES = {number: haplotype.structure for number, haplotype in enumerate(HAPLOTYPES)}


@cache
def panel():
    return index_panel(CODES, 150)


def random_dna(length, seed=0):
    return np.random.default_rng(seed).integers(0, 4, length, dtype=np.uint8)


def reads_of(*haplotypes, coverage=15, seed=1, **library):
    """Haplotypes are the panel's names, or sequences."""
    named = [(h, CODES[h]) if isinstance(h, str) else ("novel", h) for h in haplotypes]
    settings = Library(coverage=coverage, **{"errors": illumina_errors()} | library)
    return Reads.concatenate(list(simulate_reads(named, settings, seed)))


def placed(reads, on=None, exclude=(), ploidy=2, **sample):
    """The sample, and its recruited reads."""
    on = on or panel()
    visible = on.without(exclude)
    catch = Catch(Bait.of(panel_kmers(on, visible + on.paralog_paths)), max_bases=10**9)
    catch.offer(reads)
    kept = catch.cleaned(on.read_length).reads
    return Sample(on, map_reads(on.stretches, kept), visible, ploidy, **sample), kept


def genotype(reads, settings=None, **sample):
    annotation = () if "on" in sample else (GENES, STRUCTURES)
    return call_genotype(*placed(reads, **sample), settings or CallSettings(), *annotation)


def warnings(call):
    return list(call_doubts(call))


def called(call):
    return sorted(call.model.sample.panel.names[haplotype] for haplotype in call.haplotypes)


def diagnosed(reads, records, genes=None, folder=None):
    """The call on a panel of these records, what it started from, and its warnings.

    `genes` are rows of a gene table, which is written in `folder`.
    """
    tables = LocusTables(genes=genes and str(folder / "genes.bed"))
    if genes:
        (folder / "genes.bed").write_text("".join("\t".join(map(str, row)) + "\n" for row in genes))
    locus = annotate(index_panel(records, 150), tables)
    catch = Catch(Bait.of(panel_kmers(locus.panel, locus.panel.without(()))), max_bases=10**9)
    catch.offer(reads)
    recruited = catch.cleaned(locus.panel.read_length)
    subject = Subject("sample", "locus", tables, (), 2, None)
    start = Placed(subject, locus, recruited, map_reads(locus.panel.stretches, recruited.reads))
    call = call_locus(start, CallSettings())
    return call, start, diagnose(call, start)
