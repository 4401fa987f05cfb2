"""Random designs. Each has the same ports, and says which of its signals and statements are to be compared.

A statement is a macro, so that a simulator can print where it fires. Logic reads only what comes before it, so there is
no loop, and only a block's own temporaries are written with `=` at an edge, so there is no race.
"""

from dataclasses import dataclass, field
from itertools import count
from random import Random

from expressions import Scope
from statements import Block
from variables import Range, Variable, packed, plain

DATA = [
    Variable("a", Range(7, 0)),
    Variable("b", Range(11, 0), is_signed=True),
    Variable("c", Range(0, 4)),
    Variable("d", Range(39, 0)),
]
CONTROLS = ["clk", "clk2", "rst", "rst_n"]
PORTS = ", ".join([f"input {name}" for name in CONTROLS] + [f"input {port.declaration()}" for port in DATA])
CONNECTIONS = ", ".join(f".{name}({name})" for name in CONTROLS + [port.name for port in DATA])


@dataclass(frozen=True)
class Kind:
    is_multiclock: bool = False
    is_rich: bool = False


@dataclass
class Design:
    name: str
    text: str = ""
    files: dict[str, str] = field(default_factory=dict)
    watched: list[str] = field(default_factory=list)
    open: list[str] = field(default_factory=list)
    """Those of the watched signals in which each x comes straight from its source, and so has to be free."""
    flags: list[str] = field(default_factory=list)
    """In a simulator, the bits that say whether a statement with no clock fires."""


def design(seed: int, kind: Kind) -> Design:
    return Module(f"d{seed}", Random(seed), kind, depth=1).build()


class Module:
    def __init__(self, name: str, random: Random, kind: Kind, depth: int) -> None:
        self.design = Design(name)
        self.random = random
        self.kind = kind
        self.depth = depth
        self.scope = Scope(random, kind.is_rich, list(DATA), constants=["P"])
        self.numbers = count()
        self.declarations: list[str] = []
        self.items: list[str] = []
        self.tasks: list[str] = []

    def build(self) -> Design:
        random = self.random
        for _ in range(random.randrange(3)):
            random.choice([self.function, self.task])()
        registers = [[self.register() for _ in range(random.randint(1, 2))] for _ in range(random.randint(1, 2))]
        memories = [self.memory() for _ in range(random.choice([0, 1, 1]))]
        logic = [self.assignment, self.assignment, self.combinational, self.combinational, self.lanes, self.initial]
        logic += [self.pattern, self.stream, self.interface] if self.kind.is_rich else [self.unknown, self.three_state]
        logic += [self.instance] * self.depth + [self.latch] * self.kind.is_multiclock
        for _ in range(random.randint(2, 5)):
            random.choice(logic)()
        for group in registers:
            self.clocked(group)
        for memory in memories:
            self.ports(memory)
        header = f"module {self.design.name} #(parameter P = {self.scope.literal()}) ({PORTS}, output logic [7:0] y);"
        self.items.append(f"assign y = {self.scope.expression(2, is_sure=True)};")
        self.design.text += "\n".join([header, *self.declarations, *self.items, "endmodule\n"])
        return self.design

    def fresh(self, prefix: str) -> str:
        return f"{prefix}{next(self.numbers)}"

    def sureness(self) -> bool:
        return self.kind.is_rich or self.random.random() < 0.65

    def declare(self, variable: Variable, value: str = "") -> Variable:
        self.declarations.append(f"{variable.declaration()}{value and ' = ' + value};")
        self.design.watched += [] if variable.unpacked else [variable.name]
        return variable

    def check(self, scope: Scope, flag: str = "") -> str:
        keyword, label = (
            self.random.choice(["assert", "assert", "assume", "cover"]),
            self.fresh(f"{self.design.name}_s"),
        )
        fires = "" if keyword == "cover" else "!"
        if flag:
            self.design.flags.append(label)
            self.declarations.append(f"`FLAG({label})")
        return f"`{flag or 'EVENT'}({keyword}, {label}, {fires}, {scope.condition()})"

    def function(self) -> None:
        """It reads only its arguments."""
        random, name = self.random, self.fresh("f")
        arguments = [plain(self.fresh("x"), random) for _ in range(random.randint(1, 2))]
        result, local = plain(name, random), packed(self.fresh("t"), random)
        scope = Scope(random, self.kind.is_rich, arguments, list(self.scope.functions[-1:]))
        jumps = [f"return {scope.expression(1, is_sure=True)}"]
        body = Block(scope.extended(local), self.fresh, [(local, "=")], jumps=jumps).statements(1)
        self.items += [
            f"function {random.choice(['automatic', 'static'])} {result.declaration()}"
            f"({', '.join(f'input {each.declaration()}' for each in arguments)});",
            f"{local.declaration()}; {local.name} = {scope.expression(1, is_sure=True)}; {body}",
            f"{name} = {scope.extended(local).expression(1, is_sure=True)} ^ {local.name}; endfunction",
        ]
        self.scope.functions.append((name, len(arguments)))

    def task(self) -> None:
        random, lifetime = self.random, self.random.choice(["automatic", "static"])
        name = self.fresh(f"{lifetime}_task")
        given, changed = plain(self.fresh("x"), random), plain(self.fresh("x"), random)
        scope = Scope(random, self.kind.is_rich, [given])
        body = Block(scope.extended(changed), self.fresh, [(changed, "=")], self.check).statements(1)
        self.items += [
            f"task {lifetime} {name}(input {given.declaration()}, output {changed.declaration()});",
            f"{changed.name} = {scope.expression(1, is_sure=True)}; {body} endtask",
        ]
        self.tasks.append(name)

    def register(self) -> Variable:
        variable = packed(self.fresh("r"), self.random, is_sure=self.sureness())
        style = self.random.randrange(2 if variable.is_sure else 4)
        self.declare(variable, self.scope.literal() if style == 0 else "")
        self.items += [f"initial {variable.name} = {self.scope.literal()};"] * (style == 1)
        self.scope.variables.append(variable)
        return variable

    def memory(self) -> Variable:
        random = self.random
        variable = plain(self.fresh("mem"), random, is_sure=self.sureness())
        variable.unpacked = [Range.of(random.randint(1, 6), random) for _ in range(random.choice([1, 1, 1, 2]))]
        name, rows = variable.name, variable.unpacked[0]
        start = []
        if variable.is_sure or random.random() < 0.5:
            counters = [self.fresh("i") for _ in variable.unpacked]
            for counter, each in zip(counters, variable.unpacked, strict=True):
                start.append(f"for (int {counter} = {each.low}; {counter} < {each.low + each.count}; {counter}++)")
            start.append(f"{name}[{']['.join(counters)}] = {counters[0]} * {self.scope.literal()} + {counters[-1]};")
        if len(variable.unpacked) == 1 and rows.low >= 0 and random.random() < 0.5:
            skipped, file = random.randrange(rows.count), f"{self.design.name}_{name}.hex"
            words = [f"{random.getrandbits(variable.width):x}" for _ in range(random.randint(1, rows.count - skipped))]
            self.design.files[file] = "\n".join(
                [f"@{rows.low + skipped:x} // the start"] * (skipped > 0) + [*words, ""]
            )
            start.append(f'$readmemh("{file}", {name});')
        self.items.append(f"initial begin {' '.join(start)} end")
        self.scope.variables.append(self.declare(variable))
        return variable

    def event(self) -> tuple[str, str]:
        """An edge, and the condition that keeps a block from running at the start of a simulation."""
        random = self.random
        clock = random.choice(["clk", "clk2"]) if self.kind.is_multiclock else "clk"
        if self.kind.is_multiclock and random.random() < 0.3:
            return f"negedge {clock}", "if (`HAS_STARTED) "
        if random.random() < 0.75:
            return f"posedge {clock}", ""
        held, gated = self.fresh("held"), self.fresh("gated")
        self.declarations.append(f"logic {held}; wire {gated} = {clock} & {held};")
        self.items.append(f"always @* if (!{clock}) {held} = a[0] ^ {self.scope.condition()};")
        return f"posedge {gated}", ""

    def clocked(self, registers: list[Variable]) -> None:
        random = self.random
        local = packed(self.fresh("t"), random)
        targets = [(register, "<=") for register in registers] * 2 + [(local, "=")]
        body = Block(self.scope.extended(local), self.fresh, targets, self.check, self.tasks).statements(2)
        body = f"begin {local.name} = {self.scope.expression(1, is_sure=True)}; {body} end"
        # Two blocks that are in one static task at once would race.
        self.tasks = [task for task in self.tasks if task.startswith("automatic")]
        edge, guard = self.event()
        if not guard and random.random() < 0.4:
            other, is_active = random.choice([("posedge rst", "rst"), ("negedge rst_n", "!rst_n")])
            resets = [f"{register.name} <= {self.scope.literal()};" for register in registers[: random.randint(1, 2)]]
            resets += [self.check(self.scope_of_reset(registers))] * random.randrange(2)
            edge, body = f"{edge} or {other}", f"if ({is_active}) begin {' '.join(resets)} end else {body}"
        self.declarations.append(f"{local.declaration()};")
        self.items.append(f"always @({edge}) {guard}{body}")

    def scope_of_reset(self, registers: list[Variable]) -> Scope:
        return Scope(self.random, self.kind.is_rich, [*DATA, *(each for each in registers if each.is_sure)])

    def ports(self, memory: Variable) -> None:
        """Two blocks never write at once, since their order would decide."""
        edge, guard = self.event()
        turn = self.scope.condition()
        for is_its_turn in [turn, f"!{turn}"][: self.random.randint(1, 2)]:
            body = Block(self.scope, self.fresh, [(memory, "<=")]).statements(1)
            self.items.append(f"always @({edge}) {guard}if ({is_its_turn}) {body}")
        for _ in range(2):
            read = self.declare(Variable(self.fresh("w"), Range(memory.width - 1, 0)))
            self.items.append(f"assign {read.name} = {memory.word(self.random, self.scope.index, may_miss=False)};")

    def assignment(self) -> None:
        variable = self.declare(packed(self.fresh("w"), self.random, is_sure=self.sureness()))
        self.items.append(f"assign {variable.name} = {self.scope.expression(3, is_sure=variable.is_sure)};")
        self.scope.variables.append(variable)

    def combinational(self) -> None:
        random = self.random
        outputs = [packed(self.fresh("v"), random, is_sure=self.sureness()) for _ in range(random.randint(1, 2))]
        start = [f"{each.name} = a ^ {self.scope.expression(1, is_sure=each.is_sure)};" for each in outputs]
        first_flag = len(self.design.flags)
        self.scope.variables += map(self.declare, outputs)
        block = Block(
            self.scope, self.fresh, [(each, "=") for each in outputs], lambda scope: self.check(scope, "LEVEL")
        )
        body = block.statements(2)
        start += [f"`CLEAR({label})" for label in self.design.flags[first_flag:]]
        self.items.append(f"{random.choice(['`ALWAYS_COMB', 'always @*'])} begin {' '.join(start)} {body} end")

    def latch(self) -> None:
        variable = self.declare(plain(self.fresh("l"), self.random, is_sure=False), "0" * self.kind.is_rich)
        value = Scope(self.random, self.kind.is_rich, DATA).expression(1, is_sure=True)
        self.items.append(f"always @* if ({self.random.choice(['clk', '!clk2'])}) {variable.name} = a + {value};")

    def initial(self) -> None:
        constants = Scope(self.random, self.kind.is_rich, [Variable("P", Range(0, 0))])
        self.items.append(f"initial if (^P) {self.check(constants)}")

    def lanes(self) -> None:
        """A word that a generate loop drives in parts, each from the one before."""
        random, lane = self.random, self.fresh("g")
        lanes, width = random.randint(2, 4), random.randint(1, 4)
        variable = Variable(self.fresh("w"), Range(lanes * width - 1, 0))
        self.declarations.append(f"wire {variable.bits} {variable.name};")
        value, before = self.scope.expression(1, is_sure=True), f"{variable.name}[({lane} - 1) * {width} +: {width}]"
        self.items += [
            f"assign {variable.name}[{width - 1}:0] = {self.scope.expression(1, is_sure=True)};",
            f"for (genvar {lane} = 1; {lane} < {lanes}; {lane}++) begin : {lane}s",
            f"assign {variable.name}[{lane} * {width} +: {width}] = {before} + ({value} >> {lane}); end",
        ]
        self.design.watched.append(variable.name)
        self.scope.variables.append(variable)

    def unknown(self) -> None:
        random = self.random
        source = random.choice([each for each in self.scope.variables if each.is_sure])
        quotient = f"a / {self.scope.index()}"
        value = random.choice([source.part(random, self.scope.index, may_miss=True)] * 3 + [quotient, "5'b1x0xx"])
        variable = self.declare(plain(self.fresh("w"), random, is_sure=False))
        self.items.append(f"assign {variable.name} = {value};")
        self.design.open.append(variable.name)
        self.scope.variables.append(variable)

    def three_state(self) -> None:
        random, width = self.random, self.random.randint(1, 6)
        net = Variable(self.fresh("n"), Range(width - 1, 0), is_sure=False)
        self.declarations.append(
            f"{random.choice(['wire', 'tri', 'tri0', 'tri1', 'wand', 'wor'])} {net.bits} {net.name};"
        )
        for _ in range(random.randint(1, 3)):
            is_on, value = self.scope.condition(), f"{width}'({self.scope.expression(1, is_sure=True)})"
            if random.random() < 0.7:
                self.items.append(f"assign {net.name} = {is_on} ? {value} : 'z;")
            else:
                pad = self.fresh(f"{self.design.name}_pad")
                ports = f"input on, input {net.bits} i, inout {net.bits} o"
                self.design.text += f"module {pad}({ports}); assign o = on ? i : {width}'bz; endmodule\n"
                self.items.append(f"{pad} {self.fresh('u')}({is_on}, {value}, {net.name});")
        self.design.watched.append(net.name)
        self.design.open.append(net.name)
        self.scope.variables.append(net)

    def instance(self) -> None:
        """Its data are copies of inputs, since logic between a register and a reset's statement would be a race."""
        random, name = self.random, self.fresh("u")
        inner = Module(self.fresh(f"{self.design.name}_m"), random, self.kind, self.depth - 1).build()
        output = self.declare(plain(self.fresh("w"), random))
        data = [f".{port.name}({random.choice(DATA).name})" for port in DATA]
        ports = ", ".join([f".{control}({control})" for control in CONTROLS] + data)
        self.items.append(f"{inner.name} #(.P({self.scope.literal()})) {name}({ports}, .y({output.name}));")
        self.design.text += inner.text
        self.design.files |= inner.files
        self.design.watched += [f"{name}.{signal}" for signal in inner.watched]
        self.design.open += [f"{name}.{signal}" for signal in inner.open]
        self.design.flags += [f"{name}.{flag}" for flag in inner.flags]
        self.scope.variables += [output, Variable(f"{name}.y", Range(7, 0))]

    def pattern(self) -> None:
        """An unpacked array that gets a pattern, its copy with other bounds, and an unpacked struct."""
        random, size = self.random, self.random.randint(2, 4)
        first = plain(self.fresh("p"), random)
        first.unpacked = [Range.of(size, random)]
        copy = Variable(self.fresh("p"), first.bits, first.is_signed, unpacked=[Range.of(size, random)])
        values = [self.scope.expression(1, is_sure=True) for _ in range(size)]
        key, record = max(0, first.unpacked[0].low + random.randrange(size)), self.fresh("s")
        keyed = f"{key}: {values[0]}, " * (key < first.unpacked[0].low + size)
        pattern = random.choice([", ".join(values), f"{keyed}default: {values[1]}", f"{size}{{{values[0]}}}"])
        members = random.choice([f"{values[0]}, {values[1]}", f"low: {values[0]}, high: {values[1]}"])
        self.declarations.append(f"struct {{ logic signed [5:0] high; logic [0:2] low; }} {record};")
        self.items += [
            f"always_comb {first.name} = '{{{pattern}}};",
            f"always_comb {copy.name} = {first.name};",
            f"always_comb {record} = '{{{members}}};",
        ]
        self.scope.variables += [self.declare(first), self.declare(copy), Variable(f"{record}.low", Range(0, 2))]
        self.scope.variables.append(Variable(f"{record}.high", Range(5, 0), is_signed=True))
        self.design.watched += [f"{copy.name}[{copy.unpacked[0].low + at}]" for at in range(size)]

    def stream(self) -> None:
        random, width = self.random, self.random.randint(1, 20)
        variable = self.declare(Variable(self.fresh("w"), Range(width + random.choice([0, 0, 3]) - 1, 0)))
        order = random.choice([">>", "<<", f"<< {random.randint(2, 5)}"])
        value = f"{width}'({self.scope.expression(1, is_sure=True)})"
        self.items.append(f"always_comb {variable.name} = {{{order} {{{value}}}}};")
        self.scope.variables.append(variable)

    def interface(self) -> None:
        bus, name = self.fresh(f"{self.design.name}_bus"), self.fresh("u")
        self.design.text += (
            f"package {bus}_types; typedef enum logic [1:0] {{ IDLE = 1, BUSY, DONE = 0 }} state; endpackage\n"
            f"interface {bus}; logic [5:0] ask, answer; modport slave(input ask, output answer); endinterface\n"
            f"module {bus}_slave import {bus}_types::*; ({bus}.slave port);\n"
            f"assign port.answer = state'(port.ask[1:0]) == BUSY ? ~port.ask : port.ask + IDLE; endmodule\n"
        )
        self.declarations.append(f"{bus} {name}(); {bus}_slave {name}_slave({name});")
        self.items.append(f"assign {name}.ask = {self.scope.expression(1, is_sure=True)};")
        self.design.watched.append(f"{name}.answer")
        self.scope.variables.append(Variable(f"{name}.answer", Range(5, 0)))
