#!/usr/bin/env python3
"""How time and memory grow when a model, or its bound, is ten times as large."""

import argparse
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import checkers
import results
from measure import measure

ENGINES = ("portfolio", "mcsat", "bitblast")


@dataclass(frozen=True)
class Growth:
    unit: str
    size: int
    make: Callable[[Path, int], None]
    question: Callable[[int], tuple[int, str]]  # by size: the bound and the right answer
    engines: tuple[str, ...] = ENGINES[:1]
    suffix: str = ".btor2"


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
    write(path, lines)


def rom(path: Path, words: int) -> None:
    """A memory with an initial value for each word, which a counter reads. The sixth word is the bad one."""
    width = words.bit_length()
    lines = ["sort bitvec 1", f"sort bitvec {width}", "sort bitvec 32", "sort array 2 3", "state 4"]
    for word in range(words):
        below = len(lines)
        lines += [f"constd 2 {word}", f"constd 3 {word + 1}", f"write 4 {below} {below + 1} {below + 2}"]
    n = len(lines)
    lines += ["state 4 rom", f"init 4 {n + 1} {n}", f"next 4 {n + 1} {n + 1}", "zero 2", "state 2 address"]
    lines += [f"init 2 {n + 5} {n + 4}", f"inc 2 {n + 5}", f"next 2 {n + 5} {n + 7}", f"read 3 {n + 1} {n + 5}"]
    write(path, [*lines, "constd 3 6", f"eq 1 {n + 9} {n + 10}", f"bad {n + 11}"])


def log(path: Path, frames: int) -> None:
    """A memory that gets a word in each frame, until the property fails."""
    lines = ["sort bitvec 1", "sort bitvec 32", "sort array 2 2", "zero 2", "state 2 time", "init 2 5 4", "inc 2 5"]
    lines += ["next 2 5 7", "state 3 log", "write 3 9 5 7", "next 3 9 10", f"constd 2 {frames}", "eq 1 5 12", "bad 13"]
    write(path, lines)


def pipeline(path: Path, instances: int) -> None:
    """A stage in each instance."""
    text = f"""module stage(input clk, input go, input [7:0] in, output logic [7:0] out = 0);
        always_ff @(posedge clk) if (go) out <= in + 1;
    endmodule
    module top(input clk, input go, input [7:0] in);
        wire [7:0] link [{instances + 1}];
        assign link[0] = in;
        for (genvar i = 0; i < {instances}; i++) stage stage(clk, go, link[i], link[i + 1]);
        always_comb assert (link[{instances}] != 200);
    endmodule"""
    path.write_text(text, encoding="utf-8")


def write(path: Path, lines: list[str]) -> None:
    path.write_text("".join(f"{number} {line}\n" for number, line in enumerate(lines, 1)), encoding="utf-8")


def cost(binary: Path, model: Path, engine: str, bound: int, answer: str) -> tuple[float, float]:
    """The least time and memory of three runs."""
    command = [str(binary), "check", str(model), "-k", str(bound), "-q", "--json", "-", "--engine", engine]
    command += ["--vcd", str(model.with_suffix(".vcd"))]
    runs = [measure(command, 120) for _ in range(3)]
    if any(checkers.read_report(run.output) != answer for run in runs):
        raise SystemExit(f"{' '.join(command)} did not answer `{answer}`")
    return min(run.wall for run in runs), min(run.mib for run in runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="a wordbmc to measure (default: build one)")
    parser.add_argument("--nodes", type=int, default=100_000)
    parser.add_argument("--frames", type=int, default=100)
    parser.add_argument("--parts", type=int, default=2000, help="words of a ROM, frames of a log, and instances")
    args = parser.parse_args()
    binary, rows = args.binary or checkers.build(), [["what grows", "engine", "s", "MiB", "time ratio", "memory ratio"]]
    growths = [
        Growth("nodes", args.nodes, chain, lambda _: (0, "fail 0"), ENGINES),
        Growth("frames", args.frames, lambda path, _: twins(path, 64), lambda frames: (frames, "pass"), ENGINES),
        Growth("words of a ROM", args.parts, rom, lambda _: (20, "fail 5")),
        Growth("frames of a waveform with a memory", args.parts, log, lambda frames: (frames, f"fail {frames}")),
        Growth("instances", args.parts, pipeline, lambda _: (2, "pass"), suffix=".sv"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for growth in growths:
            models = {size: Path(folder, f"{size}{growth.suffix}") for size in (growth.size, 10 * growth.size)}
            for size, model in models.items():
                growth.make(model, size)
            for engine in growth.engines:
                costs = (cost(binary, model, engine, *growth.question(size)) for size, model in models.items())
                (t, m), (big_t, big_m) = costs
                sizes = [f"{t:.3f} to {big_t:.3f}", f"{m:.0f} to {big_m:.0f}"]
                rows.append([f"{growth.size:,} {growth.unit}", engine, *sizes, f"{big_t / t:.1f}", f"{big_m / m:.1f}"])
    print(results.markdown(rows))


if __name__ == "__main__":
    main()
