"""What formal tools take beyond the standard: Yosys's system functions, and what a simulator would never work out."""

import pyslang
from pyslang import ast, syntax

from edits import Editor
from tables import Node

GLOBAL_CLOCK = "$global_tick"
"""Stands for `$global_clock` in a design that declares no `global clocking`."""
FREE_VALUES = {"$anyconst", "$anyseq", "$allconst", "$allseq"}
MISPLACED = [pyslang.Diags.NotAllowedInModule, pyslang.Diags.NotAllowedInGenerate, pyslang.Diags.NotAllowedInInterface]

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


def without_extensions(errors: list[Node], tree: Node) -> list[Node]:
    """Leaves out the errors for two things that Yosys takes, and that slang reads rightly all the same.

    One is `assert (x);` outside a block, and the other `rand reg` outside a checker.
    """
    errors = [error for error in errors if error.code != pyslang.Diags.ImmediateAssertNotInProc]
    if not any(error.code in MISPLACED for error in errors):
        return errors
    free = {node.sourceRange.start for node in Editor(tree, []).nodes(syntax.SyntaxKind.CheckerDataDeclaration)}
    return [error for error in errors if error.code not in MISPLACED or error.location not in free]


def adapt(editor: Editor, errors: list[Node]) -> bool:
    """Takes the arguments from prints, and gives a global clock that needs no declaration. False if nothing changes."""
    calls = [call for call in editor.nodes(syntax.SyntaxKind.InvocationExpression) if prints(call.left)]
    for call in calls:
        call.arguments = editor.expression("f()").arguments
    lacks_clock = any(error.code == pyslang.Diags.NoGlobalClocking for error in errors)
    for name in editor.nodes(syntax.SyntaxKind.SystemName) if lacks_clock else []:
        if name_of(name) == "$global_clock":
            name.systemIdentifier = editor.expression(GLOBAL_CLOCK).systemIdentifier
    return lacks_clock or bool(calls)


def prints(callee: Node) -> bool:
    """Those that write to a file keep their arguments, as they need one."""
    name = name_of(callee)
    return name in FAILURES or (name in PRINTS and not name.startswith("$f"))


def name_of(node: Node) -> str:
    return str(node.systemIdentifier.valueText) if node.kind == syntax.SyntaxKind.SystemName else ""
