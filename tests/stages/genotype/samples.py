"""A sample's files, taken through recruitment, mapping and calling in one process."""

from genarch.config.samples import Lane
from genarch.formats.reads import write_fastq
from genarch.mapping.builtin import map_reads
from genarch.panel.index import index_panel
from genarch.sage.settings import CallSettings
from genarch.sequence.reads import Ragged, Reads
from genarch.stages.genotype.calling import call_locus
from genarch.stages.genotype.jobs import ReadSource, Subject
from genarch.stages.genotype.locus import Locus
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.recruiting import recruit
from genarch.stages.genotype.settings import Cleaning
from genarch.stages.panels.settings import LocusTables
from tests.genotyping import CODES

TRUTH = ("H01", "H02")
PANEL = index_panel({name: CODES[name] for name in (*TRUTH, "H03")}, 150)


def called(*lanes, regions=(), **cleaning):
    source = ReadSource(lanes, regions, "ann")
    recruited = recruit({"": PANEL}, source, (), Cleaning(**cleaning))[""]
    subject = Subject("ann", "", LocusTables(), (), 2, None)
    placed = Placed(subject, Locus(PANEL), recruited, map_reads(PANEL.stretches, recruited.reads))
    return call_locus(placed, CallSettings()), placed


def pairs_of(reads):
    return [(reads.bases[2 * i], reads.bases[2 * i + 1]) for i in range(len(reads))]


def fastq_lane(folder, pairs, quality=35):
    """An empty mate is written as an empty record, as trimmers do."""
    paths = folder / "1.fq", folder / "2.fq"
    names = Ragged.of([b"r%d" % i for i in range(len(pairs))])
    for path, mates in zip(paths, zip(*pairs, strict=True), strict=False):
        bases = Ragged.of([row for mate in mates for row in (mate, b"")])
        write_fastq([Reads(names, bases, Ragged(0 * bases.data + quality, bases.offsets))], path)
    return Lane(*paths[: len(pairs[0])])
