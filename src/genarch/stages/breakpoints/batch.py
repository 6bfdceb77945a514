"""Aligns one batch of tasks, on several threads."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

from genarch.age.alignment import Alignment
from genarch.age.layout import Ruler, format_alignment
from genarch.age.resolve import Resolution, resolve
from genarch.age.settings import Thresholds
from genarch.formats.text import PathLike
from genarch.stages.breakpoints.tasks import Outcome, Task, Window, read_tasks, write_lines


def align_batch(tasks: PathLike, thresholds: Thresholds, output: PathLike, threads: int) -> None:
    work = partial(outcome_of, thresholds=thresholds)
    with ThreadPoolExecutor(threads) as pool:
        write_lines(output, pool.map(work, read_tasks(tasks)))


def outcome_of(task: Task, thresholds: Thresholds) -> Outcome:
    window = task.window
    outcome = Outcome(task.number, task.contig, task.status, window.chrom, task.candidates)
    if task.status:
        return outcome
    prediction = task.candidates[0].prediction() if task.candidates else None
    if prediction:
        start, end = window.offset(prediction.start), window.offset(prediction.end)
        prediction = replace(prediction, start=start, end=end)
    found = resolve(task.sequence, window.sequence, thresholds, prediction)
    status, event = str(found.status), found.event
    if event and _crosses_omission(found.alignment, window):
        status, event = "outside_window", None
    if event:
        event = replace(event, start=window.position(event.start), end=window.position(event.end))
    reference = Ruler(window.chrom, window.start + 1, 1, window.omitted_at, window.omitted)
    text = format_alignment(found.alignment, reference, Ruler(task.contig, task.offset + 1))
    return outcome._replace(
        status=status,
        event=event,
        error_rate=found.error_rate,
        is_noisy=found.is_noisy,
        details=_details(found, task),
        text=text,
    )


def _crosses_omission(alignment: Alignment, window: Window) -> bool:
    """A flank that runs up to the join of the window's two ends was cut short by it."""
    [junction] = alignment.junctions
    crosses = any(f.reference_start < window.omitted_at < f.reference_end for f in alignment.flanks)
    return bool(window.omitted) and (crosses or window.omitted_at in junction.excised)


def _details(found: Resolution, task: Task) -> dict[str, object]:
    alignment = found.alignment
    details: dict[str, object] = {"gain": found.gain, "error_rate": round(found.error_rate, 4)}
    if found.event:
        left, right = alignment.flanks
        ends, flanks = [left.contig_end, right.contig_start], [left.length, right.length]
        if alignment.contig_reversed:
            ends, flanks = [len(task.sequence) - end for end in ends[::-1]], flanks[::-1]
        details |= {
            "strand": "-" if alignment.contig_reversed else "+",
            "contig_start": task.offset + ends[0],
            "contig_end": task.offset + ends[1],
            "left_flank": flanks[0],
            "right_flank": flanks[1],
        }
    return details
