"""What formal tools take beyond the standard: Yosys's system functions, and prints of names that do not exist."""

import pyslang
from pyslang import ast, parsing, syntax

from tables import Node

GLOBAL_CLOCK = "$global_tick"
"""Stands for `$global_clock` in a design that declares no `global clocking`."""
FREE_VALUES = {"$anyconst", "$anyseq", "$allconst", "$allseq"}

FAILURES = {"$error", "$fatal"}
PRINTS = {
    f"${file}{task}{base}"
    for file in ("", "f")
    for task in ("display", "write", "strobe", "monitor")
    for base in ("", "b", "o", "h")
} | {"$info", "$warning"}


def add_functions(compilation: Node) -> None:
    bit = compilation.logicType
    for name in FREE_VALUES:
        compilation.addSystemSubroutine(ast.NonConstantFunction(name, bit, 0, [compilation.intType]))
    for name in ("$initstate", GLOBAL_CLOCK):
        compilation.addSystemSubroutine(ast.NonConstantFunction(name, bit))


def adapted(tree: Node, errors: list[Node]) -> Node:
    """The tree without the arguments of prints, and with a global clock that needs no declaration.

    Rewriting is slow, and so waits for errors. `None` if the tree has nothing to rewrite.
    """
    lacks_clock = any(error.code == pyslang.Diags.NoGlobalClocking for error in errors)
    names: set[str] = set()
    tree.root.visit(lookup_table={syntax.SyntaxKind.SystemName: lambda node: names.add(name_of(node))})
    if not lacks_clock and not names & (PRINTS | FAILURES):
        return None

    def rewrite(node: Node, rewriter: Node) -> None:
        if node.kind == syntax.SyntaxKind.InvocationExpression and prints(node.left):
            rewriter.replace(node, rewriter.deepClone(node.left))
        elif lacks_clock and name_of(node) == "$global_clock":
            token = rewriter.makeToken(parsing.TokenKind.SystemIdentifier, GLOBAL_CLOCK)
            rewriter.replace(node, rewriter.factory.systemName(token))

    return syntax.rewrite(tree, rewrite)


def prints(callee: Node) -> bool:
    """Those that write to a file keep their arguments, as they need one."""
    name = name_of(callee)
    return name in FAILURES or (name in PRINTS and not name.startswith("$f"))


def name_of(node: Node) -> str:
    return str(node.systemIdentifier.valueText) if node.kind == syntax.SyntaxKind.SystemName else ""
