"""One sample's reads as placed on a locus: what calling and reconstruction both start from."""

from dataclasses import dataclass
from typing import Self

from genarch.formats.text import PathLike
from genarch.mapping.placements import Placements
from genarch.recruit.catch import Recruited
from genarch.sage.model import Sample, reliability
from genarch.sequence.reads import Ragged
from genarch.stages.genotype.archives import read_panel, read_placements, read_recruited
from genarch.stages.genotype.jobs import Subject
from genarch.stages.genotype.locus import Locus, annotate


@dataclass(frozen=True)
class Placed:
    subject: Subject
    locus: Locus
    recruited: Recruited
    placements: Placements

    @classmethod
    def read(cls, subject: Subject, index: PathLike, reads: PathLike, places: PathLike) -> Self:
        locus = annotate(read_panel(index), subject.tables)
        return cls(subject, locus, read_recruited(reads, subject.locus), read_placements(places))

    @property
    def visible(self) -> list[int]:
        return self.locus.panel.without(self.subject.exclude)

    def sample(self, max_insert: int | None = None, penalty_by_quality: bool = False) -> Sample:
        qualities = self.recruited.reads.qualities
        by_fragment = Ragged(qualities.data, qualities.offsets[::2])
        return Sample(
            self.locus.panel,
            self.placements,
            self.visible,
            self.subject.ploidy,
            self.subject.depth,
            self.locus.segments,
            max_insert,
            reliability(by_fragment) if penalty_by_quality else None,
        )
