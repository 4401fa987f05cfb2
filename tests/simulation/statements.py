"""Random statements for the body of a block."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from expressions import Scope
from variables import Range, Variable


@dataclass
class Block:
    scope: Scope
    fresh: Callable[[str], str]
    """Gives a name that the module does not have yet."""
    targets: list[tuple[Variable, str]]
    """Each with the operator that assigns it."""
    check: Callable[[Scope], str] | None = None
    tasks: list[str] = field(default_factory=list)
    """Each takes a value, and gives one back."""
    jumps: list[str] = field(default_factory=list)

    def statements(self, depth: int) -> str:
        body = [self.statement(depth) for _ in range(self.scope.random.randint(1, 3))]
        return "begin\n" + "\n".join(body) + "\nend"

    def statement(self, depth: int) -> str:
        random = self.scope.random
        check = self.check
        forms = [self.assignment] * 4
        forms += [lambda: check(self.scope)] if check else []
        forms += [lambda: f"if ({self.scope.condition()}) {random.choice(self.jumps)};"] if self.jumps else []
        forms += [self.task_call] if self.tasks else []
        if depth > 0:
            forms += [lambda: self.choice(depth - 1), lambda: self.case(depth - 1), lambda: self.loop(depth - 1)]
        return random.choice(forms)()

    def assignment(self) -> str:
        scope, random = self.scope, self.scope.random
        variable, operator = random.choice(self.targets)
        target = variable.part(random, scope.index, may_miss=not scope.is_rich and random.random() < 0.4)
        other, its_operator = random.choice(self.targets)
        is_sure = variable.is_sure
        if other is not variable and its_operator == operator and not other.unpacked + variable.unpacked:
            if random.random() < 0.2:
                target = f"{{{variable.part(random, None, may_miss=False)}, {other.name}}}"
                is_sure |= other.is_sure
        elif operator == "=" and not variable.unpacked and random.random() < 0.2:
            # Icarus cuts the distance of `>>=` to the width of its target.
            shifts = [">>=", ">>>="] * scope.is_rich
            target, operator = variable.name, random.choice(["+=", "-=", "^=", "*=", *shifts])
        return f"{target} {operator} {scope.expression(2, is_sure=is_sure)};"

    def task_call(self) -> str:
        random = self.scope.random
        blocking = [variable for variable, operator in self.targets if operator == "=" and not variable.unpacked]
        if not blocking:
            return self.assignment()
        return f"{random.choice(self.tasks)}({self.scope.expression(1, is_sure=True)}, {random.choice(blocking).name});"

    def choice(self, depth: int) -> str:
        random = self.scope.random
        arms = [f"if ({self.scope.condition()}) {self.statements(depth)}" for _ in range(random.choice([1, 1, 2]))]
        return " else ".join(arms + [self.statements(depth)] * random.randrange(2))

    def case(self, depth: int) -> str:
        scope, random = self.scope, self.scope.random
        keyword, digits = random.choice([("case", "01"), ("case", "01"), ("casez", "01?"), ("casex", "01x?")])
        width = random.randint(1, 3)

        def item() -> str:
            if random.random() < 0.15 and not scope.is_rich:
                return scope.index()
            # Verilator extends the sign of an item among unsigned ones.
            sign = random.choice(["", "", "s" * (not scope.is_rich)])
            return f"{width}'{sign}b{''.join(random.choices(digits, k=width))}"

        subject = f"{keyword} ({width}'({scope.expression(1, is_sure=True)}))"
        items = [", ".join(item() for _ in range(random.choice([1, 1, 2]))) for _ in range(random.randint(1, 4))]
        if scope.is_rich and random.random() < 0.3:
            subject, items = f"case ($unsigned(3'({scope.index()}))) inside", ["[3'd1:3'd3]", "3'b1?0, 3'd2"]
        if random.random() < 0.5:
            items.insert(random.randint(0, len(items)), "default")
        return "\n".join([subject, *(f"{each}: {self.statements(depth)}" for each in items), "endcase"])

    def loop(self, depth: int) -> str:
        random = self.scope.random
        name, count = self.fresh("i"), random.randint(1, 3)
        scope = self.scope.extended(Variable(name, Range(31, 0), is_signed=True))
        inner = replace(self, scope=scope, jumps=[*self.jumps, "break", "continue"])
        match random.randrange(4):
            case 0:
                return (
                    f"repeat ({Range(2, 0).within(self.scope.index(), 3)}) {replace(self, jumps=[]).statements(depth)}"
                )
            case 1:
                return f"for (int {name} = {count - 2}; {name} >= -1; {name}--) {inner.statements(depth)}"
            case 2:
                label = self.fresh("block")
                body = replace(self, jumps=[f"disable {label}"] * (not self.scope.is_rich)).statements(depth)
                return f"begin : {label} {body} end"
        return f"for (int {name} = 0; {name} < {count}; {name} = {name} + 1) {inner.statements(depth)}"
