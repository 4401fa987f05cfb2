"""Flattens the instances and generate blocks into lists of variables, routines and processes."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from pyslang import ast

import gates
from black_boxes import is_black_box, written_outside
from checkers import Checkers, freedom, is_procedural
from defaults import Defaults, Surroundings, is_nested
from elaborate import Elaborated
from expressions import Expressions
from statements import Statements
from tables import Json, Node, Positions, Refusal, Unsupported, in_words

NETS = {
    **dict.fromkeys(["Wire", "Tri", "UWire"], "Wire"),
    **dict.fromkeys(["WAnd", "TriAnd"], "WiredAnd"),
    **dict.fromkeys(["WOr", "TriOr"], "WiredOr"),
    **{"Tri0": "PulledDown", "Tri1": "PulledUp", "Supply0": "Ground", "Supply1": "Supply"},
}

DECLARATIONS = {
    *("Port", "MultiPort", "InterfacePort", "Parameter", "TypeParameter", "Specparam", "DefParam", "Genvar"),
    *("TypeAlias", "ForwardingTypedef", "TransparentMember", "NetType", "ExplicitImport", "WildcardImport"),
    *("Subroutine", "MethodPrototype", "StatementBlock", "Modport", "EmptyMember", "ElabSystemTask", "SpecifyBlock"),
    *("Property", "Sequence", "LetDecl", "Checker", "ClockingBlock", "ClassType", "GenericClassDef", "CovergroupType"),
    "AssertionPort",
}
"""The members that do nothing unless something else uses them."""


class Hierarchy:
    def __init__(self, design: Elaborated, black_boxes: list[str]) -> None:
        self.design = design
        self.black_boxes = set(black_boxes)
        self.positions = Positions(design.sources)
        self.surroundings = Surroundings(design.disables)
        self.checkers = Checkers(self)
        self.expressions = Expressions(
            design.top, self.positions, self.surroundings, self.variable, self.routine, self.sequence
        )
        self.statements = Statements(self.expressions, design.compilation, self.checkers.in_procedure)
        self.prefix = design.top.hierarchicalPath + "."
        self.numbers: dict[Node, int] = {}
        self.variables: list[Json] = []
        self.routines: list[Json] = []
        self.initializers: list[Json] = []
        self.processes: list[Json] = []
        self.boxed: list[str] = []
        self.boxed_ports: set[int] = set()
        self.instance_path = ""
        self.scope_path = ""

    def tree(self) -> Json:
        top = self.design.top
        unknown = self.black_boxes - {definition.name for definition in self.design.compilation.getDefinitions()}
        if unknown:
            raise Refusal(f"there is no module `{min(unknown)}` to make a black box of")
        ports = [entry for port in top.body.portList for entry in self.top_port(port)]
        self.body(top)
        self.free_boxed_variables()
        return {
            "top": top.name,
            "ports": ports,
            "black_boxes": self.boxed,
            "variables": self.variables,
            "routines": self.routines,
            "initializers": self.initializers,
            "processes": self.processes,
            "formulas": self.statements.formulas,
            "types": self.expressions.types.entries,
            "constants": self.expressions.constants.entries,
            "positions": self.positions.entries,
            "files": self.positions.files.entries,
        }

    def free_boxed_variables(self) -> None:
        """A hierarchical name can reach into a black box. What it finds there has any value."""
        boxes = tuple(f"{path}." for path in self.boxed)
        for number, variable in enumerate(self.variables):
            if variable["name"].startswith(boxes) and number not in self.boxed_ports:
                variable["attributes"] = ["anyseq"]

    def path(self, symbol: Node) -> str:
        """The name from the top module on. That of the top module itself is empty."""
        return str(symbol.hierarchicalPath + ".").removeprefix(self.prefix).removesuffix(".")

    def top_port(self, port: Node) -> list[Json]:
        match port.kind.name:
            case "InterfacePort":
                self.members([port.connection[0]], is_connected=False)
                return []
            case "MultiPort":
                return [entry for part in port.ports for entry in self.top_port(part)]
        return [[self.variable(port.internalSymbol), self.direction(port)]] if port.internalSymbol else []

    def direction(self, port: Node) -> str:
        if port.direction == ast.ArgumentDirection.Ref:
            raise self.refusal(port, "a `ref` port")
        return str(port.direction.name)

    def refusal(self, symbol: Node, construct: str) -> Refusal:
        return self.design.sources.refusal(symbol.location, f"{construct} is not supported")

    def variable(self, symbol: Node) -> int:
        number = self.numbers.get(symbol)
        if number is not None:
            return number
        number = self.numbers[symbol] = len(self.variables)
        at = self.positions.of_symbol(symbol)
        kind = self.storage(symbol)
        attributes = [each.name for each in self.design.compilation.getAttributes(symbol) if each.value.isTrue()]
        self.variables.append(
            {
                "name": self.path(symbol),
                "data_type": self.expressions.types.of(symbol.type),
                "at": at,
                "storage": kind,
                "attributes": attributes + freedom(symbol),
            }
        )
        if freedom(symbol) and symbol.initializer is not None:
            raise self.refusal(symbol, "a `rand` variable with an initial value")
        if kind == "Static" and symbol.kind.name == "Variable":
            self.initialize(symbol, symbol.initializer)
        return number

    def storage(self, symbol: Node) -> Json:
        if symbol.kind == ast.SymbolKind.Net:
            net_kind = symbol.netType.netKind.name
            if net_kind not in NETS:
                raise self.refusal(symbol, f"a net of the type `{symbol.netType.name}`")
            return {"Net": NETS[net_kind]}
        if symbol.kind == ast.SymbolKind.LocalAssertionVar:
            return "OfFormula"
        if symbol.lifetime == ast.VariableLifetime.Automatic:
            return "Automatic"
        return "Static"

    def initialize(self, symbol: Node, value: Node) -> None:
        """A variable of a type that is not made of bits is an error only where it is used."""
        if value is not None and self.expressions.types.width(self.expressions.types.of(symbol.type)) > 0:
            self.initializers.append([self.variable(symbol), self.expressions.of(value)])

    def routine(self, symbol: Node) -> int:
        number = self.numbers.get(symbol)
        if number is not None:
            return number
        number = self.numbers[symbol] = len(self.routines)
        self.routines.append(None)
        self.declare_locals(symbol)
        result = symbol.returnValVar
        has_result = result is not None and not symbol.returnType.isVoid
        self.routines[number] = {
            "name": self.statements.name_of(symbol),
            "result": self.variable(result) if has_result else None,
            "body": self.statements.of(symbol.body),
        }
        return number

    def sequence(self, named: Node) -> Json:
        return self.statements.sequence(named)

    def declare_locals(self, scope: Node) -> None:
        for member in scope:
            if member.kind.name == "StatementBlock":
                self.declare_locals(member)
            elif member.kind.name in ("Variable", "FormalArgument"):
                entry = self.variables[self.variable(member)]
                if entry["storage"] == "Static":
                    entry["storage"] = "StaticInRoutine"

    def add(self, at: int, kind: Json) -> None:
        self.processes.append({"at": at, "instance": self.instance_path, "scope": self.scope_path, "kind": kind})

    def assignment(self, target: Json, value: Json) -> Json:
        return [target[0], target[1], {"Assign": {"target": target, "value": value, "is_blocking": True}}]

    @contextmanager
    def inside(self, instance: Node, declaration: Node) -> Iterator[None]:
        outer, self.instance_path = self.instance_path, self.path(instance)
        with self.surroundings.having(self.surroundings.defaults if is_nested(declaration) else Defaults()):
            yield
        self.instance_path = outer

    def body(self, instance: Node) -> None:
        with self.inside(instance, instance.definition):
            for port in instance.body.portList:
                if port.kind.name == "Port" and port.direction.name == "Out" and port.initializer is not None:
                    self.initialize(port.internalSymbol, port.initializer)
            self.scope(instance.body)

    def scope(self, scope: Node) -> None:
        outer = (self.scope_path, self.surroundings.defaults)
        self.scope_path = self.path(scope)
        self.surroundings.enter(scope)
        self.members(scope)
        self.scope_path, self.surroundings.defaults = outer

    def members(self, members: Iterable[Node], *, is_connected: bool = True) -> None:
        for member in members:
            kind = member.kind.name
            try:
                if kind == "Instance":
                    self.instance(member, is_connected=is_connected)
                elif kind in ("InstanceArray", "GenerateBlockArray"):
                    self.members(member, is_connected=is_connected)
                elif kind not in DECLARATIONS:
                    self.member(member, kind)
            except Unsupported as cause:
                raise self.refusal(member, str(cause)) from None

    def member(self, member: Node, kind: str) -> None:
        at = self.positions.of_symbol(member)
        if kind in ("Net", "ContinuousAssign", "PrimitiveInstance") and has_strength(member):
            raise Unsupported("a drive strength")
        match kind:
            case "Variable" | "FormalArgument":
                self.variable(member)
            case "CheckerInstance":
                if not is_procedural(member):
                    self.checkers.add(member)
            case "ProceduralBlock" if self.checkers.queued is not None and not is_written_out(member):
                self.checkers.queue(member, self.checkers.queued)
            case "Net":
                net = self.expressions.reference(member, at)
                if member.initializer is not None:
                    self.add(at, {"Assign": self.assignment(net, self.expressions.of(member.initializer))})
            case "ContinuousAssign":
                self.add(at, {"Assign": self.expressions.of(member.assignment)})
            case "ProceduralBlock":
                self.add(at, self.procedure(member))
            case "GenerateBlock":
                if not member.isUninstantiated:
                    self.scope(member)
            case "PrimitiveInstance":
                for process in gates.processes(member, self.expressions, at):
                    self.add(at, process)
            case "UninstantiatedDef":
                raise self.design.sources.refusal(member.location, f"unknown module '{member.definitionName}'")
            case _:
                raise Unsupported(f"a {in_words(kind)}")

    def procedure(self, block: Node) -> Json:
        kind, body = block.procedureKind.name, block.body
        if body.bad:
            raise self.design.sources.unbound(block.location)
        if kind in ("Initial", "Final"):
            return {kind: self.statements.of(body)}
        if kind in ("AlwaysComb", "AlwaysLatch") or not is_written_out(block):
            return {"Always": ["AllReads", self.statements.of(body)]}
        while body.kind == ast.StatementKind.Block and body.blockKind == ast.StatementBlockKind.Sequential:
            body = body.body
        if body.kind != ast.StatementKind.Timed:
            raise Unsupported("an `always` block that does not begin with `@`")
        if body.timing.kind == ast.TimingControlKind.ImplicitEvent:
            return {"Always": ["OwnReads", self.statements.of(body.stmt)]}
        events = self.expressions.events.all(body.timing)
        outer, self.checkers.procedure_clock = self.checkers.procedure_clock, body.timing
        statement = self.statements.of(body.stmt)
        self.checkers.procedure_clock = outer
        return {"Always": [{"Events": events}, statement]}

    def instance(self, instance: Node, *, is_connected: bool) -> None:
        definition = instance.definition
        if definition.definitionKind == ast.DefinitionKind.Program:
            raise Unsupported("a `program`")
        is_boxed = is_black_box(definition, self.design.compilation, self.black_boxes)
        at = self.positions.of_symbol(instance)
        if is_boxed:
            self.boxed.append(self.path(instance))
            for symbol in written_outside(instance):
                self.drive_freely(self.expressions.reference(symbol, at), at)
        else:
            self.body(instance)
        for connection in instance.portConnections if is_connected else []:
            if connection.port.kind.name == "Port" and connection.port.internalSymbol is not None:
                self.connect(connection.port, connection.expression, at, is_boxed=is_boxed)

    def drive_freely(self, target: Json, at: int) -> None:
        self.add(at, {"Assign": self.assignment(target, [target[0], at, {"Free": {"is_constant": False}}])})

    def connect(self, port: Node, given: Node, at: int, *, is_boxed: bool) -> None:
        expressions = self.expressions
        part = port.internalExpr
        inner = expressions.of(part) if part else expressions.reference(port.internalSymbol, at)
        direction = self.direction(port)
        if is_boxed:
            self.boxed_ports.add(self.variable(port.internalSymbol))
        if is_boxed and direction != "In":
            self.drive_freely(inner, at)
        if given is None:
            return
        if direction == "In":
            copy = self.assignment(inner, expressions.of(given))
        else:
            copy = expressions.copy_out(given, inner)
        self.add(self.positions.of(given), {"Port": [direction, copy]})


def is_written_out(block: Node) -> bool:
    """slang also makes a block of each statement that stands outside any."""
    return bool(block.syntax.kind.name.endswith("Block"))


def has_strength(driver: Node) -> bool:
    """By its syntax, since the bindings cannot give its `driveStrength`."""
    return driver.syntax is not None and getattr(driver.syntax.parent, "strength", None) is not None
