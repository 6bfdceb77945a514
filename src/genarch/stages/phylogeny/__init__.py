"""The phylogeny stage: a map for each leaf, the tree, and its distance to other trees."""

from genarch.stages.phylogeny.leaves import check

__all__ = ["check"]
