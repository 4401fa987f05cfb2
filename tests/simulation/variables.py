"""The variables of a random design, and the ways to name a part of one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

Index = Callable[[], str]
"""Makes a small expression that is never x."""


@dataclass(frozen=True)
class Range:
    left: int
    right: int

    @staticmethod
    def of(count: int, random: Random) -> "Range":
        low = random.choice([0, 0, 0, 1, 3, -2])
        high = low + count - 1
        return Range(low, high) if random.random() < 0.3 else Range(high, low)

    @property
    def low(self) -> int:
        return min(self.left, self.right)

    @property
    def count(self) -> int:
        return abs(self.left - self.right) + 1

    def __str__(self) -> str:
        return f"[{self.left}:{self.right}]"

    def within(self, index: str, room: int, skipped: int = 0) -> str:
        """An index that has one of `room` values, from the lowest but `skipped` on."""
        return f"$signed({{1'b0, {index}}}) % {room} + {self.low + skipped}"

    def element(self, random: Random, index: Index | None, *, may_miss: bool) -> str:
        if index is None or random.random() < 0.4:
            return f"[{self.low + random.randrange(self.count)}]"
        return f"[{index() if may_miss else self.within(index(), self.count)}]"

    def part(self, random: Random, index: Index | None, *, may_miss: bool) -> str:
        count = random.randint(1, self.count)
        room = self.count - count + 1
        if index is None or random.random() < 0.5:
            low = self.low + random.randrange(room) + (random.choice([-1, 0, 0, 2]) if may_miss else 0)
            ends = (low, low + count - 1)
            return str(Range(*ends) if self.left < self.right else Range(*ends[::-1]))
        if random.random() < 0.5:
            return f"[{index() if may_miss else self.within(index(), room)} +: {count}]"
        return f"[{index() if may_miss else self.within(index(), room, count - 1)} -: {count}]"


@dataclass
class Variable:
    name: str
    bits: Range
    is_signed: bool = False
    is_sure: bool = True
    """Whether a simulator never gives an x for it."""
    outer: list[Range] = field(default_factory=list)
    """The packed dimensions before the last."""
    unpacked: list[Range] = field(default_factory=list)
    fields: list["Variable"] = field(default_factory=list)

    @property
    def width(self) -> int:
        own = sum(member.width for member in self.fields) or self.bits.count
        return own * (self.outer[0].count if self.outer else 1)

    def type(self) -> str:
        if self.fields:
            return f"struct packed {{ {' '.join(member.declaration() + ';' for member in self.fields)} }}"
        return f"logic{' signed' * self.is_signed} {''.join(map(str, self.outer))}{self.bits}"

    def declaration(self) -> str:
        return f"{self.type()} {self.name} {''.join(map(str, self.unpacked))}".rstrip()

    def word(self, random: Random, index: Index | None, *, may_miss: bool) -> str:
        """Icarus errs on an array of several dimensions if an index misses, or if only some are constant."""
        if len(self.unpacked) > 1 and index and random.random() < 0.7:
            return self.name + "".join(f"[{each.within(index(), each.count)}]" for each in self.unpacked)
        index = index if len(self.unpacked) == 1 else None
        # It also takes a large index for a negative one.
        selects = (each.element(random, index, may_miss=may_miss and each.low >= 0) for each in self.unpacked)
        return self.name + "".join(selects)

    def part(self, random: Random, index: Index | None, *, may_miss: bool) -> str:
        word = self.word(random, index, may_miss=may_miss)
        if random.random() < 0.45:
            return word
        if self.fields:
            return f"{word}.{random.choice(self.fields).part(random, None, may_miss=False)}"
        if self.outer:
            if random.random() < 0.6:
                return word + self.outer[0].element(random, index, may_miss=False)
            word += self.outer[0].element(random, None, may_miss=False)
        select = random.choice([self.bits.element, self.bits.part])
        return word + select(random, index, may_miss=may_miss and not self.outer)


def plain(name: str, random: Random, *, is_sure: bool = True) -> Variable:
    width = random.choice([1, 2, 3, 4, 4, 5, 7, 8, 8, 12, 16, 31, 32, 33, 64, 67])
    return Variable(name, Range.of(width, random), random.random() < 0.35, is_sure)


def packed(name: str, random: Random, *, is_sure: bool = True) -> Variable:
    """A vector, an array of vectors, or a struct."""
    kind = random.random()
    if kind < 0.7:
        return plain(name, random, is_sure=is_sure)
    if kind < 0.85:
        bits, rows = (Range.of(random.randint(2, 5), random) for _ in range(2))
        return Variable(name, bits, is_sure=is_sure, outer=[rows])
    members = [Variable(f"m{at}", Range(random.randrange(7), 0)) for at in range(random.randint(1, 4))]
    return Variable(name, Range(0, 0), is_sure=is_sure, fields=members)
