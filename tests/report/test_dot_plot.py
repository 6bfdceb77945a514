import numpy as np

from genarch.formats.matches import PafRow
from genarch.stages.compare.plots import dot_plot


def test_a_drafts_contigs_are_ordered_into_a_diagonal():
    places = np.random.default_rng(1).permutation(3000) * 100
    matches = [PafRow(f"c{i}", 0, 100, "+", "chr", at, at + 100) for i, at in enumerate(places)]
    query = {"name": "draft", "lengths": {match.query: 100 for match in matches}}
    figure = dot_plot(matches, {"name": "finished", "lengths": {"chr": 300_000}}, query)
    points = np.concatenate(figure.axes[0].collections[0].get_segments())
    assert len(points) == 6000
    assert np.array_equal(points[:, 0], points[:, 1])


def test_an_inverted_match_falls():
    genome = {"name": "g", "lengths": {"a": 1000, "b": 4000}}
    figure = dot_plot([PafRow("b", 0, 1000, "-", "a", 0, 1000)], genome, genome)
    assert figure.axes[0].collections[1].get_segments()[0].tolist() == [[0, 2], [1, 1]]
