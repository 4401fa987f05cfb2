"""Expressions, each as its type, its position and its kind."""

from collections.abc import Callable

import pyslang
from pyslang import ast

import dialect
from defaults import Surroundings
from events import Events
from system_calls import SystemCalls
from tables import Json, Node, Positions, Table, Types, Unsupported, bounds, digits, in_words

MAX_NESTING = 2000
INDEX_WIDTH = 64

INCREMENTS = {
    "Preincrement": (True, False),
    "Predecrement": (False, False),
    "Postincrement": (True, True),
    "Postdecrement": (False, True),
}
LITERALS = {"IntegerLiteral", "UnbasedUnsizedIntegerLiteral", "StringLiteral"}


class Expressions:
    def __init__(
        self,
        top: Node,
        positions: Positions,
        surroundings: Surroundings,
        variable: Callable[[Node], int],
        routine: Callable[[Node], int],
        sequence: Callable[[Node], Json],
    ) -> None:
        self.top = top
        self.positions = positions
        self.variable = variable
        self.routine = routine
        self.sequence = sequence
        self.surroundings = surroundings
        self.events = Events(surroundings, self.of)
        self.system_calls = SystemCalls(self)
        self.types = Types()
        self.constants = Table()
        self.parameters: dict[Node, Json] = {}
        self.depth = 0
        self.copied_out: Json = None
        """What the assignment to an output port or an output argument reads."""
        self.kinds: dict[Node, Callable[[Node], Json]] = {
            getattr(ast.ExpressionKind, kind): method
            for kinds, method in [
                (LITERALS, self.literal),
                (["NamedValue", "HierarchicalValue"], lambda node: self.value_of(node.symbol)),
                (["UnaryOp"], self.unary),
                (["BinaryOp"], lambda node: {"Binary": [node.op.name, self.of(node.left), self.of(node.right)]}),
                (["ConditionalOp"], self.conditional),
                (["Concatenation"], lambda node: self.concatenation(node.operands)),
                (["Replication"], lambda node: {"Repeat": [self.integer(node.count), self.of(node.concat)]}),
                (["Conversion"], self.conversion),
                (["ElementSelect"], lambda node: self.select(node, self.of(node.selector))),
                (["RangeSelect"], self.range_select),
                (["MemberAccess"], self.member),
                (["Inside"], lambda node: {"Inside": [self.of(node.left), self.set_members(node.rangeList)]}),
                (["Dist"], self.distribution),
                (["Assignment"], self.assignment),
                (["LValueReference"], lambda _: "Target"),
                (["EmptyArgument"], self.copy),
                (["MinTypMax"], lambda node: self.of(node.selected)[2]),
                (["Call"], lambda node: self.system_calls.of(node) if node.isSystemCall else self.call(node)),
                (["SimpleAssignmentPattern"], lambda node: self.concatenation(node.elements)),
                (["StructuredAssignmentPattern"], self.keyed_pattern),
                (["ReplicatedAssignmentPattern"], self.repeated_pattern),
            ]
            for kind in kinds
        }

    def of(self, node: Node) -> Json:
        kind = node.kind
        at = self.positions.of(node)
        if kind == ast.ExpressionKind.Streaming:
            return self.stream(node, at)
        self.descend(node)
        try:
            if kind not in self.kinds:
                raise Unsupported(f"an expression of the kind `{in_words(kind.name)}`")
            content = self.kinds[kind](node)
        except Unsupported as cause:
            content = self.constant_or(node, cause)
        self.depth -= 1
        if self.has_other_operand(content):
            content = self.constant_or(
                node, Unsupported("a value that is not made of bits, such as a real or a string,")
            )
        return [self.types.of(node.type), at, content]

    def descend(self, node: Node) -> None:
        if node.bad:
            raise self.positions.sources.unbound(start_of(node))
        self.depth += 1
        if self.depth > MAX_NESTING:
            cause = f"this nests deeper than the limit of {MAX_NESTING}"
            raise self.positions.sources.refusal(start_of(node), cause)

    def has_other_operand(self, content: Json) -> bool:
        """Whether an operator works on reals or strings. slang can still work it out if they are constant."""
        operand = content["Binary"][1] if "Binary" in content else content["Resize"][0] if "Resize" in content else None
        return operand is not None and self.types.width(operand[0]) == 0

    def evaluate(self, node: Node) -> Node:
        return node.eval(ast.EvalContext(self.top))

    def integer(self, node: Node) -> int:
        value = self.evaluate(node)
        if not digits(value) or value.hasUnknown():
            raise Unsupported("a count or a bound that is no known constant")
        return int(value.value)

    def constant(self, bits: str | None) -> Json:
        if bits is None:
            raise Unsupported("a constant that is not made of bits")
        return {"Constant": self.constants.number(bits, bits)}

    def constant_or(self, node: Node, cause: Unsupported) -> Json:
        bits = digits(self.evaluate(node))
        return {"Unsupported": str(cause)} if bits is None else self.constant(bits)

    def number(self, value: int, at: int) -> Json:
        bits = format(value % 2**INDEX_WIDTH, f"0{INDEX_WIDTH}b")
        return [self.types.word(INDEX_WIDTH, is_signed=True), at, self.constant(bits)]

    def literal(self, node: Node) -> Json:
        return self.constant(digits(self.evaluate(node)))

    def reference(self, symbol: Node, at: int) -> Json:
        return [self.types.of(symbol.type), at, {"Variable": self.variable(symbol)}]

    def value_of(self, symbol: Node) -> Json:
        match symbol.kind.name:
            case "Net" | "Variable" | "FormalArgument" | "Iterator" | "LocalAssertionVar":
                return {"Variable": self.variable(symbol)}
            case "Parameter" | "EnumValue" | "Specparam":
                if symbol not in self.parameters:
                    self.parameters[symbol] = self.constant(digits(symbol.value))
                return self.parameters[symbol]
            case "ModportPort" if symbol.explicitConnection:
                return self.of(symbol.explicitConnection)[2]
            case "ModportPort" if symbol.internalSymbol:
                return self.value_of(symbol.internalSymbol)
            case "ClockVar":
                raise Unsupported("a signal of a clocking block")
        raise Unsupported(f"a {in_words(symbol.kind.name)}")

    def unary(self, node: Node) -> Json:
        operator = node.op.name
        if operator in INCREMENTS:
            is_up, gives_old = INCREMENTS[operator]
            return {"Increment": {"target": self.of(node.operand), "is_up": is_up, "gives_old": gives_old}}
        return {"Unary": [operator, self.of(node.operand)]}

    def condition(self, conditions: list[Node]) -> Json:
        if len(conditions) != 1 or conditions[0].pattern is not None:
            raise Unsupported("pattern matching")
        return self.of(conditions[0].expr)

    def conditional(self, node: Node) -> Json:
        return {"Conditional": [self.condition(node.conditions), self.of(node.left), self.of(node.right)]}

    def concatenation(self, operands: list[Node]) -> Json:
        """A replication by 0 has no type, and no bits."""
        return {"Concatenation": [self.of(part) for part in operands if not is_empty_replication(part)]}

    def keyed_pattern(self, node: Node) -> Json:
        elements = list(node.elements)
        if node.type.isArray and not node.indexSetters and not node.typeSetters:
            return {"Repeat": [len(elements), self.of(elements[0])]}
        return self.concatenation(elements)

    def repeated_pattern(self, node: Node) -> Json:
        parts = self.concatenation(node.elements)
        width = sum(self.types.width(part[0]) for part in parts["Concatenation"])
        if width == 0:
            raise Unsupported("a pattern that is not made of bits")
        once = [self.types.word(width), self.positions.of(node), parts]
        return {"Repeat": [self.types.width(self.types.of(node.type)) // width, once]}

    def conversion(self, node: Node) -> Json:
        operand = node.operand
        kind = operand.kind.name
        if kind in LITERALS:
            return self.literal(node)
        if kind == "Call" and operand.subroutineName in dialect.FREE_VALUES and not operand.arguments:
            return self.system_calls.of(operand)
        inner = self.of(operand)
        if kind == "Streaming":
            padding = self.types.width(self.types.of(node.type)) - self.types.width(inner[0])
            zeros = [[self.types.word(padding), inner[1], self.constant("0" * padding)]] if padding > 0 else []
            return {"Concatenation": [inner, *zeros]} if padding >= 0 else {"Resize": [inner, False]}
        if node.isConstCast:
            return {"Captured": inner}
        # An operand takes the sign of its context before it is extended. Any other value keeps its own.
        signed_like = node if node.conversionKind == ast.ConversionKind.Propagated else operand
        return {"Resize": [inner, signed_like.type.isSigned]}

    def select(self, node: Node, index: Json, *, is_downward: bool = False) -> Json:
        if not node.value.type.hasFixedRange:
            raise Unsupported("an array of no fixed size")
        value = self.of(node.value)
        return {
            "Select": {"value": value, "bounds": bounds(node.value.type), "index": index, "is_downward": is_downward}
        }

    def range_select(self, node: Node) -> Json:
        if node.selectionKind == ast.RangeSelectionKind.Simple:
            lowest = min(self.integer(node.left), self.integer(node.right))
            return self.select(node, self.number(lowest, self.positions.of(node)))
        is_downward = node.selectionKind == ast.RangeSelectionKind.IndexedDown
        return self.select(node, self.of(node.left), is_downward=is_downward)

    def member(self, node: Node) -> Json:
        whole = node.value.type.canonicalType
        if self.types.width(self.types.of(whole)) == 0:
            raise Unsupported(f"a member of a {in_words(whole.kind.name)}")
        if whole.isIntegral:
            low = node.member.bitOffset
        else:
            later = self.types.fields(whole)[node.member.fieldIndex + 1 :]
            low = sum(self.types.width(field_type) for _, field_type in later)
        return {"Field": [self.of(node.value), low]}

    def set_members(self, nodes: list[Node]) -> list[Json]:
        return [self.set_member(node) for node in nodes]

    def set_member(self, node: Node) -> Json:
        if node.kind != ast.ExpressionKind.ValueRange:
            return {"Value": self.of(node)}
        if node.syntax is not None and node.syntax.op.valueText != ":":
            raise Unsupported("a range with a tolerance")
        return {"Range": [None if is_unbounded(end) else self.of(end) for end in (node.left, node.right)]}

    def distribution(self, node: Node) -> Json:
        """Only a weight of 0 matters to a proof."""
        if node.defaultWeight is not None:
            raise Unsupported("`dist` with a default weight")
        possible = [item.value for item in node.items if item.weight is None or self.integer(item.weight.expr) != 0]
        return {"Inside": [self.of(node.left), self.set_members(possible)]}

    def stream(self, node: Node, at: int) -> Json:
        width = node.bitstreamWidth
        if not node.isFixedSize or any(stream.withExpr for stream in node.streams):
            return [self.types.word(1), at, {"Unsupported": "a stream of no fixed size"}]
        joined = [self.types.word(width), at, self.concatenation([stream.operand for stream in node.streams])]
        return [joined[0], at, {"Reverse": [node.sliceSize, joined]}] if node.sliceSize else joined

    def assignment(self, node: Node) -> Json:
        timing = node.timingControl
        if timing is not None and timing.kind != ast.TimingControlKind.Delay:
            raise Unsupported("an assignment that waits for an event")
        target, value = self.of(node.left), self.of(node.right)
        spare = self.types.width(value[0]) - self.types.width(target[0])
        if node.left.kind == ast.ExpressionKind.Streaming and spare > 0:
            value = [target[0], value[1], {"Field": [value, spare]}]
        return {"Assign": {"target": target, "value": value, "is_blocking": not node.isNonBlocking}}

    def copy(self, _: Node) -> Json:
        return self.copied_out[2]

    def copy_out(self, assignment: Node, source: Json) -> Json:
        """The assignment of an output port or argument, whose inner side is `source`."""
        outer, self.copied_out = self.copied_out, source
        copy = self.of(assignment)
        self.copied_out = outer
        return copy

    def call(self, node: Node) -> Json:
        routine = node.subroutine
        if node.thisClass is not None or routine.flags & ast.MethodFlags.DPIImport:
            raise Unsupported("a method or an imported function")
        at = self.positions.of(node)
        inputs, outputs = [], []
        for formal, actual in zip(routine.arguments, node.arguments, strict=True):
            direction = formal.direction.name
            if direction == "Ref" and not formal.flags & ast.VariableFlags.Const:
                raise Unsupported("a `ref` argument")
            if direction in ("In", "Ref"):
                inputs.append([self.variable(formal), self.of(actual)])
                continue
            outputs.append([self.variable(formal), self.copy_out(actual, self.reference(formal, at))])
            if direction == "InOut":
                given = {"Resize": [self.of(actual.left), actual.left.type.isSigned]}
                inputs.append([self.variable(formal), [self.types.of(formal.type), at, given]])
        return {"Call": {"routine": self.routine(routine), "inputs": inputs, "outputs": outputs}}


def start_of(node: Node) -> Node:
    """A sequence or a property has its place only in its syntax."""
    placed = node.syntax if isinstance(node, ast.AssertionExpr) else node
    return pyslang.SourceLocation.NoLocation if placed is None else placed.sourceRange.start


def is_empty_replication(node: Node) -> bool:
    return bool(node.kind == ast.ExpressionKind.Replication and node.type.isVoid)


def is_unbounded(node: Node) -> bool:
    while node.kind == ast.ExpressionKind.Conversion:
        node = node.operand
    return bool(node.type.isUnbounded)
