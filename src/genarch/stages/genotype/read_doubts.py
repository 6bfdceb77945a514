"""What the reading of a sample's files shows to be wrong with them."""

from genarch.sage.call import Call, NoCall
from genarch.sage.doubts import Doubts
from genarch.stages.genotype.placed import Placed


def read_doubts(call: Call | NoCall, placed: Placed) -> Doubts:
    recruited, doubts = placed.recruited, {}
    if recruited.kept_share < 1:
        doubts["downsampled"] = f"{recruited.kept_share:.0%} of the locus's reads were kept."
    return doubts
