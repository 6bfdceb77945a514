import numpy as np

from genarch.formats.intervals import PafRow
from genarch.stages.compare.plots import dot_plot


def match(query, strand, target, start, length):
    """From the query's first base."""
    return PafRow(query, 0, 0, length, strand, target, 0, start, start + length, length, length)


def test_a_drafts_contigs_are_ordered_into_a_diagonal():
    places = np.random.default_rng(1).permutation(3000) * 100
    matches = [match(f"c{i}", "+", "chr", at, 100) for i, at in enumerate(places)]
    query = {"name": "draft", "lengths": {row.query: 100 for row in matches}}
    figure = dot_plot(matches, {"name": "finished", "lengths": {"chr": 300_000}}, query)
    points = np.concatenate(figure.axes[0].collections[0].get_segments())
    assert len(points) == 6000
    assert np.array_equal(points[:, 0], points[:, 1])


def test_an_inverted_match_falls():
    genome = {"name": "g", "lengths": {"a": 1000, "b": 4000}}
    figure = dot_plot([match("b", "-", "a", 0, 1000)], genome, genome)
    assert figure.axes[0].collections[1].get_segments()[0].tolist() == [[0, 2], [1, 1]]
