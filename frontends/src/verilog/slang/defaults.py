"""The clock and the `disable iff` that a statement gets from its surroundings. slang's tree has neither."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import pyslang
from pyslang import ast, syntax

from edits import Editor, enclosing
from tables import Node, text_of

Kind = syntax.SyntaxKind

LISTENER = "$default_disable"


class Disables(ast.SystemSubroutine):
    """A system function that is put around the condition of each `default disable iff`, and keeps what slang binds."""

    def __init__(self) -> None:
        super().__init__(LISTENER, ast.SubroutineKind.Function)
        self.bound: list[tuple[Node, Node]] = []
        """Each scope with its condition."""

    @staticmethod
    def wrap_conditions(editor: Editor) -> None:
        for default in editor.nodes(Kind.DefaultDisableDeclaration):
            call = editor.expression(f"{LISTENER}(!(!(0)))")
            argument = call.arguments.parameters[0].expr.expr.expr
            argument.operand.expression.operand.expression = default.expr
            default.expr = call

    def checkArguments(self, context: Node, arguments: Node, *_: Node) -> Node:
        self.bound.append((context.scope, arguments[0]))
        return context.getCompilation.logicType

    def eval(self, *_: Node) -> Node:
        return pyslang.ConstantValue()

    def by_first_member(self) -> dict[Node, Node]:
        """A scope is known by its first member, since its symbol cannot be had from it."""
        return {next(iter(scope), None): condition for scope, condition in self.bound}


class Defaults(NamedTuple):
    clock: Node = None
    disable: Node = None
    outside: "Defaults | None" = None
    """Within a checker: those of the place where it is instantiated."""

    def inferred_by(self, call: Node) -> "Defaults | None":
        """What `$inferred_clock` or `$inferred_disable` means, unless it is the default of a property's argument."""
        owner = enclosing(call.syntax, Kind.PropertyDeclaration, Kind.SequenceDeclaration)
        is_of_property = owner is not None and call.subroutineName in text_of(owner.portList)
        return None if is_of_property else self.outside


class Surroundings:
    """The defaults at the place that is being read."""

    def __init__(self, disables: Disables) -> None:
        self.disables = disables.by_first_member()
        self.defaults = Defaults()

    def enter(self, scope: Node) -> None:
        """Takes up the defaults that a module, a checker or a generate block declares."""
        first_member = next(iter(scope), None)
        if first_member is not None:
            disable = self.disables.get(first_member, self.defaults.disable)
            self.defaults = self.defaults._replace(clock=default_clock(scope) or self.defaults.clock, disable=disable)

    @contextmanager
    def having(self, defaults: Defaults) -> Iterator[None]:
        outer, self.defaults = self.defaults, defaults
        try:
            yield
        finally:
            self.defaults = outer

    def event(self, control: Node) -> Node:
        """The event for which a clocking block or `$inferred_clock` stands. `None` is that of the statement."""
        defaults = self.defaults
        while control is not None and control.kind == ast.TimingControlKind.SignalEvent:
            signal = control.expr
            if signal.kind == ast.ExpressionKind.ArbitrarySymbol and signal.symbol.kind.name == "ClockingBlock":
                control = signal.symbol.event
            elif signal.kind == ast.ExpressionKind.Call and signal.subroutineName == "$inferred_clock":
                defaults = defaults.inferred_by(signal) or Defaults()
                control = defaults.clock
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
