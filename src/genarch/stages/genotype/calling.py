"""One sample's call at one locus, from its placements to its folder of results."""

import logging
from pathlib import Path

from genarch.sage.call import Call, NoCall, call_genotype
from genarch.sage.settings import CallSettings
from genarch.stages.genotype.call_files import write_call
from genarch.stages.genotype.jobs import Calling
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.read_account import read_account
from genarch.stages.genotype.summary import described

log = logging.getLogger(__name__)


def call_sample(job: Calling, placed: Placed, folder: Path) -> None:
    call = call_locus(placed, job.settings)
    if isinstance(call, Call):
        log.info("solved %d of %d genotypes", call.ranking.solves, len(call.ranking.scores))
    if account := read_account(call, placed.recruited):
        log.info("%s", described(account))
    write_call(folder, call, placed, job)


def call_locus(placed: Placed, settings: CallSettings) -> Call | NoCall:
    sample, locus = placed.sample(settings.max_insert, settings.penalty_by_quality), placed.locus
    return call_genotype(sample, placed.recruited.reads, settings, locus.genes, locus.structures)
