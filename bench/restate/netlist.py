"""A BTOR2 design as a graph of nodes. It reads what generators write: no negated operands, and no nested arrays."""

from dataclasses import dataclass, field

PREDICATES = {"eq", "neq", "ult", "ulte", "ugt", "ugte", "slt", "slte", "sgt", "sgte", "redor", "redand", "redxor"}
CONSTANTS = {"const": 2, "constd": 10, "consth": 16}
# How many numbers follow the operand.
INDEXED = {"slice": 2, "uext": 1, "sext": 1}


@dataclass(eq=False)
class Node:
    op: str
    width: int
    args: list["Node"] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)  # a constant's value, or an operator's indices
    index_width: int = 0  # 0 unless it is an array
    init: "Node | None" = None
    next: "Node | None" = None


@dataclass
class Netlist:
    states: list[Node] = field(default_factory=list)
    constraints: list[Node] = field(default_factory=list)
    bads: list[Node] = field(default_factory=list)

    def nodes(self) -> list[Node]:
        """Operands before their readers, and initial values before their states."""
        found: dict[Node, None] = {}

        def visit(node: Node | None) -> None:
            if node is not None and node not in found:
                for needed in [node.init, *node.args]:
                    visit(needed)
                found[node] = None

        for root in [*self.states, *(state.next for state in self.states), *self.constraints, *self.bads]:
            visit(root)
        return list(found)


def constant(width: int, value: int) -> Node:
    return Node("const", width, numbers=[value % (1 << width)])


def apply(op: str, *args: Node) -> Node:
    """An operator whose result is a bit, or as wide as its last operand."""
    return Node(op, 1 if op in PREDICATES else args[-1].width, list(args))


def read(text: str) -> Netlist:
    net = Netlist()
    sorts: dict[str, tuple[int, int]] = {}
    nodes: dict[str, Node] = {}
    for number, op, *words in filter(None, (line.partition(";")[0].split() for line in text.splitlines())):
        if op == "sort":
            sorts[number] = (0, int(words[1])) if words[0] == "bitvec" else (sorts[words[1]][1], sorts[words[2]][1])
        elif op in ("bad", "constraint"):
            (net.bads if op == "bad" else net.constraints).append(nodes[words[0]])
        elif op in ("init", "next"):
            setattr(nodes[words[1]], op, nodes[words[2]])
        else:
            index_width, width = sorts[words[0]]
            nodes[number] = node = Node(op, width, index_width=index_width)
            if op in CONSTANTS:
                nodes[number] = constant(width, int(words[1], CONSTANTS[op]))
            elif op in INDEXED:
                node.args = [nodes[words[1]]]
                node.numbers = [int(word) for word in words[2 : 2 + INDEXED[op]]]
            elif op == "state":
                net.states.append(node)
            elif op != "input":
                node.args = [nodes[word] for word in words[1:] if word.isdigit()]
    return net


def write(net: Netlist) -> str:
    lines: list[str] = []
    sorts: dict[tuple[int, int], int] = {}
    ids: dict[Node, int] = {}

    def line(*words: object) -> int:
        lines.append(" ".join(map(str, (len(lines) + 1, *words))))
        return len(lines)

    def sort(index_width: int, width: int) -> int:
        if (index_width, width) not in sorts:
            kind = ["array", sort(0, index_width), sort(0, width)] if index_width else ["bitvec", width]
            sorts[index_width, width] = line("sort", *kind)
        return sorts[index_width, width]

    for node in net.nodes():
        own_sort = sort(node.index_width, node.width)
        if node.op == "const":
            ids[node] = line("consth", own_sort, f"{node.numbers[0]:x}")
        else:
            ids[node] = line(node.op, own_sort, *(ids[arg] for arg in node.args), *node.numbers)
    for state in net.states:
        for link, value in (("init", state.init), ("next", state.next)):
            if value is not None:
                line(link, sort(state.index_width, state.width), ids[state], ids[value])
    for kind, roots in (("constraint", net.constraints), ("bad", net.bads)):
        for root in roots:
            line(kind, ids[root])
    return "\n".join(lines) + "\n"
