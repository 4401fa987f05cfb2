"""The benchmark sets: which files to run, to what bound, and the right answer for each."""

import csv
import subprocess
import sys
import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUG_FRAMES = {"cursor": 2, "ring": 5, "budget": 2, "window": 1, "sorter": 1, "lanes": 1, "transfer": 2}
RTL_BUG_FRAMES = {
    "plain_fifo": 4,
    "buffered_fifo": 5,
    "skid_buffers": 5,
    "narrow_link": 13,
    "gearbox": 6,
    "sram": 4,
    "narrow_bus": 7,
    "axi_lite_bridge": 7,
    "write_back_cache": 4,
}
OWN_BUG_FRAMES = {"arbiter": 2, "crossbar": 3, "line_store": 2, "packet_fifo": 9, "register_file": 1}
IDIOM_BUG_FRAMES = {
    "burst": 1,
    "countdown": 1,
    "queue": 9,
    "cache": 2,
    "strobes": 1,
    "bypass": 3,
    "gray": 1,
    "tokens": 1,
    "stages": 3,
    "product": 3,
    "stride": 2,
}
WIDTHS = [(64, 50), (256, 50), (1024, 50)]
BUSES = [(32, 12), (128, 12), (512, 12)]
# By set: its script, each design's failing frame with `--bug`, and the widths with their bounds.
GENERATED = {
    "wide": ("tools/wide.py", BUG_FRAMES, WIDTHS),
    "wide-depth": ("tools/wide.py", BUG_FRAMES, [(1024, 5), (1024, 10), (1024, 20)]),
    "wide-small": ("tools/wide.py", BUG_FRAMES, [(64, 20)]),
    "rtl": ("tools/rtl.py", RTL_BUG_FRAMES, BUSES),
    "rtl-deep": ("tools/rtl.py", RTL_BUG_FRAMES, [(512, 50)]),
    "own-rtl": (str(ROOT / "examples/rtl/to_btor2.py"), OWN_BUG_FRAMES, BUSES),
    "idioms": ("tools/idioms.py", IDIOM_BUG_FRAMES, [(64, 50), (1024, 50)]),
}
BUGS = ["wide-bugs", "rtl-bugs", "own-rtl-bugs", "idioms-bugs"]
# By set: those whose widest designs it wants proved, and those whose designs it restates.
PROOFS = {"rtl-proofs": ["rtl-deep"], "word-proofs": ["idioms", "wide"]}
RESTATED = {"restated": ["idioms", "wide"], "restated-bugs": ["idioms-bugs", "wide-bugs"]}
RESTATEMENTS = 10
# By set: the answer of the competition's models that it has.
ANSWERS = {"safe": "safe", "failing": "unsafe"}
# The families of the 2024 competition that are programs as circuits, or like them.
PROGRAMS = ("sosylab", "goel")
SETS = ["words", "arrays", "aiger", "smtlib", "examples", "competition", "hwmcc24", "programs", "safe-deep"]
SETS += ["own-source", *ANSWERS, *GENERATED, *BUGS, *PROOFS, *RESTATED]
UNKNOWN = "?"  # past its recorded bound a model may pass or fail


@dataclass(frozen=True)
class Recipe:
    """How to make a model that is not stored."""

    target: Path
    script: Path
    args: tuple[object, ...]


@dataclass(frozen=True)
class Case:
    group: str
    name: str
    path: Path
    bound: int | None  # None for an SMT-LIB script, and where a proof is wanted
    answer: str  # "pass", "fail N", "sat", "unsat", "safe" or "unsafe"
    twin: Path | None = None  # the same design as AIGER
    recipes: tuple[Recipe, ...] = ()  # what has to be made, in order, before `path` exists
    flags: tuple[str, ...] = ()  # for a design in Verilog, which only our checkers read

    def prepare(self) -> None:
        for recipe in self.recipes:
            generate(recipe.target, recipe.script, *recipe.args)

    @property
    def wants_proof(self) -> bool:
        return self.answer in ("safe", "unsafe")


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def generate(target: Path, script: Path, *args: object) -> Path:
    """Stores a generator's output, once."""
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_suffix(f".{threading.get_ident()}.partial")
        # Straight to the file: this script's peak of memory is charged to every checker that it starts later.
        with partial.open("wb") as out:
            made = subprocess.run([sys.executable, "-B", script, *map(str, args)], stdout=out)
        if made.returncode != 0:
            partial.unlink()
            raise SystemExit(f"{script} did not make {target.name}; `pip install '.[test]'` brings what it needs")
        partial.rename(target)
    return target


def real_models(group: str, data: Path) -> Iterator[Case]:
    for row in rows(data / "models/expected.tsv"):
        if row["model"].startswith(f"{group}/"):
            path, frame = data / "models" / row["model"], row["first_failing_frame"]
            twin = data / "models/aiger" / f"{path.stem}.aig"
            answer = "pass" if frame == "-" else f"fail {frame}"
            yield Case(group, path.stem, path, int(row["bound"]), answer, twin if twin.exists() else None)


def generated_models(group: str, data: Path, scratch: Path) -> Iterator[Case]:
    script, bug_frames, sizes = GENERATED[group.removesuffix("-bugs")]
    flags = ["--bug"] if group in BUGS else []
    for design, frame in bug_frames.items():
        for width, bound in sizes:
            target = scratch / f"{design}-{width}{''.join(flags)}.btor2"
            recipe = Recipe(target, data / script, (design, width, *flags))
            last = max(bound, frame) if flags else bound
            answer = f"fail {frame}" if flags else "pass"
            yield Case(group, f"{design}-{width}-{last}", target, last, answer, recipes=(recipe,))


def width_of(case: Case) -> int:
    return int(case.name.split("-")[1])


def restatements(group: str, case: Case) -> Iterator[Case]:
    for seed in range(RESTATEMENTS):
        target = case.path.with_stem(f"{case.path.stem}.{seed}")
        recipe = Recipe(target, ROOT / "bench/restate/restate.py", (case.path, seed))
        name = case.name.replace("-", f".{seed}-", 1)
        yield replace(case, group=group, name=name, path=target, recipes=(*case.recipes, recipe))


def load(group: str, data: Path, scratch: Path) -> list[Case]:
    if group == "smtlib":
        table = rows(data / "smtlib/expected.tsv")
        return [Case(group, Path(r["file"]).stem, data / "smtlib" / r["file"], None, r["answer"]) for r in table]
    if group in ("competition", "hwmcc24"):
        table = rows(data / f"models/{group}.tsv")
        return [Case(group, Path(r["model"]).stem, data / "models" / r["model"], None, r["answer"]) for r in table]
    if group == "programs":
        names = {Path(r["model"]).stem for r in rows(data / "models/hwmcc24.tsv") if r["family"].startswith(PROGRAMS)}
        return [replace(case, group=group) for case in load("hwmcc24", data, scratch) if case.name in names]
    if group in ANSWERS:
        models = load("competition", data, scratch)
        return [replace(case, group=group) for case in models if case.answer == ANSWERS[group]]
    if group in PROOFS:
        designs = [case for source in PROOFS[group] for case in load(source, data, scratch)]
        widest = max(map(width_of, designs))
        return [replace(case, group=group, bound=None, answer="safe") for case in designs if width_of(case) == widest]
    if group in RESTATED:
        designs = [case for source in RESTATED[group] for case in load(source, data, scratch)]
        return [other for case in designs if width_of(case) in (64, 1024) for other in restatements(group, case)]
    if group == "safe-deep":
        safe = [case for kind in ("words", "arrays") for case in real_models(kind, data) if case.answer == "pass"]
        return [replace(case, group=group, bound=2 * (case.bound or 0), answer=UNKNOWN) for case in safe]
    if group == "own-source":
        return [
            Case(group, f"{top}-{width}-{bound}", ROOT / f"examples/rtl/{top}.sv", bound, "pass", flags=flags)
            for top in OWN_BUG_FRAMES
            for width, bound in BUSES
            for flags in [("--top", top, "--param", f"W={width}")]
        ]
    if group == "examples":
        paths = [path for folder in ("wide", "hard") for path in sorted(ROOT.glob(f"examples/{folder}/*.btor2"))]
        return [Case(group, path.stem, path, 50, "pass") for path in paths]
    if group in GENERATED or group in BUGS:
        return list(generated_models(group, data, scratch))
    return list(real_models(group, data))
