"""The results file, and the tables made from it."""

import json
import re
import statistics
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from checkers import PEERS

PAD = 0.020  # seconds added to every time, so that start-up noise does not decide a ratio
LOSS = 1.5
NAMED = 8  # cases in one cell of a table
SOLVERS = ["mcsat", "bits"]


@dataclass(frozen=True)
class Result:
    group: str
    case: str
    checker: str
    status: str  # "ok", "unfinished", "error" or "WRONG"
    wall: float
    cpu: float
    mib: float
    limit: float
    report: dict[str, Any] = field(default_factory=dict)  # the answer; for ours, the solver and the counters too

    @property
    def charged(self) -> float:
        return (self.wall if self.status == "ok" else self.limit) + PAD


Table = dict[str, dict[str, Result]]  # checker -> case -> result


def append(path: Path, result: Result) -> None:
    with path.open("a", encoding="utf-8") as out:
        out.write(json.dumps(asdict(result)) + "\n")


def load(path: Path, groups: list[str]) -> Table:
    """The newest result of each checker on each case."""
    table: Table = {}
    for line in path.read_text(encoding="utf-8").splitlines() if path.exists() else []:
        result = Result(**json.loads(line))
        if result.group in groups:
            table.setdefault(result.checker, {})[f"{result.group}/{result.case}"] = result
    return table


def mean(values: Iterable[float]) -> str:
    listed = list(values)
    return f"{statistics.geometric_mean(listed):.3g}" if listed else "-"


def best_peer(table: Table) -> dict[str, Result]:
    best: dict[str, Result] = {}
    for peer in PEERS:
        for case, result in table.get(peer, {}).items():
            if case not in best or result.charged < best[case].charged:
                best[case] = result
    return best


def markdown(rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]])


def summary(table: Table, names: list[str]) -> str:
    """One row for each checker: geometric means, and its time as a ratio to each peer's on the cases both ran."""
    names = [name for name in names if name in table]
    others = {name: table[name] for name in names if name in PEERS or name == "bitblast" or "@" in name}
    if best := best_peer({name: table[name] for name in names}):
        others["best peer"] = best
    rows = [["checker", "finished", "wrong", "wall s", "CPU s", "MiB", *(f"÷ {name}" for name in others)]]
    for name in names:
        mine = table[name]
        done = sum(r.status == "ok" for r in mine.values())
        wrong = sum(r.status == "WRONG" for r in mine.values())
        cpu = mean((r.cpu if r.status == "ok" else max(r.cpu, r.limit)) + PAD for r in mine.values())
        ratios = [
            mean(r.charged / other[c].charged for c, r in mine.items() if c in other) for other in others.values()
        ]
        wall, mib = mean(r.charged for r in mine.values()), mean(r.mib for r in mine.values())
        rows.append([name, f"{done}/{len(mine)}", str(wrong), wall, cpu, mib, *ratios])
    return markdown(rows)


def width_cost(table: Table, names: list[str]) -> str:
    """For generated designs: each checker's time at the greatest width, as a ratio to that at the least."""
    rows = [["checker", "widest ÷ narrowest"]]
    for name in names:
        times: dict[tuple[str, str], dict[int, float]] = {}
        for case, result in table.get(name, {}).items():
            if found := re.fullmatch(r"(.*)-(\d+)-(\d+)", case):
                times.setdefault((found[1], found[3]), {})[int(found[2])] = result.charged
        if ratios := [by[max(by)] / by[min(by)] for by in times.values() if len(by) > 1]:
            rows.append([name, mean(ratios)])
    return markdown(rows) if len(rows) > 1 else ""


def proofs(table: Table, names: list[str]) -> str:
    """For runs with no bound: what each checker settles, and its time as a ratio to rIC3's where both do."""
    rows = [["checker", "proved", "failures found", "settled by rIC3 too", "÷ rIC3 on those"]]
    peer = {case: result for case, result in table.get("ric3", {}).items() if result.status == "ok"}
    for name in names:
        settled = {case: result for case, result in table.get(name, {}).items() if result.status == "ok"}
        counts = [sum(r.report.get("answer") == word for r in settled.values()) for word in ("safe", "unsafe")]
        ratios = [result.charged / peer[case].charged for case, result in settled.items() if case in peer]
        if any(counts):
            rows.append([name, *map(str, counts), str(len(ratios)), mean(ratios)])
    return markdown(rows) if len(rows) > 1 else ""


def losses(table: Table, names: list[str]) -> str:
    """For each of our checkers, the cases that take it much longer than the best peer, or that only a peer settles."""
    best = {case: result for case, result in best_peer(table).items() if result.status == "ok"}
    rows = [["checker", "slower than a peer", f"over {LOSS} times the best peer's time", "settled only by a peer"]]
    for name in (name for name in names if name not in PEERS and best):
        pairs = [(result, best[case]) for case, result in table.get(name, {}).items() if case in best]
        ratios = sorted(((own.charged / peer.charged, own.case) for own, peer in pairs if own.status == "ok"))
        slow = [f"{case} ({ratio:.1f})" for ratio, case in reversed(ratios) if ratio > LOSS]
        missed = [own.case for own, _ in pairs if own.status != "ok"]
        slower = sum(own.charged > peer.charged for own, peer in pairs)
        rows.append([name, str(slower), *(f"{len(cases)}: {', '.join(cases[:NAMED])}" for cases in (slow, missed))])
    return markdown(rows) if len(rows) > 1 else ""


def parts(table: Table, names: list[str]) -> str:
    """For each part that was left out: the time without it as a ratio to that of `one-job`, by set and at its worst."""
    whole = table.get("one-job", {})
    groups = list(dict.fromkeys(result.group for result in whole.values()))
    rows = [["without", *groups, "the case that needs it most"]]
    for name in (name for name in names if name.startswith("without-") and name in table and whole):
        ratios = [(own.charged / whole[case].charged, own.group, own.case) for case, own in table[name].items()]
        means = [mean(ratio for ratio, own_group, _ in ratios if own_group == group) for group in groups]
        worst, _, case = max(ratios)
        rows.append([name.removeprefix("without-"), *means, f"{case} ({worst:.1f})"])
    return markdown(rows) if len(rows) > 1 else ""


def counters(table: Table, names: list[str]) -> str:
    """One row for each of our checkers: who gave the final answers, and what the MCSAT engine did."""
    rows = [["checker", "won on words", "won on bits", "conflicts (mean)", "word-level explanations"]]
    rows[0] += ["bit-level ones", "operators kept", "escalated"]
    for name in names:
        if reports := [r.report for r in table.get(name, {}).values() if "stats" in r.report]:
            stats = [{**report["stats"], **report["stats"]["explanations"]} for report in reports]
            wins = [str(sum(report["solver"] == solver for report in reports)) for solver in SOLVERS]
            kinds = [["equality", "arithmetic"], ["bitblast"], ["word_operators"], ["escalated_operators"]]
            sums = [str(sum(counts[key] for counts in stats for key in keys)) for keys in kinds]
            rows.append([name, *wins, mean(counts["conflicts"] + 1 for counts in stats), *sums])
    return markdown(rows) if len(rows) > 1 else ""


def details(table: Table, names: list[str]) -> str:
    names = [name for name in names if name in table]

    def cell(result: Result | None) -> str:
        return "" if result is None else f"{result.wall:.3f}" if result.status == "ok" else result.status

    cases = sorted({case for name in names for case in table[name]})
    return markdown([["case", *names], *([case[:50], *(cell(table[n].get(case)) for n in names)] for case in cases)])
