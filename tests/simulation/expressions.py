"""Random expressions. A sure one is never x in a simulator, so only those may steer a design."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from random import Random

from variables import Variable

ARITHMETIC = ["+", "-", "*", "&", "|", "^", "~^", "+", "-"]
COMPARISONS = ["==", "!=", "<", "<=", ">", ">=", "&&", "||"]
SHIFTS = ["<<", ">>", "<<<", ">>>"]
UNARY = ["-", "~", "!", "&", "|", "^", "~&", "~|", "~^", "+"]


@dataclass
class Scope:
    """What an expression may read."""

    random: Random
    is_rich: bool
    """With what only Verilator takes, which has no x."""
    variables: list[Variable] = field(default_factory=list)
    functions: list[tuple[str, int]] = field(default_factory=list)
    """Each with the number of its arguments."""
    constants: list[str] = field(default_factory=list)

    def extended(self, *variables: Variable) -> "Scope":
        return replace(self, variables=[*self.variables, *variables])

    def literal(self, digits: str = "01") -> str:
        random = self.random
        width = random.choice([1, 2, 3, 4, 4, 6, 8, 16, 32, 35])
        bits = "".join(random.choice(digits) for _ in range(random.choice([width, random.randint(1, width)])))
        return f"{width}'{random.choice(['', '', 's'])}b{bits}"

    def index(self) -> str:
        """A few bits, signed or not."""
        random = self.random
        width = random.randint(1, 5)
        sign = random.choice(["$unsigned", "$unsigned", "$unsigned", "$signed"])
        bits = f"{sign}({width}'({self.operand(is_sure=True, is_indexed=False)}))"
        return random.choice([bits, bits, bits, f"({bits} + 32'sd1)", f"({bits} * 32'sd2)"])

    def operand(self, *, is_sure: bool, is_indexed: bool = True) -> str:
        random = self.random
        if is_indexed and self.constants and random.random() < 0.1:
            return random.choice(self.constants)
        variable = random.choice([each for each in self.variables if each.is_sure or not is_sure])
        may_miss = not is_sure and random.random() < 0.4
        return variable.part(random, self.index if is_indexed else None, may_miss=may_miss)

    def condition(self) -> str:
        """One that goes both ways."""
        left, right = (self.expression(1, is_sure=True) for _ in range(2))
        return self.random.choice([f"(^{left})", f"({left} < {right})", f"(2'({left}) != 2'({right}))"])

    def expression(self, depth: int, *, is_sure: bool) -> str:
        random = self.random
        if depth == 0 or random.random() < 0.15:
            if random.random() < 0.8:
                return self.operand(is_sure=is_sure)
            return self.literal("01" if is_sure else random.choice(["01", "01", "0101x"]))

        def part() -> str:
            return self.expression(depth - 1, is_sure=is_sure)

        def sure() -> str:
            return self.expression(depth - 1, is_sure=True)

        def divisor() -> str:
            """It is never 1, by which Icarus divides wide words wrongly."""
            return f"({part()} | 3'sd2)" if is_sure else f"({part()} << 1)"

        def whole() -> str:
            """Icarus miscounts the bits of a select."""
            return random.choice([each.name for each in self.variables if each.is_sure and not each.unpacked])

        def wildcards() -> str:
            """Verilator does not extend a sign bit that is x."""
            return self.literal("01xz").replace("'s", "'" if self.is_rich else "'s")

        def call() -> str:
            name, arguments = random.choice(self.functions)
            return f"{name}({', '.join(sure() for _ in range(arguments))})"

        forms: list[Callable[[], str]] = [
            *[lambda: f"({part()} {random.choice(ARITHMETIC)} {part()})"] * 5,
            *[lambda: f"({part()} {random.choice(COMPARISONS)} {part()})"] * 2,
            *[lambda: f"({random.choice(UNARY)}{part()})"] * 2,
            *[lambda: f"({part()} ? {part()} : {part()})"] * 2,
            *[call] * (2 * bool(self.functions)),
            lambda: f"({part()} {random.choice(SHIFTS)} {random.choice([self.index, part])()})",
            lambda: f"({part()} {random.choice('/%')} {divisor()})",
            lambda: f"({part()} ** $unsigned(2'({sure()})))",
            lambda: f"({sure()} {random.choice(['===', '!=='])} {sure()})",
            lambda: f"({sure()} {random.choice(['==?', '!=?'])} {wildcards()})",
            lambda: f"{{{part()}, {part()}}}",
            lambda: f"{{{random.randint(1, 3)}{{{part()}}}}}",
            lambda: f"{random.choice(['$signed', '$unsigned'])}({part()})",
            lambda: f"{random.randint(1, 40)}'({part()})",
            lambda: f"$signed(32'({part()} {random.choice('+-*&')} {random.randint(-9, 300)}))",
            lambda: f"{random.choice(['$countones', '$onehot', '$onehot0'])}({whole()})",
        ]
        if self.is_rich:
            forms += [
                lambda: f"(4'({part()}) inside {{4'd1, [4'd5:4'd9], 4'b11?0}})",
                lambda: f"{random.choice(['signed', 'unsigned', 'byte', 'int'])}'({part()})",
                lambda: f"(1'({part()}) {random.choice(['->', '<->'])} 1'({part()}))",
            ]
        return random.choice(forms)()
