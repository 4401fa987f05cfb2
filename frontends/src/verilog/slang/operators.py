"""Puts brackets where one unary operator follows another, as in `!!x`. Other tools need none there."""

import re

BLANK = rb"(?:\s|//[^\n]*|/\*.*?\*/)*"
OPERATORS = re.compile(rb"(?:[-+!~&|^]" + BLANK + rb")+", re.DOTALL)
TOKEN = re.compile(BLANK + rb"""(\\\S+|"(?:\\.|[^"\\])*"|[\w$`']+|::|.)""", re.DOTALL)
OPENING, CLOSING = (b"(", b"[", b"{"), (b")", b"]", b"}")
JOINING = (b".", b"::")
ADDED = ("(/*+*/", "/*+*/)")
"""The brackets that it adds. They are marked, so that a column can be told as it is in the user's text."""


def bracketed(text: str, places: frozenset[tuple[int, int]]) -> str:
    """`places` has the lines and the columns, in bytes, at which an expression was expected."""
    data = text.encode()
    line_starts = [0, *(found.end() for found in re.finditer(rb"\n", data))]
    for line, column in sorted(places, reverse=True):
        start = line_starts[line - 1] + column - 1 if line <= len(line_starts) else len(data)
        operators = OPERATORS.match(data, start)
        if operators and OPERATORS.match(data[:start].rstrip()[-1:]):
            end = end_of_operand(data, operators.end())
            data = data[:start] + ADDED[0].encode() + data[start:end] + ADDED[1].encode() + data[end:]
    return data.decode()


def end_of_operand(data: bytes, start: int) -> int:
    """An operand begins with a word or with brackets, and goes on through brackets and joined names."""
    depth, end, wants_word = 0, start, True
    while token := TOKEN.match(data, end):
        word = token[1]
        if not (depth > 0 or wants_word or word in OPENING + JOINING or word.startswith(b"'")):
            break
        depth += (word in OPENING) - (word in CLOSING)
        end, wants_word = token.end(), word in JOINING
    return end
