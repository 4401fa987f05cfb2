"""The tables that the tree's nodes refer to by number: positions, types and constants."""

import re
from pathlib import Path
from typing import Any

import pyslang
from pyslang import syntax

from keywords import Escaped

Node = Any
"""An object of slang's. Its bindings do not say which kind has which fields."""
Json = Any

OTHER_TYPE = {"width": 0, "is_signed": False, "has_four_states": False, "shape": "Other"}


class Refusal(Exception):
    """Why a design cannot be read."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line


class Unbound(Refusal):
    """slang has dropped a part of the design without an error."""


class Unsupported(Exception):
    """A construct that the tree has no node for. It is an error only where it is run."""


def in_words(kind: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", kind).lower()


class Sources:
    """The text of a design, with each file under the name that the user gave it."""

    def __init__(self) -> None:
        self.manager: Node = pyslang.SourceManager()
        self.names: dict[int, str] = {}
        self.escaped: dict[int, Escaped] = {}

    def add(self, name: str, text: str, path: Path | None = None) -> Node:
        buffer = self.manager.assignText(str(path or name), text)
        self.names[buffer.id.id] = name
        return buffer

    def add_again(self, name: str, escaped: Escaped) -> Node:
        """Another text for a file. slang takes each path once, so this one gets a new one in the same folder."""
        buffer = self.manager.assignText(f"{name} {len(self.escaped)}", escaped.text)
        self.names[buffer.id.id] = name
        self.escaped[buffer.id.id] = escaped
        return buffer

    def locate(self, location: Node) -> tuple[str, int, int]:
        """The file, line and column. Text from a macro stands where the macro is used."""
        location = self.manager.getFullyExpandedLoc(location)
        file = self.names.get(location.buffer.id) or self.manager.getFileName(location)
        line, column = self.manager.getLineNumber(location), self.manager.getColumnNumber(location)
        escaped = self.escaped.get(location.buffer.id)
        return file, line, escaped.original_column(line, column) if escaped else column

    def locate_end(self, location: Node) -> tuple[str, int, int]:
        while self.manager.isMacroLoc(location):
            location = self.manager.getExpansionRange(location).end
        return self.locate(location)

    def unbound(self, location: Node) -> Unbound:
        file, line, _ = self.locate(location)
        return Unbound("slang cannot elaborate this, and does not say why", file or None, line or None)

    def refusal(self, location: Node, cause: str) -> Refusal:
        file, line, _ = self.locate(location)
        return Refusal(cause, file, line) if file and line else Refusal(cause)


class Table:
    """A list with no entry twice."""

    def __init__(self) -> None:
        self.entries: list[Json] = []
        self.numbers: dict[object, int] = {}

    def number(self, key: object, entry: Json) -> int:
        number = self.numbers.setdefault(key, len(self.entries))
        if number == len(self.entries):
            self.entries.append(entry)
        return number


class Positions(Table):
    def __init__(self, sources: Sources) -> None:
        super().__init__()
        self.sources = sources
        self.files = Table()
        self.by_syntax: dict[Node, int] = {}

    def between(self, start: Node, end: Node) -> int:
        file, line, column = self.sources.locate(start)
        _, last_line, end_column = self.sources.locate_end(end)
        position = (self.files.number(file, file), line, column, last_line, end_column)
        return self.number(position, position)

    def of(self, node: Node) -> int:
        """Where an expression or a statement stands. All instances of a module share its syntax."""
        syntax = node.syntax
        number = self.by_syntax.get(syntax)
        if number is None:
            extent = node.sourceRange
            number = self.between(extent.start, extent.end)
            if syntax is not None:
                self.by_syntax[syntax] = number
        return number

    def of_symbol(self, symbol: Node) -> int:
        return self.between(symbol.location, symbol.location)


def text_of(written: Node) -> str:
    """A piece of syntax in one line, with its macros expanded and without comments."""
    if written is None:
        return ""
    printer = syntax.SyntaxPrinter().setIncludeComments(False)
    try:
        text = printer.print(written).str()
    except UnicodeDecodeError as error:
        # slang reads included files as bytes, and a string in one may be in any encoding.
        text = error.object.decode(errors="replace")
    return " ".join(text.split())


def digits(value: Node) -> str | None:
    """A constant as 0, 1, x and z, with its first element or field first. `None` if it is not made of bits."""
    content = value.value
    if isinstance(content, list):
        parts = [digits(part) for part in content]
        return None if None in parts or not parts else "".join(filter(None, parts))
    return integer_digits(content) if isinstance(content, pyslang.SVInt) else None


def integer_digits(integer: Node) -> str:
    unsigned = pyslang.SVInt.concat([integer])
    return str(unsigned.toString(pyslang.LiteralBase.Binary, False)).rjust(integer.bitWidth, "0")


class Types(Table):
    def __init__(self) -> None:
        super().__init__()
        self.known: dict[Node, int] = {}

    def of(self, declared: Node) -> int:
        number = self.known.get(declared)
        if number is None:
            entry = {"name": declared.name or str(declared), **self.describe(declared.canonicalType)}
            number = self.known[declared] = self.number(repr(entry), entry)
        return number

    def word(self, width: int, *, is_signed: bool = False) -> int:
        """A type that the source does not name."""
        name = f"logic{' signed' * is_signed}[{width - 1}:0]"
        entry = {"name": name, "width": width, "is_signed": is_signed, "has_four_states": True, "shape": "Word"}
        return self.number(name, entry)

    def width(self, number: int) -> int:
        """0 for a type that is not made of a fixed number of bits."""
        return int(self.entries[number]["width"])

    def describe(self, plain: Node) -> dict[str, Json]:
        width, shape = self.layout(plain)
        if width == 0:
            return OTHER_TYPE
        return {"width": width, "is_signed": plain.isSigned, "has_four_states": plain.isFourState, "shape": shape}

    def layout(self, plain: Node) -> tuple[int, Json]:
        match plain.kind.name:
            case "UnpackedStructType":
                widths = [self.width(field_type) for _, field_type in self.fields(plain)]
                return sum(widths) if all(widths) else 0, "Word"
            case "FixedSizeUnpackedArrayType":
                element = self.of(plain.elementType)
                return self.width(element) * plain.range.width, {"Array": [bounds(plain), element]}
        return plain.bitWidth if plain.isIntegral and not plain.isTaggedUnion else 0, "Word"

    def fields(self, struct: Node) -> list[tuple[str, int]]:
        return [(field.name, self.of(field.type)) for field in struct if field.kind.name == "Field"]


def bounds(indexed: Node) -> list[int]:
    return [indexed.fixedRange.left, indexed.fixedRange.right]
