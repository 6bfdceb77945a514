"""From genomes and map files to maps.json: one map a leaf, all of one enzyme."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from genarch.capo.digestion import digest
from genarch.errors import InputError
from genarch.formats.maps.detection import detect_format, read_maps
from genarch.formats.maps.enzymes import enzyme_motifs
from genarch.formats.maps.records import Contig, RestrictionMap
from genarch.formats.sequences import iter_sequences
from genarch.formats.text import PathLike
from genarch.simulate.maps import add_noise
from genarch.stages.phylogeny.jobs import MapsJob, Source, file_label
from genarch.stages.phylogeny.settings import Enzymes
from genarch.stages.stored import JsonFormat

MAX_LEAVES = 2_000
MAX_SITES = 50_000
MAX_LEAVES_TIMES_SITES = 3e9  # a byte of memory each
DEFAULT_ENZYME = "BamHI"
# The records of these formats are usually the contigs of one genome.
_ONE_GENOME_A_FILE = {"sequence", "cmap", "silico"}
_MAPS = JsonFormat("maps")


@dataclass(frozen=True)
class Leaf:
    path: str
    map: RestrictionMap
    is_record: bool  # named by a record of its file, not by the file


def check_leaves(job: MapsJob) -> None:
    """Read all but the genomes, of which only the first lines are looked at."""
    measured, genomes, _ = _read_measured(job)
    whole = [source for source in genomes if source.records == "contigs"]
    _named_apart(measured + [Leaf(s.path, RestrictionMap(_label(s), ()), False) for s in whole])


def collect_maps(job: MapsJob, output: PathLike) -> None:
    leaves, genomes, motifs = _read_measured(job)
    for source in genomes:
        leaves += _grouped(source, _digests(source, motifs))
    maps = [replace(m, motifs=motifs) for m in _named_apart(leaves)]
    if job.noise:
        maps = [add_noise(m, job.noise, job.seed) for m in maps]
    _check_amount(job.name, maps)
    write_collection(output, sorted(maps, key=lambda m: m.name))


def _read_measured(job: MapsJob) -> tuple[list[Leaf], list[Source], frozenset[str]]:
    """Return the leaves of the map files, the genomes still to digest, and the motifs of all."""
    sources = [_resolved(source, alone=len(job.sources) == 1) for source in job.sources]
    genomes = [source for source in sources if source.format == "sequence"]
    leaves = [leaf for s in sources if s.format != "sequence" for leaf in _grouped(s, _maps(s))]
    return leaves, genomes, _common_motifs(job.name, job.enzyme, leaves, bool(genomes))


def _resolved(source: Source, alone: bool) -> Source:
    """Replace each `auto`. The records of a tree's only file can only be its leaves."""
    format = detect_format(source.path) if source.format == "auto" else source.format
    usual = "contigs" if format in _ONE_GENOME_A_FILE and not alone else "leaves"
    records = usual if source.records == "auto" else source.records
    return replace(source, format=format, records=records)


def _maps(source: Source) -> list[RestrictionMap]:
    maps = read_maps(source.path, source.format, source.circular, source.unit)
    if motifs := _motifs(source.enzyme):
        maps = [replace(m, motifs=motifs) for m in maps]
    _only_enzyme([(f"{source.path}, map '{m.name}'", m.motifs) for m in maps])
    return maps


def _digests(source: Source, motifs: frozenset[str]) -> Iterator[RestrictionMap]:
    for record in iter_sequences(source.path):
        contig = digest(record.sequence, motifs, source.circular)
        yield RestrictionMap(record.name, (contig,), motifs, measured=False)


def _grouped(source: Source, records: Iterable[RestrictionMap]) -> list[Leaf]:
    """Make a file's leaves. Limits apply as the records arrive, so a huge file stops early."""
    path, as_contigs = source.path, source.records == "contigs"
    maps, sites = [], 0
    for record in records:
        maps.append(record)
        sites = record.site_count + (sites if as_contigs else 0)
        if sites > MAX_SITES:
            raise InputError(
                f"{path}, record '{record.name}': the map has over {MAX_SITES:,} sites, which is "
                "the limit. Use an enzyme that cuts less often, or one chromosome."
            )
        if len(maps) > MAX_LEAVES and not as_contigs:
            raise InputError(
                f"{path}: over {MAX_LEAVES:,} records, which is the limit of leaves. "
                "If they are parts of one genome, set this input's `records` to contigs."
            )
    if (len(maps) > 1 and not as_contigs) or source.is_panel:
        prefix = f"{source.name}_" if source.name else ""
        return [Leaf(path, replace(m, name=prefix + m.name), True) for m in maps]
    contigs = tuple(contig for m in maps for contig in m.contigs)
    motifs = frozenset().union(*(m.motifs for m in maps))
    return [Leaf(path, RestrictionMap(_label(source), contigs, motifs, maps[0].measured), False)]


def _label(source: Source) -> str:
    return source.name or file_label(source.path)


def _named_apart(leaves: Sequence[Leaf]) -> list[RestrictionMap]:
    """Return the maps. A record whose name is taken gets its file's name in front."""
    uses, paths, maps = Counter(leaf.map.name for leaf in leaves), dict[str, str](), []
    for leaf in leaves:
        clashes = leaf.is_record and uses[leaf.map.name] > 1
        name = _printable(f"{file_label(leaf.path)}_{leaf.map.name}" if clashes else leaf.map.name)
        if name in paths:
            raise InputError(
                f"{leaf.path}: duplicate name '{leaf.map.name}', also in {paths[name]}. "
                "Rename the file or record, or give the input a `name`."
            )
        paths[name] = leaf.path
        maps.append(replace(leaf.map, name=name))
    return maps


def _printable(name: str) -> str:
    composed = unicodedata.normalize("NFC", name)
    return "".join(c if c.isprintable() else " " for c in composed).strip() or "_"


def _motifs(enzyme: Enzymes) -> frozenset[str]:
    names = enzyme.replace("+", ",").split(",") if isinstance(enzyme, str) else enzyme
    return enzyme_motifs(names or [])


def _common_motifs(
    name: str, enzyme: Enzymes, measured: Sequence[Leaf], has_genomes: bool
) -> frozenset[str]:
    try:
        configured = _motifs(enzyme)
    except InputError as error:
        raise InputError(f"phylogenies.{name}.enzyme: {error}") from None
    stated = [(leaf.path, leaf.map.motifs) for leaf in measured]
    motifs = _only_enzyme([(f"phylogenies.{name}.enzyme", configured), *stated])
    if motifs or not has_genomes:
        return motifs
    if measured:
        raise InputError(
            f"{measured[0].path}: the file doesn't say which enzyme made it, and the genomes must "
            f"be digested with the same one. Set phylogenies.{name}.enzyme."
        )
    return enzyme_motifs([DEFAULT_ENZYME])


def _only_enzyme(claims: Sequence[tuple[str, frozenset[str]]]) -> frozenset[str]:
    """Return the motifs that all who know agree on."""
    known = [(where, motifs) for where, motifs in claims if motifs]
    for where, motifs in known:
        if motifs != known[0][1]:
            raise InputError(
                f"{where}: the enzyme's motif is {'+'.join(sorted(motifs))}, but that of "
                f"{known[0][0]} is {'+'.join(sorted(known[0][1]))}. Maps from different enzymes "
                "can't be compared; make a phylogeny for each enzyme."
            )
    return known[0][1] if known else frozenset()


def _check_amount(name: str, maps: Sequence[RestrictionMap]) -> None:
    sites = sum(m.site_count for m in maps)
    if len(maps) < 2:
        raise InputError(
            f"phylogenies.{name}: there is only one leaf, '{maps[0].name}'. Add another input."
        )
    if len(maps) > MAX_LEAVES or len(maps) * sites > MAX_LEAVES_TIMES_SITES:
        raise InputError(
            f"phylogenies.{name}: {len(maps):,} maps with {sites:,} sites in all. The limits are "
            f"{MAX_LEAVES:,} maps, and {MAX_LEAVES_TIMES_SITES:,.0f} for maps times sites. "
            "Split the set."
        )
    if not sites:
        raise InputError(f"phylogenies.{name}: no map has a site. Choose another enzyme.")


def write_collection(path: PathLike, maps: Sequence[RestrictionMap]) -> None:
    records = [
        {
            "name": m.name,
            "motifs": sorted(m.motifs),
            "measured": m.measured,
            "contigs": [
                {"length": c.length, "circular": c.circular, "sites": c.sites.tolist()}
                for c in m.contigs
            ],
        }
        for m in maps
    ]
    _MAPS.write(path, {"maps": records})


def read_collection(path: PathLike) -> list[RestrictionMap]:
    return [
        RestrictionMap(
            m["name"],
            tuple(Contig(np.array(c["sites"]), c["length"], c["circular"]) for c in m["contigs"]),
            frozenset(m["motifs"]),
            m["measured"],
        )
        for m in _MAPS.read(path)["maps"]
    ]
