"""Mends what the standard forbids, where Yosys reads it and it can mean only one thing."""

from pyslang import Diags, syntax

from edits import Editor, enclosing
from ranges import words
from tables import Node

Kind = syntax.SyntaxKind


def mend_counts(editor: Editor, errors: list[Node], *, is_task: bool) -> bool:
    """Lets something be repeated a negative number of times. False if nothing changes.

    On a side of `?:` that gives `x`. Elsewhere it gives no bits, and only in a task.
    """
    if not any(error.code == Diags.ValueMustBePositive for error in errors):
        return False
    repetitions = [node for node in editor.nodes(Kind.MultipleConcatenationExpression) if is_task or is_chosen(node)]
    for node in reversed(repetitions):
        count, part = (f"({' '.join(words(side))})" for side in (node.expression, node.concatenation))
        is_negative = f"($signed({count} + 0) < 0)"
        if is_chosen(node):
            node.expression = editor.expression(f"{is_negative} ? 1 : {count}")
            node.concatenation = editor.expression(f"{{{is_negative} ? 'x : {part}}}")
        else:
            node.expression = editor.expression(f"{is_negative} ? 0 : {count}")
    return bool(repetitions)


def is_chosen(node: Node) -> bool:
    """Whether it stands within a `?:`."""
    return enclosing(node, Kind.ConditionalExpression) is not None


def mend_repeats(editor: Editor, errors: list[Node]) -> bool:
    """Where a name is declared again in the same words, gives the later one another. False if nothing changes."""
    places = {error.location for error in errors if error.code == Diags.Redefinition}
    if not places:
        return False
    nets_and_variables = [*editor.nodes(Kind.NetDeclaration), *editor.nodes(Kind.DataDeclaration)]
    declared = [
        (node, "name") for each in nets_and_variables for node in items(each.declarators) if not node.initializer
    ]
    declared += [
        (node, "identifier") for each in editor.nodes(Kind.GenvarDeclaration) for node in items(each.identifiers)
    ]
    earlier = set()
    has_changed = False
    for number, (node, field) in enumerate(declared):
        name = getattr(node, field)
        spelling = (scope_of(node.parent), *words_before_names(node.parent), *words(node))
        if name.location in places and spelling in earlier:
            setattr(node, field, editor.expression(f"\\{name.valueText}_again_{number} ").identifier)
            has_changed = True
        earlier.add(spelling)
    return has_changed


def items(separated: Node) -> list[Node]:
    return list(separated)[::2]


def scope_of(declaration: Node) -> Node:
    """`generate` by itself opens none."""
    scope = declaration.parent
    return scope.parent if scope.kind == Kind.GenerateRegion else scope


def words_before_names(declaration: Node) -> list[str]:
    names = declaration.identifiers if declaration.kind == Kind.GenvarDeclaration else declaration.declarators
    from_names = sum(len(words(node)) + len(",") for node in items(names))
    return words(declaration)[:-from_names]


def without_trailing_commas(errors: list[Node], tree: Node) -> list[Node]:
    """Leaves out the errors for a comma after the last named port of an instance."""
    if not any(error.code == Diags.MixingOrderedAndNamedPorts for error in errors):
        return errors
    instances = Editor(tree, []).nodes(Kind.HierarchicalInstance)
    lasts = (last for node in instances for last in list(node.connections)[-1:])
    ends = {last.sourceRange.start for last in lasts if last.kind == Kind.EmptyPortConnection}
    return [error for error in errors if error.code != Diags.MixingOrderedAndNamedPorts or error.location not in ends]


def set_in_body(editor: Editor, top: str | None, settings: list[str]) -> list[str]:
    """Sets the `parameter`s in the body of a top module that has a list of others. Gives the settings that are left."""
    values = dict(setting.split("=", 1) for setting in settings)
    for module in editor.nodes(Kind.ModuleDeclaration):
        if module.header.name.valueText != top or module.header.parameters is None:
            continue
        declarations = [
            member.parameter for member in module.members if member.kind == Kind.ParameterDeclarationStatement
        ]
        for declaration in declarations:
            if declaration.kind == Kind.ParameterDeclaration and declaration.keyword.valueText == "parameter":
                for node in items(declaration.declarators):
                    if node.name.valueText in values and node.initializer:
                        node.initializer.expr = editor.expression(values.pop(node.name.valueText))
    return [setting for setting in settings if setting.partition("=")[0] in values]
