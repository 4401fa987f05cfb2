"""Spreads checks over an `Executor`: many models, or the shards of one."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import Any, Unpack

from wordbmc import _native
from wordbmc._native import Model
from wordbmc.checker import Options, Question, Source, as_design, ask
from wordbmc.errors import Error, InputError, InternalError, UsageError
from wordbmc.report import Report, merge
from wordbmc.verilog import Path, Verilog


@dataclass(frozen=True)
class _File:
    name: str
    data: bytes


def _ask_sent(question: Question, sent: _File | Verilog | Model, bound: int | None, options: Options) -> Report:
    source = Model.from_bytes(sent.data, sent.name) if isinstance(sent, _File) else sent
    return ask(question, source, bound, None, options.copy())


def _for_sending(path: Path) -> _File | Verilog:
    name = os.fsencode(path).decode(errors="replace")
    if _native.is_verilog(path):
        return Verilog(os.path.abspath(path))
    try:
        with open(path, "rb") as file:
            return _File(name, file.read())
    except OSError as error:
        cause = f"cannot read it: {error.strerror}"
        raise InputError(f"{name}: {cause}", name, None, cause) from error


def ask_shards(
    question: Question, source: Source, bound: int | None, executor: Executor | None, count: int, options: Options
) -> Report:
    if count < 1:
        raise UsageError("a check needs at least one shard")
    source = as_design(source)
    sent = source if isinstance(source, Model | Verilog) else _for_sending(source)
    calls = [(question, sent, bound, options | {"shard": f"{number}/{count}"}) for number in range(1, count + 1)]
    if executor is None:
        return merge(_ask_sent(*call) for call in calls)
    jobs = [executor.submit(_ask_sent, *call) for call in calls]
    try:
        return merge(_result(job.result) for job in jobs)
    finally:
        for job in jobs:
            job.cancel()


def check_many(
    paths: Iterable[Path], bound: int = 20, *, executor: Executor | None = None, **options: Unpack[Options]
) -> list[Report | Error]:
    """Checks each file, and returns its report or its error, in the order given.

    The files are read here and sent as bytes, so the executor's workers need not see them. Only Verilog, which
    may include other files, is sent as its path. Without an executor they are checked one after another.
    """
    if isinstance(paths, str | os.PathLike):
        raise UsageError("`check_many` takes several paths; `check` takes one")

    def start(path: Path) -> Report | Future[Report]:
        sent = _for_sending(path)
        if executor is None:
            return _ask_sent("safety", sent, bound, options)
        return executor.submit(_ask_sent, "safety", sent, bound, options)

    started = [_attempt(start, path) for path in paths]
    try:
        return [_attempt(job.result) if isinstance(job, Future) else job for job in started]
    finally:
        for job in started:
            if isinstance(job, Future):
                job.cancel()


def _result(call: Callable[..., Any], *arguments: object) -> Any:
    """The call's result. Whatever goes wrong in it is one of this package's errors."""
    try:
        return call(*arguments)
    except Error:
        raise
    except Exception as error:
        raise InternalError(f"the check did not finish: {error!r}") from error


def _attempt(call: Callable[..., Any], *arguments: object) -> Any:
    """The call's result, or its error."""
    try:
        return _result(call, *arguments)
    except Error as error:
        return error
