"""Helps to edit a syntax tree in place.

`syntax.rewrite` is of no use, as its copy of a tree loses every `enum`. Only fields of one node or token may be set: a
list that is assigned is freed at once.
"""

from pyslang import syntax

from tables import Node


class Editor:
    def __init__(self, tree: Node, kept: list[Node]) -> None:
        self.tree = tree
        self.kept = kept
        """Keeps alive the trees from which new nodes are taken."""

    def nodes(self, kind: Node) -> list[Node]:
        found: list[Node] = []
        self.tree.root.visit(lookup_table={kind: found.append})
        return found

    def expression(self, text: str) -> Node:
        self.kept.append(syntax.SyntaxTree.fromText(f"module m; assign w = {text}; endmodule", self.tree.sourceManager))
        return self.kept[-1].root.members[0].assignments[0].right


def enclosing(node: Node, *kinds: Node) -> Node:
    """The node itself or the nearest one around it that is of one of these kinds, if there is any."""
    while node is not None and node.kind not in kinds:
        node = node.parent
    return node
