"""The clock and the `disable iff` that a statement gets from its surroundings. slang's tree has neither."""

from dataclasses import dataclass

from pyslang import ast, syntax

from edits import Editor
from tables import Node

Kind = syntax.SyntaxKind

DISABLE = "default-disable"
"""The variable that stands for a `default disable iff`, and has its condition as its initial value."""


@dataclass(frozen=True)
class Defaults:
    clock: Node = None
    disable: Node = None

    def within(self, scope: Node) -> "Defaults":
        """With those that a module, a checker or a generate block declares."""
        variable = scope.find(DISABLE)
        return Defaults(default_clock(scope) or self.clock, self.disable if variable is None else variable.initializer)


class Surroundings:
    """The defaults at the place that is being read."""

    def __init__(self) -> None:
        self.defaults = Defaults()
        self.of_checkers: dict[Node, Defaults] = {}
        """By declaration: those of the place where the checker was last instantiated."""

    def inferred_by(self, call: Node) -> Defaults | None:
        """What `$inferred_clock` and `$inferred_disable` mean, if they stand in a port of a checker."""
        owner = call.syntax
        while owner is not None and not owner.kind.name.endswith("Declaration"):
            owner = owner.parent
        return self.of_checkers.get(owner)

    def event(self, control: Node) -> Node:
        """The event for which a clocking block or `$inferred_clock` stands. `None` is that of the statement."""
        while control is not None and control.kind == ast.TimingControlKind.SignalEvent:
            signal = control.expr
            if signal.kind == ast.ExpressionKind.ArbitrarySymbol and signal.symbol.kind.name == "ClockingBlock":
                control = signal.symbol.event
            elif signal.kind == ast.ExpressionKind.Call and signal.subroutineName == "$inferred_clock":
                control = (self.inferred_by(signal) or Defaults()).clock
            else:
                break
        return control


def default_clock(scope: Node) -> Node:
    members = list(getattr(scope.syntax, "members", []))
    for member in members:
        if member.kind == Kind.GenerateRegion:
            members.extend(member.members)
        elif member.kind == Kind.DefaultClockingReference:
            return scope.lookupName(member.name.valueText).event
        elif member.kind == Kind.ClockingDeclaration and member.globalOrDefault.valueText == "default":
            return next(block.event for block in scope if block.syntax is member)
    return None


def is_nested(declaration: Node) -> bool:
    """Whether a module or a checker is declared within another, and so has its defaults."""
    parent = declaration.syntax.parent
    return parent is not None and parent.kind not in (Kind.CompilationUnit, Kind.PackageDeclaration)


def add_disable_variables(editor: Editor) -> None:
    """Puts a variable in the place of each `default disable iff`."""
    for default in editor.nodes(Kind.DefaultDisableDeclaration):
        variable = editor.member(f"logic \\{DISABLE} = !(!(0));")
        innermost = variable.declarators[0].initializer.expr.operand.expression.operand
        innermost.expression = default.expr
        scope = default.parent
        if hasattr(scope, "members"):
            scope.members = [variable if member is default else member for member in scope.members]
