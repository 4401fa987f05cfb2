"""Respells the keywords that slang takes amiss.

A Verilog file may have one of SystemVerilog as a name, such as `byte`, and still use `assert`.
Yosys has some of its own.
"""

import re
from functools import cache

from pyslang import syntax

import operators

WORDS = re.compile(r"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\])*"|\\\S+|[`$']?[\w$]+""", re.DOTALL)
"""Each name, and all that could hide one: comments, strings, escaped names and directives."""
OF_YOSYS = {
    r"\bconst(\s+)rand\b": r"rand\1const",
    r"\brestrict(?=\s*\()": "assume  ",
}
NAMES_TO_YOSYS = {"cell", "config", "design", "disable", "edge", "event", "force", "fork", "instance", "join", "large"}
NAMES_TO_YOSYS |= {"library", "medium", "release", "small", "table", "time", "use", "wait"}
"""Keywords of Verilog that Yosys does not know."""
ESCAPE_LENGTH = len("\\ ")


class Escaped:
    """A file's text in which some keywords are written as escaped names, and some operands have brackets."""

    def __init__(self, original: str, keywords: frozenset[str], brackets: frozenset[tuple[int, int]]) -> None:
        self.original = original
        self.keywords = keywords
        self.brackets = brackets
        bracketed = operators.bracketed(original, brackets)
        self.text = WORDS.sub(lambda word: f"\\{word[0]} " if word[0] in keywords else word[0], bracketed)
        self.lines = self.text.split("\n")

    def original_column(self, line: int, column: int) -> int:
        before = self.lines[line - 1][: column - 1] if line <= len(self.lines) else ""
        escapes = sum(word[1:] in self.keywords for word in re.findall(r"\\\S+", before))
        return column - ESCAPE_LENGTH * escapes - sum(len(added) * before.count(added) for added in operators.ADDED)

    def without_yosys(self, line: int) -> list["Escaped"]:
        """The text with a line in standard words, if that has any of Yosys's."""
        lines = self.original.split("\n")
        for pattern, standard in OF_YOSYS.items():
            lines[line - 1 : line] = [re.sub(pattern, standard, text) for text in lines[line - 1 : line]]
        text = "\n".join(lines)
        return [Escaped(text, self.keywords, self.brackets)] if text != self.original else []

    def with_one_more(self, line: int, *, is_task: bool) -> list["Escaped"]:
        """One text for each keyword that may be a name, in a line or as the first word after it."""
        later = (word[0] for word in WORDS.finditer("\n".join(self.lines[line:])) if not word[0].startswith("/"))
        words = dict.fromkeys([*WORDS.findall("".join(self.lines[line - 1 : line])), next(later, "")])
        names = (word for word in words if is_new_keyword(word) or (is_task and word in NAMES_TO_YOSYS))
        return [Escaped(self.original, self.keywords | {word}, self.brackets) for word in names]


@cache
def is_new_keyword(word: str) -> bool:
    def is_name(standard: str) -> bool:
        text = f'`begin_keywords "{standard}"\nmodule m; wire {word}; endmodule\n`end_keywords'
        return not any(found.isError() for found in syntax.SyntaxTree.fromText(text).diagnostics)

    return word.isidentifier() and is_name("1364-2005") and not is_name("1800-2017")
