"""Mends selects such as `x[3:4]` that stand in a branch which parameters rule out.

slang gives no error for one, and drops the whole block. Anywhere else it has given an error before this is tried.
"""

from pyslang import parsing, syntax

from tables import Node

Kind = syntax.SyntaxKind


def mended(tree: Node, kept: list[Node]) -> Node:
    """The tree in which a range that runs against its array is only its first element. It refers to what is `kept`."""
    kept.append(tree)

    def rewrite(node: Node, rewriter: Node) -> None:
        if node.kind != Kind.SimpleRangeSelect or node.parent.kind != Kind.ElementSelect:
            return
        whole = node.parent.parent
        while whole.parent.kind == Kind.ScopedName:
            whole = whole.parent
        array = " ".join(words(whole)[: -len(words(node.parent))])
        left, right = (f"({' '.join(words(end))})" for end in (node.left, node.right))
        text = f"($left({array}) >= $right({array}) ? {left} < {right} : {left} > {right}) ? {left} : {right}"
        kept.append(syntax.SyntaxTree.fromText(f"module m; assign w = {text}; endmodule", tree.sourceManager))
        end = rewriter.deepClone(kept[-1].root.members[0].assignments[0].right)
        rewriter.replace(node, rewriter.factory.rangeSelect(node.kind, rewriter.deepClone(node.left), node.range, end))

    return syntax.rewrite(tree, rewrite)


def words(node: Node) -> list[str]:
    found: list[str] = []
    node.visit(lambda part: found.append(part.rawText) if isinstance(part, parsing.Token) else None)
    return found
