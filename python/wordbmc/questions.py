"""The questions. Each is answered in this process, and those about one design also by shards on any `Executor`."""

import os
from concurrent.futures import Executor
from typing import Unpack

from wordbmc._native import Model
from wordbmc.checker import Follower, Options, Question, Source, ask, read_for
from wordbmc.errors import UsageError
from wordbmc.report import Report
from wordbmc.spread import ask_shards


def _answer(
    question: Question,
    source: Source,
    bound: int | None,
    progress: Follower,
    executor: Executor | None,
    shards: int | None,
    options: Options,
) -> Report:
    if executor is None and shards is None:
        return ask(question, source, bound, progress, options)
    if progress is not None or options.get("shard") is not None:
        raise UsageError("`progress` and `shard` do not go with `executor` or `shards`")
    count = (os.cpu_count() or 1) if shards is None else shards
    return ask_shards(question, source, bound, executor, count, options)


def check(
    path: Source,
    bound: int = 20,
    *,
    progress: Follower = None,
    executor: Executor | None = None,
    shards: int | None = None,
    **options: Unpack[Options],
) -> Report:
    """Checks frames 0 to `bound` of a BTOR2, AIGER or Verilog file, of a `Verilog` design, or of a `Model`.

    With an `executor`, the properties are checked there in so many `shards`, by default one for each core here.
    """
    return _answer("safety", path, bound, progress, executor, shards, options)


def prove(
    path: Source,
    *,
    progress: Follower = None,
    executor: Executor | None = None,
    shards: int | None = None,
    **options: Unpack[Options],
) -> Report:
    """Proves the properties of a file or a `Model` for all frames, or finds a failure at any depth.

    The report has a certificate if there is one, unless `certificate=False` spares the work.
    """
    options.setdefault("certificate", executor is None and shards is None)
    return _answer("safety", path, None, progress, executor, shards, options)


def live(
    path: Source,
    bound: int | None = None,
    *,
    progress: Follower = None,
    executor: Executor | None = None,
    shards: int | None = None,
    **options: Unpack[Options],
) -> Report:
    """Finds a shortest lasso on which a justice property fails. With no bound it also tries to prove them."""
    return _answer("live", path, bound, progress, executor, shards, options)


def cover(
    path: Source,
    bound: int | None = None,
    *,
    progress: Follower = None,
    executor: Executor | None = None,
    shards: int | None = None,
    **options: Unpack[Options],
) -> Report:
    """Reaches each goal as early as it can. With no bound it also tries to prove goals unreachable."""
    return _answer("cover", path, bound, progress, executor, shards, options)


def equiv(
    old: Source, new: Source, bound: int | None = None, *, progress: Follower = None, **options: Unpack[Options]
) -> Report:
    """Proves that two versions of a design give the same outputs in every frame, or only compares those to `bound`.

    The report has a property for each output, and its traces speak of `Model.miter(old, new)`.
    """
    versions = []
    for version in (old, new):
        loaded = read_for("safety", version, bound, options)
        if isinstance(loaded, Report):
            return loaded
        versions.append(loaded)
    return ask("safety", Model.miter(*versions), bound, progress, options)
