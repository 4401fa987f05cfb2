"""The value of a signal: an integer for a word, and a `Memory` for an array."""

from dataclasses import dataclass
from typing import TypeAlias

Value: TypeAlias = "int | Memory"


@dataclass(frozen=True)
class Memory:
    """The contents of an array: `fill` in every cell that `cells` does not list."""

    fill: Value
    cells: dict[int, Value]

    # Indexing never fails, so Python's fallback for iteration would not end.
    __iter__ = None

    def __getitem__(self, index: int) -> Value:
        return self.cells.get(index, self.fill)
