"""What a call shows to be wrong with its panel."""

from genarch.sage.call import Call, NoCall
from genarch.sage.doubts import Doubts
from genarch.stages.genotype.placed import Placed


def panel_doubts(call: Call | NoCall, placed: Placed) -> Doubts:
    locus, doubts = placed.locus, {}
    called = call.haplotypes if isinstance(call, Call) and locus.genes else []
    if bare := [locus.panel.names[h] for h in dict.fromkeys(called) if h not in locus.genes]:
        doubts["unannotated"] = f"It has none for {' or '.join(bare)}."
    return doubts
