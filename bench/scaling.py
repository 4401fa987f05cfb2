#!/usr/bin/env python3
"""How time and memory grow when a model, or its bound, is ten times as large."""

import argparse
import tempfile
from pathlib import Path

import checkers
import results
from measure import measure


def chain(path: Path, nodes: int) -> None:
    """Gates that each read the one before, and a property that fails at once."""
    with path.open("w", encoding="utf-8") as out:
        out.write("1 sort bitvec 1\n2 input 1\n3 input 1\n4 input 1\n")
        out.writelines(f"{n} {('xor', 'or')[n % 2]} 1 {n - 1} {2 + n % 3}\n" for n in range(5, nodes))
        out.write(f"{nodes} bad {nodes - 1}\n")


def twins(path: Path, width: int) -> None:
    """Two registers that load one value, computed in two ways. Each frame is a small query of its own."""
    lines = ["sort bitvec 1", f"sort bitvec {width}", "input 2", "input 2", "input 1", "zero 2", "state 2", "state 2"]
    lines += ["init 2 7 6", "init 2 8 6", "xor 2 3 4", "or 2 3 4", "and 2 3 4", "and 2 12 -13"]
    lines += ["ite 2 5 11 6", "ite 2 5 14 6", "next 2 7 15", "next 2 8 16", "neq 1 7 8", "bad 19"]
    path.write_text("".join(f"{number} {line}\n" for number, line in enumerate(lines, 1)), encoding="utf-8")


def cost(binary: Path, model: Path, bound: int, engine: str, answer: str) -> tuple[float, float]:
    """The least time and memory of three runs."""
    command = [str(binary), "check", str(model), "-k", str(bound), "-q", "--json", "-", "--engine", engine]
    runs = [measure(command, 120) for _ in range(3)]
    if any(checkers.read_report(run.output) != answer for run in runs):
        raise SystemExit(f"{' '.join(command)} did not answer `{answer}`")
    return min(run.wall for run in runs), min(run.mib for run in runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--nodes", type=int, default=100_000)
    parser.add_argument("--frames", type=int, default=100)
    args = parser.parse_args()
    binary, rows = args.binary or checkers.build(), [["what grows", "engine", "s", "MiB", "time ratio", "memory ratio"]]
    with tempfile.TemporaryDirectory() as folder:
        short, long, easy = (Path(folder) / name for name in ["short", "long", "easy"])
        chain(short, args.nodes)
        chain(long, 10 * args.nodes)
        twins(easy, 64)
        for what, answer, pair in [
            (f"{args.nodes:,} nodes", "fail 0", [(short, 0), (long, 0)]),
            (f"{args.frames:,} frames", "pass", [(easy, args.frames), (easy, 10 * args.frames)]),
        ]:
            for engine in ["portfolio", "mcsat", "bitblast"]:
                (t, m), (big_t, big_m) = (cost(binary, model, bound, engine, answer) for model, bound in pair)
                sizes = [f"{t:.3f} to {big_t:.3f}", f"{m:.0f} to {big_m:.0f}"]
                rows.append([what, engine, *sizes, f"{big_t / t:.1f}", f"{big_m / m:.1f}"])
    print(results.markdown(rows))


if __name__ == "__main__":
    main()
