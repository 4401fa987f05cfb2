#!/usr/bin/env python3
"""Compares the model of a design that has one clock with Verilator, on random inputs. Exits with 1 after a difference.

Every signal that both have under one name is compared, in every cycle. What is unknown is 0 in both.
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path
from random import Random

from vcdvcd import VCDVCD

import tools
from tools import Frame

PERIOD = 10


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("-f", dest="lists", action="append", default=[], type=Path)
    parser.add_argument("-I", dest="includes", action="append", default=[], type=Path)
    parser.add_argument("-D", dest="defines", action="append", default=[])
    parser.add_argument("--top", required=True)
    parser.add_argument("--clock", required=True)
    parser.add_argument("--reset", required=True, metavar="NAME=BIT", help="active at first, and rarely later")
    parser.add_argument("--among", action="append", default=[], metavar="NAME=BITS,...", help="a `?` is any bit")
    parser.add_argument("--cycles", type=int, default=1000)
    return parser.parse_args()


def stimuli(ports: dict[str, int], args: argparse.Namespace) -> list[Frame]:
    random = Random(0)
    reset, active = args.reset.split("=")
    choices = {name: patterns.split(",") for name, patterns in (setting.split("=") for setting in args.among)}

    def word(name: str) -> str:
        pattern = random.choice(choices.get(name, ["?"]))
        return re.sub(r"\?", lambda _: random.choice("01"), pattern.rjust(ports[name], pattern[0]))

    def controls(cycle: int) -> Frame:
        return {args.clock: "0", reset: active if cycle < 2 or random.random() < 0.01 else "10"[int(active)]}

    return [{name: word(name) for name in ports} | controls(cycle) for cycle in range(args.cycles)]


def bench(ports: dict[str, int], frames: list[Frame], args: argparse.Namespace) -> str:
    """The reset is inactive at first, so that it comes as an edge."""
    reset, active = args.reset.split("=")
    lines = ["module bench;", *(f"logic [{width - 1}:0] {name};" for name, width in ports.items())]
    lines.append(f"logic [{sum(ports.values()) - 1}:0] frames [{len(frames)}];")
    lines.append(f"{args.top} top({', '.join(f'.{name}({name})' for name in ports)});")
    lines.append(
        f'initial begin $readmemb("frames.txt", frames); $dumpfile("bench.vcd"); $dumpvars; {reset} = !{active};'
    )
    lines.append(f"foreach (frames[at]) begin #1 {{{', '.join(ports)}}} = frames[at]; #4 {args.clock} = 1; #5; end")
    return "\n".join([*lines, "$finish; end endmodule\n"])


def main() -> None:
    args = arguments()
    files, lists, includes = (
        [str(path.resolve()) for path in paths] for paths in (args.files, args.lists, args.includes)
    )
    design = {"files": files, "lists": lists, "includes": includes, "defines": args.defines, "top": args.top}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ports = dict(tools.evaluate(folder, **design)["ports"])
        frames = stimuli(ports, args)
        model = tools.evaluate(folder, **design, frames=frames, fills=["zeros"])
        (folder / "frames.txt").write_text("".join("".join(frame.values()) + "\n" for frame in frames))
        (folder / "bench.sv").write_text(bench(ports, frames, args))
        flags = [*(f"-I{path}" for path in includes), *(f"-D{define}" for define in args.defines)]
        flags += ["--trace", "--trace-max-width", "4096", "--trace-underscore", "--no-assert", "--timescale", "1ps/1ps"]
        flags += ["--timescale-override", "1ps/1ps", *(word for path in lists for word in ("-f", path))]
        tools.verilator(folder, *flags, *files, "bench.sv")
        waveform = VCDVCD(str(folder / "bench.vcd"))
    simulated = {re.sub(r"^.*?bench\.top\.|\[-?\d+:-?\d+\]$", "", name): waveform[name] for name in waveform.signals}
    shared = [(at, name) for at, (name, _) in enumerate(model["signals"]) if name in simulated]
    differing, changing = {}, 0
    for at, name in shared:
        ours = [int(frame["signals"][at], 2) for frame in model["runs"][0]]
        theirs = [int(simulated[name][cycle * PERIOD + 3], 2) for cycle in range(args.cycles)]
        changing += len(set(theirs)) > 1
        if ours != theirs:
            differing[name] = next(cycle for cycle in range(args.cycles) if ours[cycle] != theirs[cycle])
    for name, cycle in sorted(differing.items(), key=lambda entry: entry[1])[:20]:
        print(f"{name} differs in cycle {cycle}")
    print(f"{len(shared)} of {len(model['signals'])} signals compared, {changing} change, {len(differing)} differ")
    sys.exit(bool(differing) or not changing)


if __name__ == "__main__":
    main()
