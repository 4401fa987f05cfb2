"""Checks of one model, in this process."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypedDict, Unpack

from wordbmc import _native, report
from wordbmc._native import Model
from wordbmc.errors import UsageError
from wordbmc.report import Report
from wordbmc.trace import Trace
from wordbmc.verilog import Path, Verilog, or_raise

Source = Model | Verilog | Path
Question = Literal["safety", "live", "cover"]
Follower = Callable[["Progress"], object] | None


class Options(TypedDict, total=False):
    """The keywords of a check. Each means what the command's flag of that name does.

    `first_frame` is `--from`, `skipped_passes` is `--no-pass`, and `induction_trace` asks for the path of
    `--induction-vcd`.
    """

    engine: Literal["mcsat", "bitblast", "portfolio"]
    all: bool
    allow_dead_ends: bool
    properties: Sequence[str | int]
    shard: str | None
    resets: Sequence[str]
    prove: bool
    induction_trace: bool
    first_frame: int
    jobs: int | None
    skipped_passes: Sequence[str]
    strategies: Sequence[str]
    shortest: bool
    certificate: bool
    cache: Path | None
    cache_size: int | None
    timeout: float | None
    memory: int | None
    seed: int
    explain: Literal["all", "bb", "bb+eq", "bb+arith"]
    propagate: bool
    reuse: bool
    escalate: bool
    bits_only: bool
    self_check: bool


@dataclass(frozen=True)
class Progress:
    checked: int
    open: int
    elapsed: float


def as_design(source: Source) -> Source:
    return Verilog(source) if not isinstance(source, Model | Verilog) and _native.is_verilog(source) else source


def _loaded(source: Source, options: Options | None = None) -> Model:
    source = as_design(source)
    if isinstance(source, Verilog):
        return or_raise(source._load_for(as_keywords(options or {})))
    return source if isinstance(source, Model) else Model.load(source)


def as_keywords(options: Options) -> dict[str, object]:
    return {**options, "properties": _texts(options.get("properties", ())), "resets": _texts(options.get("resets", ()))}


def as_report(outcome: "_native._Outcome") -> Report:
    texts, traces, certificate, step = outcome
    wrapped = [None if trace is None else Trace(trace) for trace in traces]
    return report.parse(texts, wrapped, certificate, None if step is None else Trace(step))


def _require_bound(bound: int | None) -> None:
    if bound is not None and bound < 0:
        raise UsageError("a bound cannot be negative")


def _texts(given: Sequence[str | int] | int) -> list[str]:
    return [str(one) for one in ([given] if isinstance(given, str | int) else given)]


class Checker:
    """Checks one model, to a bound that can be raised without starting again.

    The `question` is about its safety properties, its justice properties, or its goals to cover.
    """

    def __init__(self, model: Source, *, question: Question = "safety", **options: Unpack[Options]) -> None:
        self._native = _native.Checker(_loaded(model, options), as_keywords(options) | {"question": question})

    def check(self, bound: int = 20, *, progress: Follower = None) -> Report:
        """Checks frames 0 to `bound`. `progress` is called for each settled frame."""
        _require_bound(bound)
        return self._run(bound, progress)

    def prove(self, *, progress: Follower = None) -> Report:
        """Runs with no bound, until each property is proved or fails, or until it is stopped."""
        return self._run(None, progress)

    def _run(self, bound: int | None, progress: Follower) -> Report:
        follow = None if progress is None else lambda *fields: progress(Progress(*fields))
        return as_report(self._native.check(bound, follow))

    def cancel(self) -> None:
        """Stops the running check, or else the next one, which then reports how far it got."""
        self._native.cancel()


def read_for(question: Question, source: Source, bound: int | None, options: Options) -> Model | Report:
    """The model, or the report of a run that a limit has ended first. The time that this takes comes off the limit."""
    _require_bound(bound)
    source = as_design(source)
    if not isinstance(source, Verilog):
        return _loaded(source)
    began = time.monotonic()
    loaded = source._load_for(as_keywords(options) | {"question": question}, bound)
    if (timeout := options.get("timeout")) is not None:
        options["timeout"] = max(0, timeout - (time.monotonic() - began))
    return loaded


def ask(question: Question, source: Source, bound: int | None, progress: Follower, options: Options) -> Report:
    """One whole run, whose limits count the reading too."""
    loaded = read_for(question, source, bound, options)
    if isinstance(loaded, Report):
        return loaded
    return Checker(loaded, question=question, **options)._run(bound, progress)


def certify(model: Source, certificate: str | bytes, *, resets: Sequence[str] = (), first_frame: int = 0) -> None:
    """Raises `CertificateError` unless the certificate shows the model safe, after those resets and frames."""
    contents = certificate.encode() if isinstance(certificate, str) else certificate
    _native.certify(_loaded(model), contents, as_keywords({"resets": resets, "first_frame": first_frame}))


def binary_aiger(certificate: str) -> bytes:
    """The certificate of a model in AIGER, in the binary form of that."""
    return _native.binary_aiger(certificate)


def replay(model: Source, witness: str | bytes) -> list[Trace]:
    """Runs each witness in a text on the model. Raises `ReplayError` unless all are real failures."""
    data = witness.encode() if isinstance(witness, str) else witness
    return [Trace(trace) for trace in _native.Trace.replay(_loaded(model), data)]
