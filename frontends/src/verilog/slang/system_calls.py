"""Calls of system functions, as kinds of expression."""

from typing import TYPE_CHECKING

from pyslang import ast

import dialect
from tables import Json, Node, Unsupported, digits, text_of

if TYPE_CHECKING:
    from expressions import Expressions

SAMPLED = {"$past", "$rose", "$fell", "$stable", "$changed"}
SAMPLED_GLOBALLY = {f"{name}_gclk" for name in SAMPLED}
ON_BITS = {
    "$countones": "CountOnes",
    "$onehot": "OneHot",
    "$onehot0": "AtMostOneHot",
    "$isunknown": "IsUnknown",
    "$clog2": "CeilingLog2",
}


class SystemCalls:
    def __init__(self, expressions: "Expressions") -> None:
        self.expressions = expressions

    def of(self, node: Node) -> Json:
        name = node.subroutineName
        arguments = [None if given.kind == ast.ExpressionKind.EmptyArgument else given for given in node.arguments]
        if name in ("$signed", "$unsigned"):
            return {"Resize": [self.expressions.of(arguments[0]), False]}
        if name in ON_BITS:
            return {"Unary": [ON_BITS[name], self.expressions.of(arguments[0])]}
        if name == "$countbits":
            return self.count_bits(node)
        if name == "$sampled":
            return {"Sampled": self.expressions.of(arguments[0])}
        if name in SAMPLED | SAMPLED_GLOBALLY:
            return self.past(name, [*arguments, None, None, None], self.expressions.positions.of(node))
        if name in ("$anyconst", "$anyseq"):
            return self.free(node)
        if name in ("$random", "$urandom") and not arguments:
            return {"Free": {"is_constant": False}}
        if name == "triggered" and node.arguments[0].kind == ast.ExpressionKind.AssertionInstance:
            return {"Triggered": self.expressions.sequence(arguments[0])}
        if name == "$inferred_disable":
            return self.inferred_disable(node)
        if name == "$test$plusargs":
            return self.expressions.constant("0" * node.type.bitWidth)
        if name == "$initstate":
            return "IsFirstFrame"
        if name == dialect.GLOBAL_CLOCK:
            return "GlobalClock"
        raise Unsupported("`global clocking`" if name == "$global_clock" else f"`{name}`")

    def free(self, call: Node) -> Json:
        """Without an argument it has the width of its context."""
        free = {"Free": {"is_constant": call.subroutineName == "$anyconst"}}
        if not call.arguments:
            return free
        word = self.expressions.types.word(self.expressions.integer(call.arguments[0]))
        return {"Resize": [[word, self.expressions.positions.of(call), free], False]}

    def count_bits(self, call: Node) -> Json:
        """No bit is `x` or `z`, so only 0 and 1 are counted."""
        value, at = self.expressions.of(call.arguments[0]), self.expressions.positions.of(call)
        wanted = [digits(self.expressions.evaluate(control)) for control in call.arguments[1:]]
        if None in wanted:
            raise Unsupported("`$countbits` of a digit that is no constant")
        parts = {"1": value, "0": [value[0], at, {"Unary": ["BitwiseNot", value]}]}
        counted = [parts[digit] for digit in parts if any(str(control).endswith(digit) for control in wanted)]
        width = sum(self.expressions.types.width(part[0]) for part in counted)
        if width == 0:
            return self.expressions.constant("0" * call.type.bitWidth)
        return {"Unary": ["CountOnes", [self.expressions.types.word(width), at, {"Concatenation": counted}]]}

    def past(self, name: str, arguments: list[Node], at: int) -> Json:
        value, *rest = arguments
        ticks, gate, clock = rest[:3] if name == "$past" else (None, None, rest[0])
        if name in SAMPLED_GLOBALLY:
            event = {"edge": "Any", "signal": [self.expressions.types.word(1), at, "GlobalClock"], "gate": None}
        else:
            control = self.expressions.surroundings.event(clock and clock.timingControl)
            event = control and self.expressions.events.only(control)
        return {
            "Past": {
                "function": name.removesuffix("_gclk")[1:].title(),
                "value": self.expressions.of(value),
                "ticks": self.expressions.integer(ticks) if ticks else 1,
                "gate": gate and self.expressions.of(gate),
                "clock": event,
                "default_clock": self.expressions.events.default_clock(),
                "text": text_of(value.syntax),
            }
        }

    def inferred_disable(self, call: Node) -> Json:
        defaults = self.expressions.surroundings.defaults.inferred_by(call) or self.expressions.surroundings.defaults
        if defaults.disable is None:
            return self.expressions.constant("0")
        with self.expressions.surroundings.having(defaults):
            return {"Unary": ["BitwiseOr", self.expressions.of(defaults.disable)]}
