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

Path = str | os.PathLike[str]


class Options(TypedDict, total=False):
    """The keywords of a check. Each means what the command's flag of that name does.

    `first_frame` is `--from`, and `skipped_passes` is `--no-pass`.
    """

    engine: Literal["mcsat", "bitblast", "portfolio"]
    all: bool
    properties: Sequence[str | int]
    prove: bool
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


def _loaded(model: Model | Path) -> Model:
    return model if isinstance(model, Model) else Model.load(model)


class Checker:
    """Checks one model, to a bound that can be raised without starting again."""

    def __init__(self, model: Model | Path, **options: Unpack[Options]) -> None:
        chosen = options.get("properties", ())
        names = [str(name) for name in ([chosen] if isinstance(chosen, str | int) else chosen)]
        self._native = _native.Checker(_loaded(model), {**options, "properties": names})

    def check(self, bound: int = 20, *, progress: Callable[[Progress], object] | None = None) -> Report:
        """Checks frames 0 to `bound`. `progress` is called for each settled frame."""
        if bound < 0:
            raise UsageError("a bound cannot be negative")
        return self._run(bound, progress)

    def prove(self, *, progress: Callable[[Progress], object] | None = None) -> Report:
        """Runs with no bound, until each property is proved or fails, or until it is stopped."""
        return self._run(None, progress)

    def _run(self, bound: int | None, progress: Callable[[Progress], object] | None) -> Report:
        follow = None if progress is None else lambda *fields: progress(Progress(*fields))
        text, junit, traces, certificate = self._native.check(bound, follow)
        return report.parse(text, junit, [None if trace is None else Trace(trace) for trace in traces], certificate)

    def cancel(self) -> None:
        """Stops the running check, or else the next one, which then reports how far it got."""
        self._native.cancel()


def check(
    path: Model | Path,
    bound: int = 20,
    *,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[Options],
) -> Report:
    """Checks frames 0 to `bound` of a BTOR2 or AIGER file, or of a `Model`."""
    return Checker(path, **options).check(bound, progress=progress)


def prove(
    path: Model | Path, *, progress: Callable[[Progress], object] | None = None, **options: Unpack[Options]
) -> Report:
    """Proves the properties of a file or a `Model` for good, or finds a failure at any depth.

    The report has a certificate if there is one, unless `certificate=False` spares the work.
    """
    options.setdefault("certificate", True)
    return Checker(path, **options).prove(progress=progress)


def certify(model: Model | Path, certificate: str | bytes) -> None:
    """Raises `CertificateError` unless the certificate shows the model safe."""
    _native.certify(_loaded(model), certificate.encode() if isinstance(certificate, str) else certificate)


def replay(model: Model | Path, witness: str | bytes) -> list[Trace]:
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
