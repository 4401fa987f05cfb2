"""The built-in gates, as the continuous assignments that do the same."""

from expressions import Expressions
from tables import Json, Node, Unsupported

MANY_INPUTS = {
    "and": "BitwiseAnd",
    "nand": "BitwiseNand",
    "or": "BitwiseOr",
    "nor": "BitwiseNor",
    "xor": "BitwiseXor",
    "xnor": "BitwiseXnor",
}
# A reduction of one bit turns z into x, as a buffer does.
BUFFERS = {"buf": "BitwiseOr", "not": "BitwiseNor"}
PULLS = {"pullup": "1", "pulldown": "0"}


def processes(gate: Node, expressions: Expressions, at: int) -> list[Json]:
    name = gate.primitiveType.name
    bit = expressions.types.word(1)
    terminals = list(gate.portConnections)

    def constant(digit: str) -> Json:
        return [bit, at, expressions.constant(digit)]

    def reduced(operator: str, inputs: list[Node]) -> Json:
        lowest_bits = [[bit, at, {"Resize": [expressions.of(given), False]}] for given in inputs]
        return [
            bit,
            at,
            {"Unary": [operator, [expressions.types.word(len(inputs)), at, {"Concatenation": lowest_bits}]]},
        ]

    if name in PULLS:
        return [{"Pull": [expressions.of(terminals[0].left), PULLS[name] == "1"]}]
    if name in MANY_INPUTS:
        outputs, value = terminals[:1], reduced(MANY_INPUTS[name], terminals[1:])
    elif name in BUFFERS:
        outputs, value = terminals[:-1], reduced(BUFFERS[name], terminals[-1:])
    elif name in ("bufif0", "bufif1", "notif0", "notif1"):
        is_on = reduced(BUFFERS["buf" if name.endswith("1") else "not"], terminals[2:])
        driven = reduced(BUFFERS[name[:3]], terminals[1:2])
        outputs, value = terminals[:1], [bit, at, {"Conditional": [is_on, driven, constant("z")]}]
    else:
        raise Unsupported(f"the primitive `{name}`")
    return [{"Assign": expressions.copy_out(output, value)} for output in outputs]
