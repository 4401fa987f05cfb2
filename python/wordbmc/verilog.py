"""Verilog as a model."""

import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

from wordbmc import _native, report
from wordbmc._native import Model
from wordbmc.errors import UsageError
from wordbmc.report import Report

Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Verilog:
    """A design in one or more files. It can stand wherever a model does.

    A define whose value is None is only defined. A parameter's value is an integer, or a string of the design's.
    """

    files: Path | Sequence[Path] = ()
    _: KW_ONLY
    file_lists: Path | Sequence[Path] = ()
    top: str | None = None
    includes: Path | Sequence[Path] = ()
    defines: Mapping[str, object] = field(default_factory=dict)
    params: Mapping[str, int | str] = field(default_factory=dict)
    multiclock: bool = False
    blackboxes: str | Sequence[str] = ()
    cuts: str | Sequence[str] = ()

    def load(self, timeout: float | None = None) -> Model:
        """Reads the design. Raises `UsageError` if that takes longer than `timeout` seconds."""
        return or_raise(self._load_for({"timeout": timeout}))

    def _load_for(self, check: dict[str, object], bound: int | None = None) -> Model | Report:
        """Within the limits of a check with these keywords. If it reaches one, this gives that check's report."""
        given: dict[str, object] = {
            "files": _listed(self.files),
            "file_lists": _listed(self.file_lists),
            "top": self.top,
            "includes": _listed(self.includes),
            "defines": [name if value is None else f"{name}={value}" for name, value in self.defines.items()],
            "params": [f"{name}={_constant(value)}" for name, value in self.params.items()],
            "multiclock": self.multiclock,
            "blackboxes": _listed(self.blackboxes),
            "cuts": _listed(self.cuts),
            "python": sys.executable or None,
        }
        loaded = _native.load_verilog(given, check, bound)
        return loaded if isinstance(loaded, Model) else report.parse(loaded, traces=[])


def or_raise(loaded: Model | Report) -> Model:
    if isinstance(loaded, Report):
        limit = "time" if loaded.stopped == "timeout" else "memory"
        raise UsageError(f"the design was not read within the {limit} limit")
    return loaded


def _listed(paths: Path | Sequence[Path]) -> list[Path]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def _constant(value: int | str) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    width = value.bit_length() + 1
    return str(int(value)) if width <= 32 else f"{width}'sh{value % 2**width:x}"
