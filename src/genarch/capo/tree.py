"""Comparing trees by the splits that they don't share, and rooting one."""

from genarch.formats.tree import Tree


def partition_distance(first: Tree, second: Tree) -> int:
    """Return dT, the Robinson-Foulds distance of the unrooted trees, on the leaves they share."""
    leaves = sorted(set(first.names) & set(second.names))
    return len(first.splits(leaves) ^ second.splits(leaves))


def root_at_midpoint(tree: Tree) -> Tree:
    """Move a two-way root to the middle of the longest path between two leaves."""
    neighbours: list[dict[int, float]] = [{} for _ in range(tree.root)]
    for node, (parent, length) in enumerate(zip(tree.parents, tree.lengths, strict=True)):
        if parent != tree.root:
            neighbours[node][parent] = neighbours[parent][node] = length
    left, right = tree.children()[tree.root]
    neighbours[left][right] = neighbours[right][left] = tree.lengths[left] + tree.lengths[right]

    leaves = range(len(tree.names))
    start = max(leaves, key=_walk(neighbours, 0)[1].__getitem__)
    toward_start, distance = _walk(neighbours, start)
    far = max((leaf for leaf in leaves if leaf != start), key=distance.__getitem__)
    half = distance[far] / 2
    while distance[toward_start[far]] > half:
        far = toward_start[far]
    near = toward_start[far]
    del neighbours[far][near], neighbours[near][far]
    neighbours.append({near: half - distance[near], far: distance[far] - half})
    return _hang(tree.names, neighbours)


def _walk(
    neighbours: list[dict[int, float]], start: int
) -> tuple[dict[int, int], dict[int, float]]:
    """Return each node's neighbour on the way to `start`, and its distance, in visiting order."""
    previous, distance, waiting = {}, {start: 0.0}, [start]
    while waiting:
        node = waiting.pop()
        for other, length in neighbours[node].items():
            if other not in distance:
                previous[other], distance[other] = node, distance[node] + length
                waiting.append(other)
    return previous, distance


def _hang(names: tuple[str, ...], neighbours: list[dict[int, float]]) -> Tree:
    """Return the tree whose root is the last node."""
    parent, depth = _walk(neighbours, len(neighbours) - 1)
    order = [*range(len(names)), *(node for node in reversed(depth) if node >= len(names))]
    number = {node: index for index, node in enumerate(order)}
    return Tree(
        names,
        tuple(number[parent[node]] for node in order[:-1]),
        tuple(neighbours[parent[node]][node] for node in order[:-1]),
    )
