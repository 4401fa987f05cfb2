"""From source text to slang's elaborated tree, or to its first error."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, NoReturn

import pyslang
from pyslang import ast, parsing, syntax

import dialect
import leniency
import ranges
from black_boxes import is_black_box
from defaults import Disables
from edits import Editor, enclosing
from keywords import Escaped
from tables import Json, Node, Refusal, Sources

MAX_SCOPES = 250_000
"""The most instances and generate blocks in a design."""
MAX_DEPTH = 128
"""The most instances inside one another."""

FLAGS = (
    ast.CompilationFlags.AllowUseBeforeDeclare
    | ast.CompilationFlags.AllowTopLevelIfacePorts
    | ast.CompilationFlags.AllowMergingAnsiPorts
    | ast.CompilationFlags.RelaxEnumConversions
    | ast.CompilationFlags.RelaxStringConversions
    # Otherwise like instances share one body, and its statements would be counted once.
    | ast.CompilationFlags.DisableInstanceCaching
)

Diags = pyslang.Diags
GRAVE_WARNINGS = [
    Diags.ConstEvalStaticSkipped,
    Diags.DuplicateDefinition,
    Diags.DuplicateDefparam,
    Diags.InputPortCoercion,
    Diags.MultiWriteExpr,
    Diags.ParameterDoesNotExist,
    Diags.ProtectedEnvelope,
    Diags.RangeSelectReversed,
    Diags.RawProtectEOF,
    Diags.Redefinition,
    Diags.RedefinitionDifferentType,
    Diags.UnknownSystemName,
]
"""After each of these slang drops a part of the source, or chooses one of its meanings."""


class Elaborated(NamedTuple):
    sources: Sources
    compilation: Node
    top: Node
    disables: Disables


class Elaboration:
    def __init__(self, request: Json) -> None:
        self.request = request
        self.texts: dict[str, str] = {file["name"]: file["text"] for file in request["files"]}
        self.decoded: dict[Path, str] = {}
        """The included files that slang cannot read by itself."""
        self.open_files()
        self.library_modules: set[str] = set()
        self.used_modules: set[str] = set()
        self.params: list[str] = request["params"]
        # slang does not copy the name of the top module, nor keep its own trees and compilations alive.
        self.top_names = {request["top"]} - {None}
        self.kept: list[Node] = []

    def open_files(self) -> None:
        self.sources = Sources()
        self.buffers = [self.sources.add(name, text) for name, text in self.texts.items()]
        for path, text in self.decoded.items():
            self.sources.add(os.path.relpath(path), text, path)

    def run(self, *, mends_ranges: bool) -> Elaborated:
        tree = self.parse_with_libraries()
        editor = Editor(tree, self.kept)
        Disables.wrap_conditions(editor)
        if mends_ranges:
            ranges.mend(editor)
        if self.request["is_task"] and self.request["params"]:
            self.params = leniency.set_in_body(editor, self.request["top"], self.request["params"])
        compilation, top = self.compile(tree)
        errors = self.errors_of_design(compilation, tree)
        if errors and self.mend(editor, errors):
            compilation, top = self.compile(tree)
            errors = self.errors_of_design(compilation, tree)
        if errors:
            self.refuse(errors[0])
        for bind in editor.nodes(syntax.SyntaxKind.BindDirective):
            self.check_bind(bind)
        return Elaborated(self.sources, compilation, top, self.disables)

    def mend(self, editor: Editor, errors: list[Node]) -> bool:
        """False if nothing changes."""
        has_changed = dialect.adapt(editor, errors)
        has_changed |= leniency.mend_counts(editor, errors, is_task=self.request["is_task"])
        has_changed |= leniency.mend_repeats(editor, errors)
        return has_changed

    def options(self) -> Node:
        preprocessor = parsing.PreprocessorOptions()
        preprocessor.predefines = self.request["defines"]
        preprocessor.additionalIncludePaths = [*self.request["includes"], "."]
        compilation = ast.CompilationOptions()
        compilation.flags = FLAGS
        compilation.defaultTimeScale = pyslang.TimeScale.fromString("1ns/1ns")
        compilation.topModules = self.top_names
        compilation.paramOverrides = self.params
        compilation.maxInstanceDepth = MAX_DEPTH
        compilation.maxGenerateSteps = MAX_SCOPES
        return pyslang.Bag([preprocessor, compilation])

    def parse(self) -> Node:
        """All files as one unit."""
        tree = self.parse_buffers(self.buffers)
        while errors := errors_among(tree.diagnostics, tree):
            tree = self.parse_decoded(errors[0]) or self.parse_further(errors) or self.refuse(errors[0])
        return tree

    def parse_buffers(self, buffers: list[Node]) -> Node:
        return syntax.SyntaxTree.fromBuffers(buffers, self.sources.manager, self.options())

    def parse_decoded(self, error: Node) -> Node:
        """If an error is that an included file is in UTF-16: the tree with that file decoded."""
        path = Path(self.sources.manager.getFullPath(error.location.buffer)) if error.code == Diags.UnicodeBOM else None
        if path is None or path in self.decoded:
            return None
        self.decoded[path] = path.read_text("utf-16", errors="replace")
        self.kept.append(self.sources)
        self.open_files()
        return self.parse_buffers(self.buffers)

    def parse_further(self, errors: list[Node]) -> Node:
        """If the first error goes away once its file is respelt: the tree with that."""
        file, line, column = self.sources.locate(errors[0].location)
        names = [self.sources.names[buffer.id.id] for buffer in self.buffers]
        if file not in names:
            return None
        position = names.index(file)
        old = self.buffers[position]
        current = self.sources.escaped.get(old.id.id) or Escaped(old.data.removesuffix("\0"), frozenset(), frozenset())
        is_task = self.request["is_task"]
        as_names = current.with_one_more(line, is_task=is_task) if is_task or file.lower().endswith(".v") else []
        for escaped in [*current.without_yosys(line), *as_names, *self.with_brackets(file, current, errors)]:
            buffers = [self.sources.add_again(file, escaped) if each is old else each for each in self.buffers]
            tree = self.parse_buffers(buffers)
            first = [self.sources.locate(found.location) for found in errors_among(tree.diagnostics, tree)[:1]]
            if all(place[0] != file or place[1:] > (line, column) for place in first):
                self.buffers = buffers
                return tree
        return None

    def with_brackets(self, file: str, current: Escaped, errors: list[Node]) -> list[Escaped]:
        lacking = (error.location for error in errors if error.code == Diags.ExpectedExpression)
        places = (self.sources.locate(self.sources.manager.getFullyOriginalLoc(location)) for location in lacking)
        brackets = current.brackets | {(line, column) for name, line, column in places if name == file}
        bracketed = Escaped(current.original, current.keywords, brackets)
        return [bracketed] if bracketed.text != current.text else []

    def parse_with_libraries(self) -> Node:
        """Adds the files of the library folders that are named after missing modules, until none is found."""
        libraries = {file["name"] for file in self.request["files"] if file["is_library"]}
        while True:
            tree = self.parse()
            if not libraries and not self.request["library_folders"]:
                return tree
            defined, used = modules_in(tree)
            found = self.library_files(sorted((used | self.top_names) - defined.keys()))
            if not found:
                break
            for path in found:
                libraries.add(str(path))
                self.texts[str(path)] = path.read_text("utf-8-sig", errors="replace")
                self.buffers.append(self.sources.add(str(path), self.texts[str(path)]))
        self.library_modules = {name for name, at in defined.items() if self.sources.locate(at)[0] in libraries}
        return tree

    def library_files(self, modules: list[str]) -> list[Path]:
        folders, extensions = self.request["library_folders"], self.request["library_extensions"]
        choices = ([Path(folder, name + end) for folder in folders for end in extensions] for name in modules)
        firsts = (next(filter(Path.is_file, paths), None) for paths in choices)
        return [path for path in firsts if path and str(path) not in self.sources.names.values()]

    def compile(self, tree: Node) -> tuple[Node, Node]:
        compilation = ast.Compilation(self.options())
        self.kept.append(compilation)
        dialect.add_functions(compilation)
        self.disables = Disables()
        self.kept.append(self.disables)
        compilation.addSystemSubroutine(self.disables)
        compilation.addSyntaxTree(tree)
        roots = list(compilation.getRoot().topInstances)
        tops = [root for root in roots if self.top_names or root.name not in self.library_modules]
        if not tops:
            wanted = f"there is no module `{self.request['top']}` that could be the top one"
            raise Refusal(wanted if self.top_names else "there is no module that could be the top one")
        if len(tops) > 1:
            raise Refusal(f"choose the top module with --top: {', '.join(sorted(top.name for top in tops))}")
        if len(roots) > 1:
            self.top_names = {tops[0].name}
            return self.compile(tree)
        self.check_params(tops[0])
        census = Census(self.sources)
        census.count(tops[0], 0)
        self.used_modules = {name for name, *_ in census.sizes}
        return compilation, tops[0]

    def errors_of_design(self, compilation: Node, tree: Node) -> list[Node]:
        """Not those of unused modules, nor that a module is missing within a black box."""

        def is_idle(error: Node) -> bool:
            body = getattr(error.symbol, "containingInstance", None)
            if body is not None and body.isUninstantiated:
                return body.definition.name not in self.used_modules
            while body is not None and not is_black_box(body.definition, compilation, self.request["black_boxes"]):
                body = body.parentInstance.parentScope.containingInstance
            return body is not None and error.code == Diags.UnknownModule

        return [error for error in errors_among(compilation.getAllDiagnostics(), tree) if not is_idle(error)]

    def check_bind(self, bind: Node) -> None:
        """Simulators take a module of `bind` statements as a second top module. Here its assertions would be lost."""
        module = enclosing(bind, syntax.SyntaxKind.ModuleDeclaration)
        name = module.header.name.valueText if module is not None else None
        if name and name not in self.used_modules and bind.target.getFirstToken().valueText in self.used_modules:
            cause = f"this `bind` stands in `{name}`, which the design does not use; move it out of that module"
            raise self.sources.refusal(bind.bind.location, cause)

    def check_params(self, top: Node) -> None:
        known = {parameter.name for parameter in top.body.parameters if not parameter.isLocalParam}
        for name in (setting.partition("=")[0] for setting in self.params):
            if name not in known:
                raise self.sources.refusal(top.location, f"`{top.name}` has no parameter `{name}` that can be set")

    def refuse(self, error: Node) -> NoReturn:
        cause = pyslang.DiagnosticEngine(self.sources.manager).formatMessage(error)
        raise self.sources.refusal(error.location, cause)


def errors_among(diagnostics: Iterable[Node], tree: Node) -> list[Node]:
    errors = [found for found in diagnostics if found.isError() or found.code in GRAVE_WARNINGS]
    errors = dialect.without_extensions(errors, tree)
    return leniency.without_trailing_commas(errors, tree)


def modules_in(tree: Node) -> tuple[dict[str, Node], set[str]]:
    """The modules and interfaces that are defined, with their locations, and those that are instantiated."""
    defined: dict[str, Node] = {}
    used: set[str] = set()

    def define(node: Node) -> None:
        defined[node.header.name.valueText] = node.header.name.location

    kinds = syntax.SyntaxKind
    tree.root.visit(
        lookup_table={
            kinds.ModuleDeclaration: define,
            kinds.InterfaceDeclaration: define,
            kinds.HierarchyInstantiation: lambda node: used.add(node.type.valueText),
        }
    )
    return defined, used


class Census:
    """Counts a hierarchy's scopes before slang makes them all. Instances with equal parameters are counted once."""

    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.sizes: dict[tuple[str, ...], int] = {}
        self.total = 0

    def count(self, instance: Node, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise self.sources.refusal(instance.location, f"instances nest deeper than the limit of {MAX_DEPTH}")
        values = (str(getattr(parameter, "value", "")) for parameter in instance.body.parameters)
        key = (instance.definition.name, *values)
        if key in self.sizes:
            self.add(self.sizes[key], instance)
            return
        before = self.total
        self.count_members(instance.body, instance, depth)
        self.sizes[key] = self.total - before

    def count_members(self, members: Iterable[Node], scope: Node, depth: int) -> None:
        self.add(1, scope)
        for member in members:
            match member.kind.name:
                case "Instance":
                    self.count(member, depth + 1)
                case "InstanceArray" | "GenerateBlockArray":
                    self.count_members(member, member, depth)
                case "GenerateBlock" if not member.isUninstantiated:
                    self.count_members(member, member, depth)

    def add(self, scopes: int, place: Node) -> None:
        self.total += scopes
        if self.total > MAX_SCOPES:
            cause = f"the design is past the limit of {MAX_SCOPES} instances and generate blocks"
            raise self.sources.refusal(place.location, cause)
