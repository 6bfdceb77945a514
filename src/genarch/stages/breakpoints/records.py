"""An event as a VCF record, with the standard keys for structural variants and its support."""

from genarch.age.events import Event, EventType
from genarch.formats.variants import Field, Variant, replacement, symbolic

LONGEST_SPELLED_DELETION = 100_000
FIELDS = [
    Field("SVTYPE", "1", "String", "DEL, INS, DUP, INV, or CPX for a balanced replacement"),
    Field("SVLEN", "1", "Integer", "ALT less REF length; for DUP and INV, the segment's length"),
    Field("END", "1", "Integer", "Last reference base of the event"),
    Field("HOMLEN", "1", "Integer", "Bases that the event can slide right with the same result"),
    Field("HOMSEQ", "1", "String", "The bases that it can slide over"),
    Field("CIPOS", "2", "Integer", "Interval around POS that holds the breakpoint"),
    Field("CIEND", "2", "Integer", "Interval around END that holds the breakpoint"),
    Field("SVINSSEQ", "1", "String", "Bases inserted at the junction"),
    Field("IMPRECISE", "0", "Flag", "Only noisy reads show the event; CIPOS covers their starts"),
    Field("SUPPORT", "1", "Integer", "Contigs that show the event"),
    Field("CONTIGS", ".", "String", "Their names"),
    Field("CANDIDATE", ".", "String", "The approximate calls that they belong to"),
    Field("CONFIRMED", "0", "Flag", "80% reciprocal overlap with a candidate, or within 50 bp"),
]
FILTERS = {"LowSupport": "A single noisy read shows the event"}


def event_variant(event: Event, chrom: str, sequence: str) -> Variant:
    """For an event that is left-aligned on `sequence`."""
    if event.is_replacement and event.end - event.start <= LONGEST_SPELLED_DELETION:
        variant = replacement(chrom, sequence, event.start, event.end, event.inserted)
        end = variant.position + len(variant.ref) - 1
    else:
        variant, end = symbolic(chrom, sequence, event.start, event.type), event.end
    slide = len(event.homology)
    info = {
        "SVTYPE": event.type,
        "SVLEN": event.length,
        "END": end,
        "HOMLEN": slide,
        "HOMSEQ": event.homology,
        "CIPOS": (0, slide),
        "CIEND": (-slide, 0) if event.type is EventType.INVERSION else (0, slide),
        "SVINSSEQ": event.inserted,
    }
    return variant._replace(info=info)
