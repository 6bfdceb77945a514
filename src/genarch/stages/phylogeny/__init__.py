"""The phylogeny stage: a map for each leaf, the tree, and its distance to other trees."""

from collections.abc import Mapping
from typing import Any


def check(name: str, entry: Mapping[str, Any]) -> None:
    # Imported here, so that the jobs which build trees don't load every reader.
    from genarch.stages.phylogeny.leaves import check_inputs

    check_inputs(name, entry)
