"""The outcome of a check, with the JSON report's fields as attributes."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from wordbmc import _native
from wordbmc.trace import Trace

Status = Literal["fail", "pass", "proved", "unknown", "reached", "unreached", "unreachable", "overconstrained"]


@dataclass(frozen=True, kw_only=True)
class Explanations:
    equality: int
    arithmetic: int
    bitblast: int


@dataclass(frozen=True, kw_only=True)
class Stats:
    conflicts: int
    word_decisions: int
    word_propagations: int
    explanations: Explanations
    reused_lemmas: int
    escalated_operators: int
    word_operators: int


@dataclass(frozen=True, kw_only=True)
class Property:
    index: int
    name: str | None
    status: Status
    frame: int | None
    checked: int | None
    source: str | None
    trace: Trace | None
    strategy: str | None = None
    solver: Literal["mcsat", "bits"] | None = None
    shortest: bool | None = None
    loop: int | None = None
    text: str | None = None
    began: int | None = None
    vacuous: bool | None = None
    cached: bool = False


@dataclass(frozen=True, kw_only=True)
class Constraint:
    index: int
    name: str | None
    source: str | None


@dataclass(frozen=True, kw_only=True)
class Reuse:
    lemmas_tried: int
    lemmas_kept: int
    paths: int
    notes: list[str]


@dataclass(frozen=True, kw_only=True)
class Report:
    format: int
    model: str
    result: Status
    bound: int | None
    first_frame: int = 0
    properties: list[Property]
    engine: str
    stats: Stats
    stopped: Literal["timeout", "memory", "interrupt"] | None
    warnings: list[str]
    unchecked: list[str]
    abstracted: Sequence[str] = ()
    uncertified: str | None = None
    conflicting_constraints: list[Constraint] | None = None
    reuse: Reuse | None = None
    induction_trace: Trace | None = None
    certificate: str | None = field(default=None, repr=False)
    _json: str = field(repr=False)
    _junit: str = field(repr=False)
    _shard: str | None = field(default=None, repr=False)

    @property
    def trace(self) -> Trace | None:
        """The trace of the earliest failure."""
        return min((p.trace for p in self.properties if p.trace), key=lambda trace: trace.frames, default=None)

    def to_json(self) -> str:
        return self._json

    def to_junit(self) -> str:
        return self._junit


def parse(
    texts: tuple[str, str, str | None],
    traces: list[Trace | None],
    certificate: str | None = None,
    step: Trace | None = None,
) -> Report:
    text, junit, shard = texts
    fields = json.loads(text)
    fields["stats"]["explanations"] = Explanations(**fields["stats"]["explanations"])
    fields["stats"] = Stats(**fields["stats"])
    fields["properties"] = [Property(**p, trace=trace) for p, trace in zip(fields["properties"], traces, strict=True)]
    if clash := fields.get("conflicting_constraints"):
        fields["conflicting_constraints"] = [Constraint(**constraint) for constraint in clash]
    if reuse := fields.get("reuse"):
        fields["reuse"] = Reuse(**reuse)
    return Report(**fields, certificate=certificate, induction_trace=step, _json=text, _junit=junit, _shard=shard)


def merge(shards: Iterable[Report]) -> Report:
    """The report of a whole check, from one report of each of its shards."""
    reports = list(shards)
    texts = _native.merge([(report._json, report._shard or "") for report in reports])
    traces = {p.index: p.trace for report in reports for p in report.properties}
    kept = [None if p["frame"] is None else traces[p["index"]] for p in json.loads(texts[0])["properties"]]
    step = next((report.induction_trace for report in reports if report.induction_trace), None)
    return parse(texts, kept, step=step)
