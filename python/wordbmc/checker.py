"""Checks of one model, and of many."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import Any, Literal, TypedDict, Unpack

from wordbmc import _native, report
from wordbmc._native import Model
from wordbmc.errors import Error, InputError, InternalError, UsageError
from wordbmc.report import Report
from wordbmc.trace import Trace
from wordbmc.verilog import Path, Verilog, is_source

Source = Model | Verilog | Path
Follower = Callable[["Progress"], object] | None


class Options(TypedDict, total=False):
    """The keywords of a check. Each means what the command's flag of that name does.

    `first_frame` is `--from`, `skipped_passes` is `--no-pass`, and `induction_trace` asks for the path of
    `--induction-vcd`.
    """

    engine: Literal["mcsat", "bitblast", "portfolio"]
    all: bool
    properties: Sequence[str | int]
    resets: Sequence[str]
    prove: bool
    induction_trace: bool
    first_frame: int
    jobs: int | None
    skipped_passes: Sequence[str]
    strategies: Sequence[str]
    shortest: bool
    certificate: bool
    timeout: float | None
    memory: int | None
    seed: int
    explain: Literal["all", "bb", "bb+eq", "bb+arith"]
    propagate: bool
    reuse: bool
    escalate: bool
    self_check: bool


@dataclass(frozen=True)
class Progress:
    checked: int
    open: int
    elapsed: float


def _loaded(model: Source, timeout: float | None = None) -> Model:
    if isinstance(model, Model):
        return model
    if isinstance(model, Verilog):
        return model.load(timeout)
    return Verilog(model).load(timeout) if is_source(model) else Model.load(model)


def _texts(given: Sequence[str | int] | int) -> list[str]:
    return [str(one) for one in ([given] if isinstance(given, str | int) else given)]


class Checker:
    """Checks one model, to a bound that can be raised without starting again.

    The `question` is about its safety properties, its justice properties, or its goals to cover.
    """

    def __init__(
        self, model: Source, *, question: Literal["safety", "live", "cover"] = "safety", **options: Unpack[Options]
    ) -> None:
        lists = {"properties": _texts(options.get("properties", ())), "resets": _texts(options.get("resets", ()))}
        self._native = _native.Checker(_loaded(model, options.get("timeout")), question, {**options, **lists})

    def check(self, bound: int = 20, *, progress: Follower = None) -> Report:
        """Checks frames 0 to `bound`. `progress` is called for each settled frame."""
        if bound < 0:
            raise UsageError("a bound cannot be negative")
        return self._run(bound, progress)

    def prove(self, *, progress: Follower = None) -> Report:
        """Runs with no bound, until each property is proved or fails, or until it is stopped."""
        return self._run(None, progress)

    def _run(self, bound: int | None, progress: Follower) -> Report:
        follow = None if progress is None else lambda *fields: progress(Progress(*fields))
        text, junit, traces, certificate, step = self._native.check(bound, follow)
        wrapped = [None if trace is None else Trace(trace) for trace in traces]
        return report.parse(text, junit, wrapped, certificate, None if step is None else Trace(step))

    def cancel(self) -> None:
        """Stops the running check, or else the next one, which then reports how far it got."""
        self._native.cancel()


def check(
    path: Source,
    bound: int = 20,
    *,
    progress: Follower = None,
    **options: Unpack[Options],
) -> Report:
    """Checks frames 0 to `bound` of a BTOR2, AIGER or Verilog file, of a `Verilog` design, or of a `Model`."""
    return Checker(path, **options).check(bound, progress=progress)


def prove(path: Source, *, progress: Follower = None, **options: Unpack[Options]) -> Report:
    """Proves the properties of a file or a `Model` for good, or finds a failure at any depth.

    The report has a certificate if there is one, unless `certificate=False` spares the work.
    """
    options.setdefault("certificate", True)
    return Checker(path, **options).prove(progress=progress)


def live(path: Source, bound: int | None = None, *, progress: Follower = None, **options: Unpack[Options]) -> Report:
    """Finds a shortest lasso on which a justice property fails. With no bound it also tries to prove them."""
    checker = Checker(path, question="live", **options)
    return checker.prove(progress=progress) if bound is None else checker.check(bound, progress=progress)


def cover(path: Source, bound: int | None = None, *, progress: Follower = None, **options: Unpack[Options]) -> Report:
    """Reaches each goal as early as it can. With no bound it also tries to prove goals unreachable."""
    checker = Checker(path, question="cover", **options)
    return checker.prove(progress=progress) if bound is None else checker.check(bound, progress=progress)


def certify(model: Source, certificate: str | bytes) -> None:
    """Raises `CertificateError` unless the certificate shows the model safe."""
    _native.certify(_loaded(model), certificate.encode() if isinstance(certificate, str) else certificate)


def replay(model: Source, witness: str | bytes) -> list[Trace]:
    """Runs each witness in a text on the model. Raises `ReplayError` unless all are real failures."""
    data = witness.encode() if isinstance(witness, str) else witness
    return [Trace(trace) for trace in _native.Trace.replay(_loaded(model), data)]


def _check_bytes(name: str, data: bytes, bound: int, options: Options) -> Report:
    return check(Model.from_bytes(data, name), bound, **options)


def check_many(
    paths: Iterable[Path], bound: int = 20, *, executor: Executor | None = None, **options: Unpack[Options]
) -> list[Report | Error]:
    """Checks each file, and returns its report or its error, in the order given.

    The files are read here and sent as bytes, so the executor's workers need not see them. Without an executor they
    are checked one after another.
    """
    if isinstance(paths, str | os.PathLike):
        raise UsageError("`check_many` takes several paths; `check` takes one")

    def start(path: Path) -> Report | Future[Report]:
        name = os.fsencode(path).decode(errors="replace")
        try:
            with open(path, "rb") as file:
                data = file.read()
        except OSError as error:
            cause = f"cannot read it: {error.strerror}"
            raise InputError(f"{name}: {cause}", name, None, cause) from error
        if executor is None:
            return _check_bytes(name, data, bound, options)
        return executor.submit(_check_bytes, name, data, bound, options)

    started = [_attempt(start, path) for path in paths]
    try:
        return [_attempt(job.result) if isinstance(job, Future) else job for job in started]
    finally:
        for job in started:
            if isinstance(job, Future):
                job.cancel()


def _attempt(call: Callable[..., Any], *arguments: object) -> Any:
    """The call's result, or its error."""
    try:
        return call(*arguments)
    except Error as error:
        return error
    except Exception as error:
        lost = InternalError(f"the check did not finish: {error!r}")
        lost.__cause__ = error
        return lost
