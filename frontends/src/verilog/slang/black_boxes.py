"""Which modules are black boxes, and what their contents could do other than through their ports."""

from collections.abc import Collection

from pyslang import ast

from tables import Node

Kind = ast.ExpressionKind


def is_black_box(definition: Node, compilation: Node, named: Collection[str]) -> bool:
    attributes = compilation.getAttributes(definition)
    return definition.name in named or any(each.name == "blackbox" and each.value.isTrue() for each in attributes)


def written_outside(instance: Node) -> list[Node]:
    """The variables and nets that it writes through interfaces, hierarchical names, and the routines that it calls."""
    written: dict[Node, None] = {}
    todo, called = [instance.body], set()

    def note(target: Node) -> None:
        if target.kind == Kind.Concatenation:
            for part in target.operands:
                note(part)
        elif (symbol := target.getSymbolReference()) is not None:
            written[symbol.internalSymbol if symbol.kind == ast.SymbolKind.ModportPort else symbol] = None

    def note_increment(operation: Node) -> None:
        if operation.op.name.endswith("crement"):
            note(operation.operand)

    def follow(call: Node) -> None:
        if not call.isSystemCall and call.subroutine not in called:
            called.add(call.subroutine)
            todo.append(call.subroutine.body)

    handlers = {Kind.Assignment: lambda node: note(node.left), Kind.UnaryOp: note_increment, Kind.Call: follow}
    while todo:
        todo.pop().visit(lookup_table=handlers)
    own = tuple(f"{scope.hierarchicalPath}." for scope in [instance, *called])
    return [symbol for symbol in written if symbol is not None and not symbol.hierarchicalPath.startswith(own)]
