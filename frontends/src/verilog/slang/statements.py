"""Statements, each as its position and its kind."""

from collections.abc import Callable

from pyslang import ast

import dialect
from expressions import Expressions
from formulas import Formulas
from tables import Json, Node, Table, Unsupported, in_words, text_of

NOTHING: Json = {"Block": {"name": None, "body": []}}

# These act only on a simulator. One that ends the simulation would only leave fewer paths to check.
IDLE_TASKS = dialect.PRINTS | {
    *("$finish", "$stop", "$fflush", "$fclose", "$timeformat", "$printtimescale", "$monitoron", "$monitoroff"),
    *("$dumpfile", "$dumpvars", "$dumpon", "$dumpoff", "$dumpall", "$dumpflush", "$dumplimit"),
    *("$writememh", "$writememb"),
}
CHECKS = {
    "Assert": "Assert",
    **dict.fromkeys(["Assume", "Restrict"], "Assume"),
    **dict.fromkeys(["CoverProperty", "CoverSequence"], "Cover"),
}
MATCHING = {"Normal": "Exact", "WildcardJustZ": "AnyAtZ", "WildcardXOrZ": "AnyAtXOrZ", "Inside": "Inside"}


class Statements:
    def __init__(self, expressions: Expressions, compilation: Node, checker: Callable[[Node], list[Json]]) -> None:
        self.expressions = expressions
        self.positions = expressions.positions
        self.compilation = compilation
        self.blocks = Table()
        self.checker = checker
        """Gives the statements of a checker that stands in a procedure."""
        self.is_in_checker = False
        """Whether those are being read. They take the checker's default clock before that of the procedure."""
        self.formulas: list[Json] = []
        self.texts: dict[Node, str] = {}

    def of(self, node: Node) -> Json:
        depth = self.expressions.depth
        self.expressions.descend(node)
        try:
            content = self.content(node)
        except Unsupported as cause:
            content = {"Unsupported": str(cause)}
        self.expressions.depth = depth
        return [self.positions.of(node), content]

    def optional(self, node: Node) -> Json:
        return None if node is None or node.kind == ast.StatementKind.Empty else self.of(node)

    def content(self, node: Node) -> Json:
        expression = self.expressions.of
        match node.kind.name:
            case "ExpressionStatement":
                return self.evaluation(node.expr)
            case "Conditional":
                return self.conditional(node)
            case "Block":
                return self.block(node)
            case "List":
                return {"Block": {"name": None, "body": [self.of(statement) for statement in node.list]}}
            case "Case":
                return self.case(node)
            case "Empty":
                return NOTHING
            case "ImmediateAssertion":
                return self.check(node, {"Immediate": expression(node.cond)})
            case "ConcurrentAssertion":
                return self.concurrent_check(node)
            case "ProceduralChecker":
                body = [statement for instance in node.instances for statement in self.checker(instance)]
                return {"Block": {"name": None, "body": body}}
            case "VariableDeclaration":
                return self.declaration(node.symbol)
            case "ForLoop":
                start, steps = map(expression, node.initializers), map(expression, node.steps)
                condition = node.stopExpr and expression(node.stopExpr)
                return self.loop(node, start=list(start), condition=condition, steps=list(steps))
            case "WhileLoop":
                return self.loop(node, condition=expression(node.cond))
            case "DoWhileLoop":
                return self.loop(node, condition=expression(node.cond), runs_once=True)
            case "ForeverLoop":
                return self.loop(node)
            case "RepeatLoop":
                return self.loop(node, count=expression(node.count))
            case "ForeachLoop":
                return self.for_each(node)
            case "Return":
                return {"Return": node.expr and expression(node.expr)}
            case "Break" | "Continue":
                return node.kind.name
            case "Disable":
                return {"Disable": self.name_of(node.target.symbol)}
            case "Timed":
                return self.timed(node)
            case "ProceduralAssign" | "ProceduralDeassign":
                raise Unsupported("`force`, or `assign` in a procedure,")
        raise Unsupported(f"a statement of the kind `{in_words(node.kind.name)}`")

    def timed(self, node: Node) -> Json:
        is_delay = node.timing.kind == ast.TimingControlKind.Delay
        delay = self.expressions.evaluate(node.timing.expr).convertToReal().value if is_delay else None
        if delay is None or delay > 1:
            raise Unsupported("a delay or a wait between statements")
        return {"Block": {"name": None, "body": [[self.positions.of(node), "Settle"], self.of(node.stmt)]}}

    def name_of(self, block: Node) -> int:
        """The number by which `disable` knows a block or a task."""
        return self.blocks.number(block, None)

    def block(self, node: Node) -> Json:
        if node.blockKind != ast.StatementBlockKind.Sequential:
            raise Unsupported("`fork`")
        symbol = node.blockSymbol
        body = node.body.list if node.body.kind == ast.StatementKind.List else [node.body]
        name = self.name_of(symbol) if symbol is not None and symbol.name else None
        return {"Block": {"name": name, "body": [self.of(statement) for statement in body]}}

    def declaration(self, symbol: Node) -> Json:
        variable = self.expressions.variable(symbol)
        if symbol.lifetime != ast.VariableLifetime.Automatic:
            return NOTHING
        return {"Declare": [variable, symbol.initializer and self.expressions.of(symbol.initializer)]}

    def evaluation(self, node: Node) -> Json:
        name = node.subroutineName if node.kind == ast.ExpressionKind.Call and node.isSystemCall else None
        if name in IDLE_TASKS:
            return NOTHING
        if name in dialect.FAILURES:
            return "Fail"
        if name in ("$readmemh", "$readmemb"):
            return self.load(node.arguments, is_hexadecimal=name == "$readmemh")
        if node.kind == ast.ExpressionKind.Conversion and node.type.isVoid:
            node = node.operand
        return {"Evaluate": self.expressions.of(node)}

    def load(self, arguments: list[Node], *, is_hexadecimal: bool) -> Json:
        file, memory, *addresses = arguments
        name = self.expressions.evaluate(file)
        if name.value is None:
            raise Unsupported("a memory file whose name is no constant")
        return {
            "Load": {
                "file": name.convertToStr().value,
                "is_hexadecimal": is_hexadecimal,
                "memory": self.expressions.of(memory.left),
                "addresses": [self.expressions.of(address) for address in addresses],
            }
        }

    def conditional(self, node: Node) -> Json:
        """A chain of `else if` is one node, so that it does not nest."""
        promises_match = is_promised(node.check)
        arms = []
        while node is not None and node.kind == ast.StatementKind.Conditional:
            arms.append([self.expressions.condition(node.conditions), self.of(node.ifTrue)])
            node = node.ifFalse
        return {"If": {"arms": arms, "otherwise": node and self.of(node), "promises_match": promises_match}}

    def case(self, node: Node) -> Json:
        items = [[self.expressions.set_members(item.expressions), self.of(item.stmt)] for item in node.items]
        default = node.defaultCase
        return {
            "Case": {
                "subject": self.expressions.of(node.expr),
                "matching": MATCHING[node.condition.name],
                "items": items,
                "otherwise": default and self.of(default),
                "promises_match": default is None and (is_promised(node.check) or self.is_full_case(node)),
            }
        }

    def is_full_case(self, node: Node) -> bool:
        """By an attribute, or by a comment after the case's subject."""
        comments = (trivia.getRawText() for item in node.syntax.items[:1] for trivia in item.getFirstToken().trivia)
        attributes = (attribute.name for attribute in self.compilation.getAttributes(node))
        return "full_case" in attributes or any("full_case" in comment for comment in comments)

    def loop(self, node: Node, **parts: Json) -> Json:
        plain: Json = {"start": [], "condition": None, "count": None, "steps": [], "runs_once": False}
        return {"Loop": {**plain, **parts, "body": self.of(node.body)}}

    def for_each(self, node: Node) -> Json:
        dimensions = [dimension for dimension in node.loopDims if dimension.loopVar is not None]
        if any(dimension.range is None for dimension in dimensions):
            raise Unsupported("an array of no fixed size")
        counters = [
            [self.expressions.variable(each.loopVar), [each.range.left, each.range.right]] for each in dimensions
        ]
        return {"ForEach": {"counters": counters, "body": self.of(node.body)}}

    def check(self, node: Node, claim: Json) -> Json:
        kind = node.assertionKind.name
        if kind not in CHECKS:
            raise Unsupported("`expect`")
        written = node.syntax
        label = written.label
        first = label.name if label else written.keyword
        last = written.expr.closeParen if "Immediate" in claim else written.closeParen
        return {
            "Check": {
                "kind": CHECKS[kind],
                "label": label.name.valueText if label else None,
                "at": self.positions.between(first.location, last.range.end),
                "text": self.text(written, is_immediate="Immediate" in claim),
                "claim": claim,
                "on_pass": self.optional(node.ifTrue),
                "on_failure": self.optional(node.ifFalse),
            }
        }

    def text(self, written: Node, *, is_immediate: bool) -> str:
        """A statement without its label and its action block."""
        if written not in self.texts:
            second = "" if is_immediate else f" {written.propertyOrSequence.valueText}"
            inner = text_of(written.expr.expression if is_immediate else written.propertySpec)
            self.texts[written] = f"{written.keyword.valueText}{second} ({inner})"
        return self.texts[written]

    def concurrent_check(self, node: Node) -> Json:
        defaults = self.expressions.surroundings.defaults
        clock = defaults.clock if self.is_in_checker else None
        concurrent = Formulas(self.expressions, self.formulas).read(node.propertySpec, clock, defaults.disable)
        is_of_matches = node.assertionKind == ast.AssertionKind.CoverSequence
        return self.check(node, {"Matches" if is_of_matches else "Concurrent": concurrent})

    def sequence(self, named: Node) -> Json:
        return Formulas(self.expressions, self.formulas).read(named, None, None)


def is_promised(check: Node) -> bool:
    return check in (ast.UniquePriorityCheck.Unique, ast.UniquePriorityCheck.Priority)
