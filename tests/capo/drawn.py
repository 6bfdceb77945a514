"""Small maps for tests, with sizes in kb."""

import numpy as np

from genarch.formats.maps.records import Contig, RestrictionMap


def map_of(name, *contigs, circular=False, measured=True):
    pieces = tuple(Contig.from_fragments(np.array(sizes) * 1000, circular) for sizes in contigs)
    return RestrictionMap(name, pieces, measured=measured)


def random_sizes(seed, count):
    return 0.2 + np.random.default_rng(seed).exponential(9, count)
