#!/usr/bin/env python3
"""Compares the models of random designs with a simulator, on random inputs. Exits with 1 after any difference."""

import argparse
import re
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random
from subprocess import TimeoutExpired
from typing import Any

import tools
from designs import CONNECTIONS, CONTROLS, DATA, PORTS, Design, Kind, design
from tools import Frame

FRAMES = 16
FILLS = ["zeros", "ones", "random"]

FOR_MODEL = """
`define EVENT(keyword, label, fires, condition) label: keyword (condition);
`define LEVEL(keyword, label, fires, condition) label: keyword (condition);
`define FLAG(label)
`define CLEAR(label)
`define HAS_STARTED 1
`define ALWAYS_COMB always_comb
"""
FOR_SIMULATOR = """
`define EVENT(keyword, label, fires, condition) \\
    begin if (fires condition) $display(`"fired %0d label`", $time / 10); end
`define LEVEL(keyword, label, fires, condition) begin if (fires condition) label = 1; end
`define FLAG(label) logic label;
`define CLEAR(label) label = 0;
`define HAS_STARTED ($time > 0)
// In Icarus, two blocks of `always_comb` that call one function can wake each other for ever.
`define ALWAYS_COMB always @*
"""


def stimuli(random: Random, kind: Kind) -> list[Frame]:
    def word(width: int) -> str:
        value = random.choice([random.getrandbits(width)] * 4 + [0, 2**width - 1, random.getrandbits(2)])
        return f"{value:0{width}b}"

    def controls(frame: int) -> Frame:
        clocks = {name: word(4)[0] if kind.is_multiclock and frame > 0 else "0" for name in ("clk", "clk2")}
        return {**clocks, "rst": "01"[random.random() < 0.2], "rst_n": "10"[random.random() < 0.2]}

    return [controls(frame) | {port.name: word(port.width) for port in DATA} for frame in range(FRAMES)]


def bench(designs: list[Design], frames: list[Frame], kind: Kind) -> str:
    """In a frame, the clocks change first, then the data, and then each reset. One clock has its edge at the end."""
    shown = [f"{each.name}.{signal}" for each in designs for signal in each.watched + each.flags]
    lines = [
        "module bench;",
        "logic clk = 0, clk2 = 0, rst = 0, rst_n = 1;",
        *(f"{port.declaration()};" for port in DATA),
    ]
    lines += [f"top top({CONNECTIONS});", "task show;"]
    lines += [f'$display("signal %0d {name} %b", $time / 10, top.{name});' for name in shown]
    lines += ["endtask", "initial begin"]
    for frame in frames:
        clocks, data, resets = (
            " ".join(f"{name} = {len(frame[name])}'b{frame[name]};" for name in names)
            for names in (CONTROLS[:2], [port.name for port in DATA], CONTROLS[2:])
        )
        edge = "" if kind.is_multiclock else "clk = 1;"
        lines.append(f"{clocks} #1 {data} #1 {resets} #1 show; #1 {edge} #6;")
    return "\n".join([*lines, "$finish; end endmodule\n"])


def compare(seeds: range, kind: Kind, folder: Path, tally: Counter[str]) -> list[str]:
    """The designs of some seeds run side by side, on the inputs of the first."""
    designs = [design(seed, kind) for seed in seeds]
    frames = stimuli(Random(seeds[0]), kind)
    instances = "".join(f"{each.name} {each.name}({CONNECTIONS}, .y());\n" for each in designs)
    files = {name: text for each in designs for name, text in each.files.items()}
    files["top.sv"] = "".join(each.text for each in designs) + f"module top({PORTS});\n{instances}endmodule\n"
    files |= {"model.sv": FOR_MODEL, "simulator.sv": FOR_SIMULATOR, "bench.sv": bench(designs, frames, kind)}
    for name, text in files.items():
        (folder / name).write_text(text)
    try:
        log = (tools.verilator if kind.is_rich else tools.icarus)(folder, "simulator.sv", "top.sv", "bench.sv")
    except (RuntimeError, TimeoutExpired) as error:
        print(f"seed {seeds[0]} is left out: {error}", flush=True)
        tally["designs that the simulator fails on"] += len(designs)
        return []
    model = tools.evaluate(
        folder, files=["model.sv", "top.sv"], top="top", multiclock=kind.is_multiclock, frames=frames, fills=FILLS
    )
    tally["designs"] += len(designs)
    return list(differences(designs, log, model, tally))


def differences(designs: list[Design], log: str, model: Any, tally: Counter[str]) -> Iterator[str]:
    positions = {name: position for position, (name, _) in enumerate(model["signals"])}
    flags = {f"{each.name}.{flag}" for each in designs for flag in each.flags}
    open_signals = {f"{each.name}.{signal}" for each in designs for signal in each.open}
    fired = {(int(frame), label) for frame, label in re.findall(r"^fired (\d+) (\w+)", log, re.MULTILINE)}
    for frame, name, digits in re.findall(r"^signal (\d+) (\S+) (\w+)", log, re.MULTILINE):
        if name in flags:
            fired |= {(int(frame), name.rpartition(".")[2])} if digits == "1" else set()
            continue
        values = [run[int(frame)]["signals"][positions[name]] for run in model["runs"]]
        for digit, *ours in zip(digits, *values, strict=True):
            is_known = digit in "01"
            tally["known bits" if is_known else "open bits" if name in open_signals else "other bits"] += 1
            if set(ours) != {digit} if is_known else name in open_signals and len(set(ours)) == 1:
                yield f"{name} in frame {frame}: the simulator has {digits}, and the model {' '.join(values)}"
                break
    tally["firings"] += len(fired)
    for run in model["runs"]:
        in_model = {(at, re.findall(r"\w+_s\d+", name)[-1]) for at, frame in enumerate(run) for name in frame["fired"]}
        for at, label in sorted(in_model ^ fired):
            yield f"{label} in frame {at}: it fires only in the {'simulator' if (at, label) in fired else 'model'}"


def campaign(first_seed: int, designs: int, batch: int, *, is_rich: bool, keep: Path | None = None) -> Counter[str]:
    """One batch in three has several clocks."""
    tally: Counter[str] = Counter()
    for seed in range(first_seed, first_seed + designs, batch):
        kind = Kind(is_multiclock=seed // batch % 3 == 2, is_rich=is_rich)
        with tempfile.TemporaryDirectory() as folder:
            try:
                found = compare(range(seed, seed + batch), kind, Path(folder), tally)
            except (tools.Refused, RuntimeError, TimeoutExpired) as error:
                found = [str(error)]
            if found:
                tally["batches that differ"] += 1
                print(f"seed {seed}: {found[0]}", flush=True)
                if keep:
                    shutil.copytree(
                        folder, keep / str(seed), dirs_exist_ok=True, ignore=shutil.ignore_patterns("obj_dir")
                    )
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--designs", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0, help="that of the first design")
    parser.add_argument("--batch", type=int, default=10, help="how many designs run side by side")
    parser.add_argument(
        "--rich", action="store_true", help="more of SystemVerilog and no x, with Verilator as the judge"
    )
    parser.add_argument(
        "--keep", type=Path, default=tools.ROOT / "target/simulation", help="where differing batches go"
    )
    args = parser.parse_args()
    tally = campaign(args.seed, args.designs, args.batch, is_rich=args.rich, keep=args.keep)
    print(", ".join(f"{count} {what}" for what, count in tally.items()))
    sys.exit(tally["batches that differ"] > 0 or tally["designs"] == 0)


if __name__ == "__main__":
    main()
