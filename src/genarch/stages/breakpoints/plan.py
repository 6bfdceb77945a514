"""Pairs each contig, or each site on a long one, with its reference window, and cuts batches."""

import json
import logging
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from genarch.age.sites import COLLINEAR, SITE_FLANK, Piece, Site, find_sites, with_predicted
from genarch.errors import InputError
from genarch.formats.sequences import Record, iter_sequences
from genarch.formats.text import writing
from genarch.formats.variants import LONGEST_INDEXED, Call, read_calls
from genarch.stages.breakpoints.candidates import Candidates
from genarch.stages.breakpoints.jobs import Planning
from genarch.stages.breakpoints.locator import Locator
from genarch.stages.breakpoints.settings import Inputs
from genarch.stages.breakpoints.tasks import Candidate, Task, Window, write_lines

LONGEST_WHOLE = 10_000  # a longer contig is aligned only around its sites
LONGEST_ALIGNED = 100_000
_CHUNK = 256
_SLACK = 100  # how far a mapping may stop short of a predicted breakpoint
_MOST_CANDIDATES = 20
log = logging.getLogger(__name__)


def plan(inputs: Inputs, settings: Planning, folder: Path, threads: int) -> None:
    """Writes `N.jsonl` for each batch, and `summary.json`."""
    reference = _read_reference(inputs.reference)
    calls = [] if inputs.candidates is None else read_calls(inputs.candidates)
    candidates = Candidates(calls, reference, inputs.reference)
    locator = Locator(reference, settings.preset, threads)
    planner = _Planner(settings, reference, candidates, locator)
    contigs = iter_sequences(inputs.contigs)
    per_contig: list[list[Task]] = []
    with ThreadPoolExecutor(threads) as pool:
        while chunk := list(islice(contigs, _CHUNK)):
            per_contig += pool.map(planner.tasks, chunk)
    flat = (task for tasks in per_contig for task in tasks)
    tasks = [task._replace(number=number) for number, task in enumerate(flat)]
    log.info("%d contigs make %d tasks", len(per_contig), len(tasks))
    for batch in range(settings.batches):
        write_lines(folder / f"{batch}.jsonl", tasks[batch :: settings.batches])
    counts = {"contigs": len(per_contig), "candidates": len(calls)}
    with writing(folder / "summary.json") as file:
        json.dump(counts | {"warnings": candidates.warnings}, file)


def _read_reference(path: str) -> dict[str, str]:
    reference = {}
    for name, sequence, _ in iter_sequences(path):
        if len(sequence) > LONGEST_INDEXED:
            raise InputError(
                f"{path}: '{name}' is longer than the {LONGEST_INDEXED:,} bases that a tabix "
                "index holds. Split it."
            )
        reference[name] = sequence
    return reference


@dataclass(frozen=True)
class _Planner:
    settings: Planning
    reference: Mapping[str, str]
    candidates: Candidates
    locator: Locator

    def tasks(self, contig: Record) -> list[Task]:
        call = self.candidates.named(contig.name)
        return [self._named(contig, call)] if call else self._located(contig)

    def _named(self, contig: Record, call: Call) -> Task:
        candidates = (Candidate(contig.name, call.start, call.end, call.type),)
        if call.joins_sequences:
            return Task(0, contig.name, "distant_pieces", candidates=candidates)
        site = Site(0, len(contig.sequence), call.chrom, call.start, call.end)
        if len(contig.sequence) > LONGEST_WHOLE:
            pieces = self.locator.pieces(contig.sequence)
            sites = with_predicted(self._sites(pieces), list(_sites_at(call, pieces)))
            near = [s for s in sites if s.chrom == call.chrom and _distance(s, call) <= SITE_FLANK]
            site = min(near, key=lambda site: _distance(site, call), default=site)
        return self._task(contig, site, candidates)

    def _located(self, contig: Record) -> list[Task]:
        pieces = self.locator.pieces(contig.sequence)
        if not pieces:
            return [Task(0, contig.name, "unmapped")]
        predicted = [
            site
            for piece in pieces
            for call in self._calls_near(piece.chrom, piece.start, piece.end)
            for site in _sites_at(call, [piece])
        ]
        sites = with_predicted(self._sites(pieces), predicted)
        longest = max(pieces, key=lambda piece: piece.end - piece.start)
        if not sites and len(pieces) > 1:
            return [Task(0, contig.name, "distant_pieces")]
        if not sites and len(contig.sequence) > LONGEST_WHOLE:
            return [Task(0, contig.name, "no_gap", window=Window(longest.chrom, 0, ""))]
        whole = Site(0, len(contig.sequence), longest.chrom, longest.start, longest.end)
        # minimap2 often drops or misplaces one flank of a short contig in a repeat.
        is_whole = longest.contig_end - longest.contig_start > len(contig.sequence) - _SLACK
        extra = COLLINEAR * (len(contig.sequence) <= 3 * SITE_FLANK and not is_whole)
        return [self._task(contig, site, self._nearest(site), extra) for site in sites or [whole]]

    def _sites(self, pieces: list[Piece]) -> list[Site]:
        return find_sites(pieces, self.settings.min_size, self.settings.max_size)

    def _calls_near(self, chrom: str, start: int, end: int) -> list[Call]:
        """Without the SNPs and short indels that share a VCF with the structural variants."""
        near = self.candidates.near(chrom, start - _SLACK, end + _SLACK)
        large = (call for call in near if call.size is None or call.size >= self.settings.min_size)
        return [call for call in large if call.end - call.start <= self.settings.max_size]

    def _nearest(self, site: Site) -> tuple[Candidate, ...]:
        calls = self._calls_near(site.chrom, site.start - SITE_FLANK, site.end + SITE_FLANK)
        calls.sort(key=lambda call: abs(call.start - site.start) + abs(call.end - site.end))
        return tuple(
            Candidate(c.name or f"{c.chrom}:{c.start}-{c.end}", c.start, c.end, c.type)
            for c in calls[:_MOST_CANDIDATES]
        )

    def _task(
        self, contig: Record, site: Site, candidates: tuple[Candidate, ...], extra: int = 0
    ) -> Task:
        offset = max(0, site.contig_start - SITE_FLANK)
        sequence = contig.sequence[offset : site.contig_end + SITE_FLANK]
        too_large = site.end - site.start > self.settings.max_size + 2 * SITE_FLANK
        if too_large or len(sequence) > LONGEST_ALIGNED:
            window = Window(site.chrom, 0, "")
            return Task(0, contig.name, "too_large", window=window, candidates=candidates)
        window = self._window(site, len(sequence) + self.settings.padding + extra)
        return Task(0, contig.name, "", offset, sequence, window, candidates)

    def _window(self, site: Site, reach: int) -> Window:
        """`reach` bases to either side of both ends."""
        sequence, start = self.reference[site.chrom], max(0, site.start - reach)
        first_end, second_start = site.start + reach, site.end - reach
        if second_start <= first_end:
            return Window(site.chrom, start, sequence[start : site.end + reach])
        ends = sequence[start:first_end] + sequence[second_start : site.end + reach]
        return Window(site.chrom, start, ends, first_end - start, second_start - first_end)


def _sites_at(call: Call, pieces: list[Piece]) -> Iterator[Site]:
    """Where the pieces reach a call's breakpoints. Only a piece that ends there needs both."""
    for piece in pieces:
        for position in (call.start, call.end):
            if piece.chrom == call.chrom and piece.start - _SLACK <= position <= piece.end + _SLACK:
                along = piece.on_contig(position)
                runs_through = piece.start + SITE_FLANK < position < piece.end - SITE_FLANK
                ends = (position, position) if runs_through else (call.start, call.end)
                yield Site(along, along, call.chrom, *ends)


def _distance(site: Site, call: Call) -> int:
    return max(0, site.start - call.end, call.start - site.end)
