"""Sequences and properties, with the named ones put in and with the clock of each part."""

from pyslang import ast, syntax

import dialect
from expressions import Expressions
from tables import Json, Node, Unsupported, in_words

Clock = int | None
"""A position among the clocks that the statement names, or `None` for the one that it infers."""
Part = tuple[int, Clock]
"""The number of a formula, and the clock that flows on from its end."""

PARENTHESES = {syntax.SyntaxKind.ParenthesizedSequenceExpr, syntax.SyntaxKind.ParenthesizedPropertyExpr}
LINEAR_OPERATORS = {
    "OverlappedImplication",
    "NonOverlappedImplication",
    "OverlappedFollowedBy",
    "NonOverlappedFollowedBy",
}
"""The clock at the end of their left side goes on in the right one."""
UNTILS = {"Until", "SUntil", "UntilWith", "SUntilWith"}


class Formulas:
    """Reads the formula of one statement, and adds its parts to a table."""

    def __init__(self, expressions: Expressions, table: list[Json]) -> None:
        self.expressions = expressions
        self.table = table
        self.clocks: list[Json] = []
        self.conditions: list[Json] = []
        self.assignments: list[Json] = []
        self.locals: list[int] = []
        self.disable: Node = None

    def read(self, node: Node, clock: Node, disable: Node) -> Json:
        """`clock` and `disable` hold where the formula has none of its own."""
        self.disable = disable
        first_clock = self.clock(clock)
        is_named = isinstance(node, ast.Expression)
        formula = self.instance(node, first_clock) if is_named else self.operand(node, first_clock)
        return {
            "formula": formula,
            "clocks": self.clocks,
            "default_clock": self.expressions.events.default_clock(),
            "disable": self.disable and self.expressions.of(self.disable),
            "conditions": self.conditions,
            "assignments": self.assignments,
            "locals": self.locals,
        }

    def clock(self, control: Node) -> Clock:
        event = self.expressions.surroundings.event(control)
        if event is None:
            return None
        self.clocks.append(self.expressions.events.only(event))
        return len(self.clocks) - 1

    def add(self, clock: Clock, kind: Json) -> int:
        self.table.append([clock, kind])
        return len(self.table) - 1

    def leading_clock(self, formula: int) -> Clock:
        clock: Clock = self.table[formula][0]
        return clock

    def around(self, first: int, kind: Json) -> int:
        """An operator that starts on the clock of its first operand."""
        return self.add(self.leading_clock(first), kind)

    def of(self, node: Node, clock: Clock) -> Part:
        self.expressions.descend(node)
        formula, last_clock = self.part(node, clock)
        self.expressions.depth -= 1
        is_enclosed = node.syntax is not None and node.syntax.kind in PARENTHESES
        return formula, clock if is_enclosed else last_clock

    def operand(self, node: Node, clock: Clock) -> int:
        return self.of(node, clock)[0]

    def part(self, node: Node, clock: Clock) -> Part:
        match node.kind.name:
            case "SequenceConcat":
                return self.delays(node, clock)
            case "Clocking":
                return self.of(node.expr, self.clock(node.clocking))
            case "DisableIff":
                self.disable = node.condition
                return self.of(node.expr, clock)
        return self.closed_part(node, clock), clock

    def closed_part(self, node: Node, clock: Clock) -> int:
        """One out of which no clock flows."""
        match node.kind.name:
            case "Simple":
                return self.repeated(self.simple(node.expr, clock), node.repetition)
            case "SequenceWithMatch":
                return self.repeated(self.with_items(*self.of(node.expr, clock), node.matchItems), node.repetition)
            case "FirstMatch":
                body, last_clock = self.of(node.seq, clock)
                return self.with_items(self.around(body, {"FirstMatch": body}), last_clock, node.matchItems)
            case "Unary":
                body = self.operand(node.expr, clock)
                if node.op.name == "Not":
                    return self.around(body, {"Not": body})
                return self.add(clock, {"Ahead": [node.op.name, node.range and span(node.range), body]})
            case "Binary":
                return self.binary(node, clock)
            case "StrongWeak":
                body = self.operand(node.expr, clock)
                return self.around(body, {"WithStrength": [node.strength.name, body]})
            case "Abort":
                return self.abort(node, clock)
            case "Conditional":
                otherwise = None if node.elseExpr is None else self.operand(node.elseExpr, clock)
                return self.choice(self.expressions.of(node.condition), node.ifExpr, otherwise, clock)
            case "Case":
                return self.case(node, clock)
        raise Unsupported(f"a property of the kind `{in_words(node.kind.name)}`")

    def condition(self, expression: Json, clock: Clock) -> int:
        self.conditions.append([clock, expression])
        return len(self.conditions) - 1

    def simple(self, node: Node, clock: Clock) -> int:
        if node.kind == ast.ExpressionKind.AssertionInstance:
            return self.instance(node, clock)
        return self.add(clock, {"Boolean": self.condition(self.expressions.of(node), clock)})

    def instance(self, node: Node, clock: Clock) -> int:
        """A named sequence or property, whose arguments slang has put in."""
        if node.isRecursiveProperty:
            raise Unsupported(f"the recursive property `{node.symbol.name}`")
        if any(port.isLocalVar for port in getattr(node.symbol, "ports", [])):
            raise Unsupported(f"a `local` argument, as of `{node.symbol.name}`,")
        block = enclosing_clocking(node.symbol)
        body = self.operand(node.body, clock if block is None else self.clock(block.event))
        self.locals.extend(self.expressions.variable(local) for local in node.localVars)
        values = [self.initial_value(local) for local in node.localVars if local.initializer is not None]
        if not values:
            return body
        return self.around(body, {"Initialized": [self.assigned(values, self.leading_clock(body)), body]})

    def initial_value(self, local: Node) -> Json:
        value = self.expressions.of(local.initializer)
        target = self.expressions.reference(local, value[1])
        return [target[0], value[1], {"Assign": {"target": target, "value": value, "is_blocking": True}}]

    def assigned(self, assignments: list[Json], clock: Clock) -> list[int]:
        first = len(self.assignments)
        self.assignments.extend([clock, assignment] for assignment in assignments)
        return list(range(first, len(self.assignments)))

    def with_items(self, body: int, last_clock: Clock, items: list[Node]) -> int:
        calls = [item for item in items if item.kind == ast.ExpressionKind.Call]
        for call in calls:
            if call.subroutineName not in dialect.PRINTS:
                raise Unsupported(f"a call of `{call.subroutineName}` at the end of a sequence")
        assignments = [self.expressions.of(item) for item in items if item.kind != ast.ExpressionKind.Call]
        return self.around(body, {"Assigning": [body, self.assigned(assignments, last_clock)]}) if assignments else body

    def repeated(self, body: int, repetition: Node) -> int:
        if repetition is None:
            return body
        return self.around(body, {"Repeat": [repetition.kind.name, span(repetition.range), body]})

    def delays(self, node: Node, clock: Clock) -> Part:
        links = []
        for element in node.elements:
            sequence, last_clock = self.of(element.sequence, clock)
            links.append({"delay": span(element.delay), "clock": clock, "sequence": sequence})
            clock = last_clock
        first: Json = links[0]
        leading = self.leading_clock(first["sequence"]) if first["delay"] == [0, 0] else first["clock"]
        return self.add(leading, {"Delays": links}), clock

    def binary(self, node: Node, clock: Clock) -> int:
        operator = node.op.name
        left, last_clock = self.of(node.left, clock)
        right = self.operand(node.right, last_clock if operator in LINEAR_OPERATORS else clock)
        return self.add(clock if operator in UNTILS else self.leading_clock(left), {"Binary": [operator, left, right]})

    def abort(self, node: Node, clock: Clock) -> int:
        condition = self.condition(self.expressions.of(node.condition), clock)
        body = self.operand(node.expr, clock)
        abort = {"action": node.action.name, "is_synchronous": node.isSync, "condition": condition, "body": body}
        return self.add(clock if node.isSync else self.leading_clock(body), {"Abort": abort})

    def choice(self, condition: Json, then: Node, otherwise: int | None, clock: Clock) -> int:
        return self.add(clock, {"If": [self.condition(condition, clock), self.operand(then, clock), otherwise]})

    def case(self, node: Node, clock: Clock) -> int:
        """A chain of `if` and `else`."""
        subject = self.expressions.of(node.expr)
        bit = self.expressions.types.word(1)
        labels = [(label, item.body) for item in node.items for label in item.expressions]
        formula = None if node.defaultCase is None else self.operand(node.defaultCase, clock)
        for label, body in reversed(labels):
            is_equal = [bit, subject[1], {"Binary": ["CaseEquality", subject, self.expressions.of(label)]}]
            formula = self.choice(is_equal, body, formula, clock)
        if formula is None:
            raise Unsupported("a `case` with no item")
        return formula


def enclosing_clocking(declared: Node) -> Node:
    """What is declared in a clocking block has its clock. From outside, it is reached by that block's name."""
    block = declared.syntax and declared.syntax.parent
    if block is None or block.kind != syntax.SyntaxKind.ClockingDeclaration or not block.blockName.valueText:
        return None
    return declared.parentScope.lookupName(block.blockName.valueText)


def span(given: Node) -> Json:
    """The second end is `None` for `$`."""
    return [given.min, given.max]
