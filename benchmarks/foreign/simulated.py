"""People whom the panel lacks, with reads from all around the locus.

The first MHC haplotypes and RH people, by name, were used to develop the method, and are left out.
"""

import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.foreign.loci import RH, hla_panels, mhc, regions
from benchmarks.foreign.trials import END, nearest, run, write_locus
from benchmarks.measure import DATA, print_table, run_art
from genarch.config.samples import Lane
from genarch.formats.sequences import Record, write_fasta
from genarch.panel.index import index_panel
from genarch.sequence.dna import decode, encode

_DEPTH_PER_COPY = 15
_MHC_FOR_TUNING = ["GL000251", "OK649231", "OK649232", "OK649233", "OK649234"]
_RH_FOR_TUNING = 14
_TOLERANCE, _NEW_ALLELE = 0.001, 0.005


class Trial(NamedTuple):
    """Edits are from the truth."""

    bases: int
    best_pair: int
    call: int
    reconstruction: int
    call_warnings: list[str]
    reconstruction_warnings: list[str]

    @property
    def wrong(self) -> list[list[str]]:
        """The warnings of each result that is wrong. A call promises only the nearest pair."""
        allowed = min(self.best_pair + _TOLERANCE * self.bases, _NEW_ALLELE * self.bases)
        return [self.call_warnings] * (self.call > allowed) + [self.reconstruction_warnings] * (
            self.reconstruction > _TOLERANCE * self.bases
        )


def whole_mhc(scratch: Path) -> None:
    reference = [("hg38", mhc()["hg38"])]
    sources = {
        "neither key": ((), ()),
        "`reference`": (reference, ()),
        "and `decoys`": (reference, [(name, mhc()[name]) for name in _MHC_FOR_TUNING]),
    }
    held_out = sorted(mhc().keys() - {"hg38", *_MHC_FOR_TUNING})
    lanes = {
        name: _lane(scratch / str(seed), [mhc()[name]], seed)
        for seed, name in enumerate(held_out, 301)
    }
    trials = defaultdict(list)
    for gene, records in hla_panels().items():
        panel = {record.name: record.sequence for record in records}
        indexes = {
            keys: write_locus(scratch / f"{number}.npz", panel, *found)
            for number, (keys, found) in enumerate(sources.items())
        }
        for person in combinations(held_out, 2):
            truth, reads = [panel[name][END:-END] for name in person], map(lanes.get, person)
            _add(trials, gene, indexes, panel, person, truth, [*reads], scratch)
    _summarise("Eight HLA genes, with reads from the whole MHC", trials)


def whole_rh(scratch: Path) -> None:
    panel, whole = regions(RH / "panel_RHCE.fa.gz"), regions(RH / "panel_RHD_RHCE.fa.gz")
    reference = regions(RH / "GRCh38_slice.fa.gz").items()
    indexes = {
        "neither key": write_locus(scratch / "alone.npz", panel),
        "`reference`": write_locus(scratch / "beside.npz", panel, reference),
    }
    trials = defaultdict(list)
    for seed, person in enumerate(_people(panel)[_RH_FOR_TUNING:], 401):
        truth = [panel[name][END:-END] for name in person]
        lane = _lane(scratch / "person", [whole[name] for name in person], seed)
        _add(trials, "RHCE", indexes, panel, person, truth, [lane], scratch)
    _summarise("RHCE, with reads from all of RHD and RHCE", trials)


def kir_from_outside(scratch: Path) -> None:
    known = regions(DATA / "kir" / "panel.fa.gz")
    outside = regions(DATA / "kir_hprc" / "haplotypes.fa.gz")
    # The records' ends are ragged, so the truth is what they all share, on one strand.
    both = index_panel({name: encode(own) for name, own in (known | outside).items()}, 150)
    whole = dict(zip(both.names, map(decode, both.sequences), strict=True))
    shared = {name: whole[name][a:b] for name, (a, b) in zip(whole, both.shared, strict=True)}
    panel = {name: whole[name] for name in known}
    indexes, trials = {"neither key": write_locus(scratch / "kir.npz", panel)}, defaultdict(list)
    for seed, person in enumerate(_people(outside), 501):
        truth = [shared[name][END:-END] for name in person]
        lane = _lane(scratch / "person", [whole[name] for name in person], seed)
        _add(trials, "KIR", indexes, panel, person, truth, [lane], scratch)
    _summarise("KIR, people from outside the panel", trials)


def _people(haplotypes: Mapping[str, str]) -> list[tuple[str, str]]:
    firsts = sorted(name for name in haplotypes if name.endswith("#1"))
    return [(name, f"{name[:-1]}2") for name in firsts if f"{name[:-1]}2" in haplotypes]


def _lane(prefix: Path, sequences: Sequence[str], seed: int) -> Lane:
    template = prefix.with_suffix(".fa")
    write_fasta(template, (Record(f"h{seed}_{n}", own) for n, own in enumerate(sequences)))
    return Lane(*map(str, run_art(template, prefix, _DEPTH_PER_COPY, seed)))


def _add(
    trials: Mapping[str, list[Trial]],
    locus: str,
    indexes: Mapping[str, Path],
    panel: Mapping[str, str],
    person: Sequence[str],
    truth: Sequence[str],
    lanes: Sequence[Lane],
    scratch: Path,
) -> None:
    """A trial of the person on each index."""
    hidden = [name for name in person if name in panel]
    best = nearest(truth, (own for name, own in panel.items() if name not in hidden))
    for keys, index in indexes.items():
        call, rebuilt = run(index, lanes, scratch, hidden)
        edits = best, call.edits(truth), rebuilt.edits(truth)
        trials[keys].append(Trial(sum(map(len, truth)), *edits, call.warnings, rebuilt.warnings))
        print(locus, keys, *person, *trials[keys][-1], sep="\t", file=sys.stderr)


def _summarise(title: str, groups: Mapping[str, Sequence[Trial]]) -> None:
    rows = []
    for keys, trials in groups.items():
        wrong = [warnings for trial in trials for warnings in trial.wrong]
        medians = [median(trial[column] for trial in trials) for column in (1, 2, 3)]
        warned = sum(bool(t.call_warnings) + bool(t.reconstruction_warnings) for t in trials)
        worse = sum(trial.reconstruction > trial.call for trial in trials)
        rows.append([keys, len(trials), *medians, warned, len(wrong), wrong.count([]), worse])
    columns = ["given", "trials", "median edits: best pair", "call", "reconstruction"]
    counts = ["results warned", "wrong", "wrong and unwarned", "worse than their call"]
    print_table(title, columns + counts, rows)
