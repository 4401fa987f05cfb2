"""Other ways to write the same design."""

from dataclasses import replace
from random import Random

from netlist import Netlist, Node, apply, constant

MIRRORED = {"ult": "ugt", "ulte": "ugte", "ugt": "ult", "ugte": "ulte"}
NEGATED = {"ult": "ugte", "ulte": "ugt", "ugt": "ulte", "ugte": "ult", "eq": "neq", "neq": "eq"}
COMMUTATIVE = {"add", "mul", "and", "or", "xor", "eq", "neq"}


def of_multiplexer(select: Node, then: Node, otherwise: Node) -> list[Node]:
    width = then.width
    copied = Node("sext", width, [select], [width - 1])
    chosen = apply("ite", select, constant(width, -1), constant(width, 0))
    found = [apply("ite", apply("not", select), otherwise, then)]
    for mask in (copied, chosen):
        found.append(apply("or", apply("and", mask, then), apply("and", apply("not", mask), otherwise)))
    if otherwise.op == "ite":
        inner, second, last = otherwise.args
        only_inner = apply("and", apply("not", select), inner)
        found.append(apply("ite", only_inner, second, apply("ite", select, then, last)))
    return found


def of_node(node: Node) -> list[Node]:
    """Nodes with the same value. They read the node's operands, and not the node itself."""
    if node.op == "ite" and not node.index_width:
        return of_multiplexer(*node.args)
    if len(node.args) != 2 or node.args[0].index_width:
        return []
    a, b = node.args
    found = [apply(node.op, b, a)] if node.op in COMMUTATIVE else []
    if node.op in MIRRORED:
        found.append(apply(MIRRORED[node.op], b, a))
    if node.op in NEGATED:
        found.append(apply("not", apply(NEGATED[node.op], a, b)))
    if node.op in ("eq", "neq"):
        found.extend(apply(node.op, apply(op, a, b), constant(a.width, 0)) for op in ("sub", "xor"))
    if node.op == "sub":
        found.append(apply("add", apply("add", a, apply("not", b)), constant(a.width, 1)))
        found.append(apply("add", a, apply("neg", b)))
    if node.op == "add":
        found.append(apply("sub", a, apply("neg", b)))
    return found


def respell(net: Netlist, rng: Random) -> None:
    """Rewrites about half of the operators, in place."""
    for node in net.nodes():
        spellings = of_node(node)
        if spellings and rng.random() < 0.5:
            other = rng.choice(spellings)
            node.op, node.args, node.numbers = other.op, other.args, other.numbers


def copy_register(net: Netlist, rng: Random) -> None:
    """Adds a copy of one register, which about half of its readers then read."""
    original = rng.choice([state for state in net.states if state.next and not state.index_width])
    initial = Netlist(bads=[state.init for state in net.states if state.init]).nodes()
    copy = replace(original, init=original.init or original)
    for node in net.nodes():
        if node not in initial:
            node.args = [copy if arg is original and rng.random() < 0.5 else arg for arg in node.args]
    net.states.append(copy)
