"""A call's warnings, each with its evidence, and none that blames what another one explains."""

from genarch.sage.call import Call, NoCall
from genarch.sage.doubts import Doubts, call_doubts
from genarch.stages.genotype.panel_doubts import panel_doubts
from genarch.stages.genotype.placed import Placed
from genarch.stages.genotype.read_doubts import read_doubts
from genarch.stages.genotype.warnings import WARNINGS

# A fault of the input looks like these, and is then their true cause.
FAULTS = {"missing_reads", "unusable_reads", "unsuitable_panel", "mixed_sample"}
_SYMPTOMS = {"too_few_reads", "poor_fit", "diverged", "foreign_reads", "uneven_depth"}


def diagnose(call: Call | NoCall, placed: Placed) -> Doubts:
    found = call_doubts(call) | panel_doubts(call, placed) | read_doubts(call, placed)
    explained = _SYMPTOMS if found.keys() & FAULTS else set()
    if "foreign_reads" in found:
        explained = explained | {"uneven_depth"}
    return {name: found[name] for name in WARNINGS if name in found and name not in explained}
