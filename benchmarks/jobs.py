"""One sample taken through the workflow's own jobs, in one process."""

from dataclasses import dataclass
from pathlib import Path

from genarch.config.samples import Lane, SampleEntry
from genarch.stages.genotype.calling import call_sample
from genarch.stages.genotype.jobs import Cohort
from genarch.stages.genotype.mapping import map_sample
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.recruiting import recruit_sample
from genarch.stages.genotype.settings import Config
from genarch.stages.panels.settings import LocusEntry
from genarch.stages.reconstruct.jobs import reconstructing
from genarch.stages.reconstruct.refining import reconstruct_sample
from genarch.stages.reconstruct.settings import Reconstruct


@dataclass(frozen=True)
class Jobs:
    """Results go to `call` and `reconstruction` in the folder."""

    index: Path
    locus: LocusEntry
    lanes: tuple[Lane, ...]
    folder: Path
    exclude: tuple[str, ...] = ()
    ploidy: int = 2

    def genotype(self) -> None:
        reads, places = self._files
        recruit_sample(self._cohort.recruiting("sample"), [self.index], [], reads)
        map_sample(self.index, reads, "locus", places, threads=1)
        call_sample(self._cohort.calling("sample", "locus"), self._placed(), self.folder / "call")

    def reconstruct(self) -> None:
        job = reconstructing(self._cohort, Reconstruct(), "sample", "locus")
        reconstruct_sample(
            job, self._placed(), self.folder / "call", self.folder / "reconstruction"
        )

    @property
    def _cohort(self) -> Cohort:
        entry = SampleEntry(
            sample="sample",
            lanes=self.lanes,
            exclude=self.exclude,
            ploidy=self.ploidy,
            loci=("locus",),
        )
        return Cohort(Config(loci={"locus": self.locus}), {"sample": entry}, "builtin")

    @property
    def _files(self) -> tuple[Path, Path]:
        return self.folder / "recruited.npz", self.folder / "placements.npz"

    def _placed(self) -> Placed:
        return Placed.read(self._cohort.subject("sample", "locus"), self.index, *self._files)
