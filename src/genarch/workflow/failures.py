"""What a run leaves behind when it fails or is killed.

Nothing stale may pass for finished. With `--keep-going`, the samples that did finish still reach
the tables and the report, and the others are listed with their reasons in failed.tsv.
"""

import re
import runpy
import sys
from collections.abc import Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from genarch.config.names import user_name
from genarch.errors import InputError
from genarch.formats.tables import write_table
from genarch.workflow.bundle import BUNDLE
from genarch.workflow.job import reporting_errors

Job = Any  # Snakemake's

FAILED = Path("results/failed.tsv")
_ERROR = re.compile(r"^[\d:, -]+ error: (.*)", re.MULTILINE)
_MOST_PRINTED = 20


def begin_run(workflow: Any) -> None:
    """Marks the results that are about to be replaced as incomplete, until they have been.

    A job that fails after an edit loses its old output, and with it Snakemake's only record that
    the results downstream are from the old settings. The next run would find nothing to do.
    """
    FAILED.unlink(missing_ok=True)
    for job in workflow.dag.needrun_jobs():
        for log in job.log:
            Path(log).unlink(missing_ok=True)  # so that an error in a log is this run's
        if any(Path(output).exists() for output in job.output):
            workflow.persistence.started(job)


def stop_unless_keeping_going(fault: str, workflow: Any) -> list[str]:
    """An input function, as Snakemake reveals `--keep-going` only once the rules are read."""
    if not (workflow.execution_settings and workflow.execution_settings.keep_going):
        with reporting_errors():
            raise InputError(fault)
    print(f"genarch: going on without a sample: {fault}", file=sys.stderr)
    return []


def salvage(workflow: Any) -> None:
    """Writes failed.tsv, then the tables and the report if only samples held them up."""
    unfinished = {job for job in workflow.dag.needrun_jobs() if job.output}
    failures = sorted(_failures(workflow.dag, unfinished))
    if not failures:
        return
    write_table(FAILED, ["sample", "locus", "reason"], failures)
    for sample, locus, reason in failures[:_MOST_PRINTED]:
        print(f"genarch: sample '{sample}' failed at {locus}: {reason}", file=sys.stderr)
    lacking = {output for job in unfinished for output in job.output}
    written = [str(FAILED)]
    for job in _summaries(unfinished, lacking):
        workflow.persistence.started(job)  # incomplete, so the next run makes it again
        _run_on(job, [file for file in job.input if file not in lacking])
        written.append(job.output[0])
    print(
        f"genarch: wrote {', '.join(written)}. Mend or remove the failed samples and run again: "
        "finished work is kept.",
        file=sys.stderr,
    )


def _summaries(unfinished: set[Job], lacking: set[str]) -> Iterator[Job]:
    """The jobs over all samples that can do without the failed ones, in order."""
    rest = {job.rule.name: job for job in unfinished if "sample" not in job.wildcards_dict}
    for rule in ("collect_genotypes", "collect_reconstructions"):
        if tables := rest.pop(rule, None):
            if set(tables.input) <= lacking:
                return
            yield tables
    if list(rest) == ["write_report"]:
        yield rest["write_report"]


def _run_on(job: Job, inputs: list[str]) -> None:
    """Runs the job's script here, on some of its inputs."""
    Path(job.log[0]).parent.mkdir(parents=True, exist_ok=True)
    snakemake = SimpleNamespace(input=inputs, output=job.output, params=job.params, log=job.log)
    runpy.run_path(str(BUNDLE / "scripts" / f"{job.rule.name}.py"), {"snakemake": snakemake})


def _failures(dag: Any, unfinished: set[Job]) -> Iterator[tuple[str, str, str]]:
    """One for each sample and locus, from the earliest of its jobs that didn't finish."""
    lineages: dict[tuple[str, str], list[Job]] = {}
    for job in unfinished:
        if {"sample", "locus"} <= job.wildcards_dict.keys():
            key = user_name(job.wildcards.sample), user_name(job.wildcards.locus)
            lineages[key] = max(lineages.get(key, []), _lineage(dag, job, unfinished), key=len)
    for (sample, locus), jobs in lineages.items():
        yield sample, locus, _reason([Path(log) for job in jobs for log in job.log])


def _lineage(dag: Any, job: Job, unfinished: set[Job]) -> list[Job]:
    earlier = [other for other in dag.job_dependencies(job) if other in unfinished]
    return [*(found for other in earlier for found in _lineage(dag, other, unfinished)), job]


def _reason(logs: list[Path]) -> str:
    started = [log for log in logs if log.exists()]
    for log in started:
        if error := _ERROR.search(log.read_text(encoding="utf-8", errors="replace")):
            return error[1]
    where = f" See {started[-1]}." if started else ""
    return f"The job stopped without a message, as it does when out of memory or time.{where}"
