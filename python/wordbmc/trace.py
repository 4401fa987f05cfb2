"""A path to a failure."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from wordbmc import _native
from wordbmc.values import Value


class Trace(Mapping[str, list[Value]]):
    """Each signal's value in each frame, by name. The property fails in the last frame.

    On a lasso, the frame `loop` follows the last one.
    """

    loop: int | None = None

    def __init__(self, native: _native.Trace) -> None:
        self._native = native
        self.frames = native.frames()
        self.loop = native.loop_start()

    @cached_property
    def _signals(self) -> dict[str, list[Value]]:
        return self._native.signals()

    @cached_property
    def witness(self) -> str:
        """The text of the witness, in the model's own format."""
        return self._native.witness()

    @cached_property
    def vcd(self) -> str:
        """The text of the waveform."""
        return self._native.vcd()

    def __getitem__(self, name: str) -> list[Value]:
        return self._signals[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._signals)

    def __len__(self) -> int:
        return len(self._signals)

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        return f"<Trace of {self.frames} frames>"

    def __getstate__(self) -> dict[str, Any]:
        # A pickle holds plain data, so it opens without the model. These keys are part of its format.
        return {
            "frames": self.frames,
            "loop": self.loop,
            "_signals": self._signals,
            "witness": self.witness,
            "vcd": self.vcd,
        }
