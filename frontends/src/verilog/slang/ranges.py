"""Mends selects such as `x[3:4]` that stand in a branch which parameters rule out.

slang gives no error for one, and drops the whole block. Anywhere else it has given an error before this is tried.
"""

from pyslang import parsing, syntax

from edits import Editor
from tables import Node

Kind = syntax.SyntaxKind


def mend(editor: Editor) -> None:
    """Makes a range that runs against its array only its first element."""
    for node in editor.nodes(Kind.SimpleRangeSelect):
        if node.parent.kind != Kind.ElementSelect:
            continue
        whole = node.parent.parent
        while whole.parent.kind == Kind.ScopedName:
            whole = whole.parent
        array = " ".join(words(whole)[: -len(words(node.parent))])
        left, right = (f"({' '.join(words(end))})" for end in (node.left, node.right))
        runs_against = f"$left({array}) >= $right({array}) ? {left} < {right} : {left} > {right}"
        node.right = editor.expression(f"({runs_against}) ? {left} : {right}")


def words(node: Node) -> list[str]:
    found: list[str] = []
    node.visit(lambda part: found.append(part.rawText) if isinstance(part, parsing.Token) else None)
    return found
