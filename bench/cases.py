"""The benchmark sets: which files to run, to what bound, and the right answer for each."""

import csv
import subprocess
import sys
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUG_FRAMES = {"cursor": 2, "ring": 5, "budget": 2, "window": 1, "sorter": 1, "lanes": 1, "transfer": 2}
SETS = ["words", "arrays", "aiger", "smtlib", "wide", "wide-depth", "wide-small", "wide-bugs", "examples"]


@dataclass(frozen=True)
class Case:
    group: str
    name: str
    path: Path
    bound: int | None  # None for an SMT-LIB script
    answer: str  # "pass", "fail N", "sat" or "unsat"
    twin: Path | None = None  # the same design as AIGER


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def generate(target: Path, script: Path, *args: object) -> Path:
    """Stores a generator's output, once."""
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_suffix(f".{threading.get_ident()}.partial")
        with partial.open("wb") as out:
            subprocess.run([sys.executable, "-B", script, *map(str, args)], stdout=out, check=True)
        partial.rename(target)
    return target


def real_models(group: str, data: Path) -> Iterator[Case]:
    for row in rows(data / "models/expected.tsv"):
        if row["model"].startswith(f"{group}/"):
            path, frame = data / "models" / row["model"], row["first_failing_frame"]
            twin = data / "models/aiger" / f"{path.stem}.aig"
            answer = "pass" if frame == "-" else f"fail {frame}"
            yield Case(group, path.stem, path, int(row["bound"]), answer, twin if twin.exists() else None)


def wide_models(group: str, data: Path, scratch: Path) -> Iterator[Case]:
    sizes = {
        "wide": [(64, 50), (256, 50), (1024, 50)],
        "wide-depth": [(1024, 5), (1024, 10), (1024, 20)],
        "wide-small": [(64, 20)],
        "wide-bugs": [(64, 50), (256, 50), (1024, 50)],
    }[group]
    flags = ["--bug"] if group == "wide-bugs" else []
    for design, frame in BUG_FRAMES.items():
        for width, bound in sizes:
            target = scratch / f"{design}-{width}{''.join(flags)}.btor2"
            generate(target, data / "tools/wide.py", design, width, *flags)
            yield Case(group, f"{design}-{width}-{bound}", target, bound, f"fail {frame}" if flags else "pass")


def load(group: str, data: Path, scratch: Path) -> list[Case]:
    if group == "smtlib":
        table = rows(data / "smtlib/expected.tsv")
        return [Case(group, Path(r["file"]).stem, data / "smtlib" / r["file"], None, r["answer"]) for r in table]
    if group == "examples":
        return [Case(group, path.stem, path, 50, "pass") for path in sorted(ROOT.glob("examples/wide/*.btor2"))]
    if group.startswith("wide"):
        return list(wide_models(group, data, scratch))
    return list(real_models(group, data))
