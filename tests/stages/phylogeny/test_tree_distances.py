import pytest

from genarch.errors import InputError
from genarch.stages.phylogeny.tree_distances import compare_trees


def test_a_tree_with_other_names_is_not_compared(stage):
    stage.write({"a.nwk": "((a,b),(c,d));", "b.nwk": "((a,b),(x,y));"})
    with pytest.raises(InputError, match="only 2 of its leaves"):
        compare_trees("a.nwk", ["b.nwk"], "out.tsv")
