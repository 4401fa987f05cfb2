"""Instances of checkers. One that stands in a procedure hands its statements to that."""

from typing import TYPE_CHECKING

from pyslang import ast, syntax

from tables import Json, Node, Unsupported

if TYPE_CHECKING:
    from hierarchy import Hierarchy


class Checkers:
    def __init__(self, hierarchy: "Hierarchy") -> None:
        self.hierarchy = hierarchy
        self.surroundings = hierarchy.surroundings
        self.procedure_clock: Node = None
        """What the procedure that is being read waits for."""
        self.queued: list[Json] | None = None
        """Within a checker that stands in a procedure: its statements, which count where the checker is reached."""

    def add(self, instance: Node) -> None:
        """slang has put the inputs in, as it does the arguments of a property."""
        outside = self.surroundings.defaults._replace(clock=self.procedure_clock or self.surroundings.defaults.clock)
        outer, self.procedure_clock = self.procedure_clock, None
        with self.hierarchy.inside(instance, instance.body.checker):
            self.surroundings.defaults = self.surroundings.defaults._replace(outside=outside)
            self.hierarchy.scope(instance.body)
        self.procedure_clock = outer
        at = self.hierarchy.positions.of_symbol(instance)
        for connection in instance.portConnections:
            if connection.formal.kind == ast.SymbolKind.FormalArgument:
                self.hierarchy.initialize(connection.formal, connection.outputInitialExpr)
                if connection.actual is not None:
                    inner = self.hierarchy.expressions.reference(connection.formal, at)
                    self.hierarchy.add(at, {"Assign": self.hierarchy.expressions.copy_out(connection.actual, inner)})

    def in_procedure(self, instance: Node) -> list[Json]:
        if instance.kind != ast.SymbolKind.CheckerInstance:
            raise Unsupported("an array of checkers in a procedure")
        queued: list[Json] = []
        outer, self.queued = self.queued, queued
        self.add(instance)
        self.queued = outer
        return queued

    def queue(self, block: Node, queued: list[Json]) -> None:
        """Moves a statement of a checker to the procedure in which that stands."""
        self.hierarchy.statements.is_in_checker = True
        statement = self.hierarchy.statements.of(block.body)
        self.hierarchy.statements.is_in_checker = False
        queued.append([statement[0], {"Within": [self.hierarchy.instance_path, self.hierarchy.scope_path, statement]}])


def is_procedural(checker: Node) -> bool:
    """Such a checker is read with its procedure. It is also a member of the enclosing scope."""
    return bool(checker.syntax.parent.parent.kind == syntax.SyntaxKind.CheckerInstanceStatement)


def freedom(symbol: Node) -> list[str]:
    """The attribute for which `rand` stands."""
    if symbol.kind != ast.SymbolKind.Variable or not symbol.flags & ast.VariableFlags.CheckerFreeVariable:
        return []
    return ["anyconst" if symbol.flags & ast.VariableFlags.Const else "anyseq"]
