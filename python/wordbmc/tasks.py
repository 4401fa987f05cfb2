"""The tasks of a SymbiYosys file."""

import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, Unpack

from wordbmc import _native
from wordbmc.checker import Options, as_keywords, as_report
from wordbmc.report import Report
from wordbmc.verilog import Path

TaskStatus = Literal["PASS", "FAIL", "UNKNOWN", "ERROR", "TIMEOUT", "CANCELLED"]
Stop = Literal["timeout", "memory", "interrupt"]


@dataclass(frozen=True, kw_only=True)
class TaskReport:
    name: str | None
    mode: Literal["bmc", "prove", "cover", "live", "prep"] | None
    status: TaskStatus
    expected: list[TaskStatus]
    as_expected: bool
    yosys: str | None
    error: str | None
    stopped: Stop | None
    seconds: float
    report: Report | None


@dataclass(frozen=True, kw_only=True)
class RunReport:
    format: int
    file: str
    as_expected: bool
    stopped: Stop | None
    tasks: list[TaskReport]
    _json: str = field(repr=False)
    _junit: str = field(repr=False)

    def to_json(self) -> str:
        return self._json

    def to_junit(self) -> str:
        return self._junit


def run(path: Path, tasks: str | Sequence[str] = (), *, yosys: bool = False, **options: Unpack[Options]) -> RunReport:
    """Runs these tasks of a `.sby` file, or those that it runs by default. That runs the file's Python too.

    `timeout` and `jobs` are for all tasks together. The traces are in the reports, and no file is written.
    """
    names = [tasks] if isinstance(tasks, str) else list(tasks)
    text, junit, outcomes = _native.run_tasks(path, names, yosys, sys.executable or None, as_keywords(options))
    fields = json.loads(text)
    reports = [None if outcome is None else as_report(outcome) for outcome in outcomes]
    pairs = zip(fields["tasks"], reports, strict=True)
    fields["tasks"] = [TaskReport(**task | {"report": report}) for task, report in pairs]
    return RunReport(**fields, _json=text, _junit=junit)
