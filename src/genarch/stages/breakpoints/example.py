"""A reference with one event of each kind, contigs over them, and rough calls for most."""

from pathlib import Path

import numpy as np

from genarch.age.events import Event, EventType
from genarch.formats.sequences import Record, write_fasta
from genarch.formats.text import writing
from genarch.sequence.dna import decode, reverse_complement

_SEED = 2011
_FLANK = 400
_UNCALLED = ("inversion_right", "insertion_uncalled")


def reference_and_events() -> tuple[str, dict[str, Event]]:
    random = np.random.default_rng(_SEED)
    bases = random.integers(4, size=60_000, dtype=np.uint8)
    bases[9000:9040] = bases[6000:6040]  # direct repeats, as in unequal crossover
    novel = decode(random.integers(4, size=400, dtype=np.uint8))
    reference = decode(bases)
    inversion = Event(30_000, 34_500, EventType.INVERSION)
    return reference, {
        "deletion": Event.replacing(2000, 2320, ""),
        "deletion_between_repeats": Event.replacing(6000, 9000, ""),
        "deletion_with_insert": Event.replacing(12_000, 12_900, novel[:6]),
        # A mobile element, with its target site duplicated.
        "insertion": Event.replacing(16_000, 16_000, reference[16_000:16_015] + novel[100:]),
        "insertion_uncalled": Event.replacing(19_000, 19_000, novel[10:90]),
        "duplication": Event(22_000, 26_000, EventType.DUPLICATION),
        "inversion": inversion,
        "inversion_right": inversion,
        "long_deletion": Event.replacing(38_000, 56_000, ""),
    }


def write(directory: Path) -> None:
    reference, events = reference_and_events()
    contigs = [Record("no_event", reference[57_000:57_800])]
    for number, (name, event) in enumerate(events.items()):
        at_end = event.type is EventType.DUPLICATION or name == "inversion_right"
        junction = event.end if at_end else event.start
        contig = event.apply(reference)[junction - _FLANK : junction + len(event.inserted) + _FLANK]
        contigs.append(Record(name, reverse_complement(contig) if number % 2 else contig))
    write_fasta(directory / "sv_reference.fa", [Record("chrS", reference, "synthetic")])
    write_fasta(directory / "sv_contigs.fa", contigs)
    random = np.random.default_rng(_SEED)
    with writing(directory / "sv_calls.bed") as file:
        for name, event in events.items():
            start, end = random.integers(-40, 41, size=2) + np.array([event.start, event.end])
            if name not in _UNCALLED:
                end = start if event.type is EventType.INSERTION else end
                file.write(f"chrS\t{start}\t{end}\t{name}\t{event.type}\n")
