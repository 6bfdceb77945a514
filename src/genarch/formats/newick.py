"""Newick trees of any depth. Support values are the labels of inner nodes, in percent.

Underscores stay underscores, as in most tree programs. A name with anything but letters, digits
and `_.+-|/` is quoted.
"""

import re
from collections import Counter
from dataclasses import dataclass

from genarch.errors import InputError
from genarch.formats.tables import parse_number
from genarch.formats.text import PathLike, read_text, writing
from genarch.formats.tree import Tree

MAX_TREE_BYTES = 16 << 20
_PLAIN_NAME = re.compile(r"[A-Za-z0-9_.+\-|/]+")
_TOKEN = re.compile(r"\[[^\]\[]*\]|'(?:[^']|'')*'|[^\s()\[\]',:;][^()\[\],:;\n]*|\S")


def newick(tree: Tree) -> str:
    texts: dict[int, str] = {}
    for node, children in enumerate(tree.children()):
        if children:
            support = f"{100 * tree.support[node]:.0f}" if node in tree.support else ""
            text = f"({','.join(texts.pop(child) for child in children)}){support}"
        else:
            text = _quoted(tree.names[node])
        texts[node] = text + (";" if node == tree.root else f":{tree.lengths[node]:.7f}")
    return texts[tree.root]


def write_newick(path: PathLike, tree: Tree) -> None:
    with writing(path) as file:
        file.write(newick(tree) + "\n")


def _quoted(name: str) -> str:
    return name if _PLAIN_NAME.fullmatch(name) else "'" + name.replace("'", "''") + "'"


@dataclass(eq=False)
class _Node:
    parent: "_Node | None"
    is_leaf: bool = True
    label: str | None = None
    length: float | None = None


def read_newick(path: PathLike) -> Tree:
    """Read the file's first tree."""
    nodes = _parse(path, read_text(path, MAX_TREE_BYTES))
    leaves = [node for node in nodes if node.is_leaf]
    names = [leaf.label or "" for leaf in leaves]
    name, uses = Counter(names).most_common(1)[0]
    if len(leaves) < 2 or "" in names:
        raise InputError(f"{path}: a tree needs two or more leaves, each with a name.")
    if uses > 1:
        raise InputError(f"{path}: duplicate name '{name}'. Give each leaf its own name.")
    order = leaves + [node for node in reversed(nodes) if not node.is_leaf]
    number = {node: index for index, node in enumerate(order)}
    support = {
        number[node]: float(node.label) / 100
        for node in order[len(leaves) :]
        if node.label and re.fullmatch(r"[0-9]+", node.label)
    }
    parents = tuple(number[node.parent] for node in order if node.parent)
    return Tree(tuple(names), parents, tuple(node.length or 0.0 for node in order[:-1]), support)


def _parse(path: PathLike, text: str) -> list[_Node]:
    """Return the nodes, each before its children."""
    node = _Node(None)
    nodes, after_colon = [node], False
    for match in _TOKEN.finditer(text):
        token = match[0].strip()
        is_text = len(token) > 1 or token not in "()[]',:;"
        if token.startswith("[") and is_text:
            continue
        if after_colon:
            node.length, after_colon = parse_number(token, f"{path}: a branch length"), False
        elif token == "(" and node.is_leaf and node.label is None:
            node.is_leaf = False
            nodes.append(node := _Node(node))
        elif token == "," and node.parent:
            nodes.append(node := _Node(node.parent))
        elif token == ")" and node.parent:
            node = node.parent
        elif token == ":":
            after_colon = True
        elif token == ";" and not node.parent:
            break
        elif is_text and node.label is None:
            node.label = token[1:-1].replace("''", "'") if token[0] == "'" else token
        else:
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(
                f"{path}, line {line}: {token[:40]!r} is out of place in a Newick tree. "
                "Check the brackets, and put quotes around names with punctuation."
            )
    if node.parent:
        raise InputError(f"{path}: the tree stops inside a bracket. Is the file truncated?")
    return nodes
