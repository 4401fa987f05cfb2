#!/usr/bin/env python3
"""Draws the plots of the manual from a results file. Needs matplotlib."""

import argparse
from collections.abc import Callable
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

import cases
import results

COLOURS = {
    "portfolio": "black",
    "mcsat": "tab:blue",
    "bitblast": "tab:cyan",
    "abc": "tab:olive",
    "ric3": "tab:orange",
    "bitwuzla": "tab:green",
    "yices": "tab:purple",
    "yices-mcsat": "tab:red",
}


def cactus(table: results.Table) -> Figure:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for name in (name for name in COLOURS if name in table):
        times = sorted(r.wall for r in table[name].values() if r.status == "ok")
        axes.plot(
            range(1, len(times) + 1), times, color=COLOURS[name], label=f"{name} ({len(times)}/{len(table[name])})"
        )
    axes.set(xlabel="models finished", ylabel="seconds for each", yscale="log")
    axes.legend(loc="lower right", ncols=2, fontsize="small")
    return figure


def growth(table: results.Table, label: str, position: Callable[[int, int], int | None]) -> Figure:
    """One panel for each wide design. `position` places a case by its width and bound, or leaves it out."""
    figure = Figure(figsize=(10, 4.6), layout="constrained")
    *panels, spare = figure.subplots(2, 4, sharey=True).flat
    for axes, design in zip(panels, cases.BUG_FRAMES, strict=True):
        for name in (name for name in COLOURS if name in table):
            mine = [r for r in table[name].values() if r.case.startswith(design)]
            placed = {x: r for r in mine if (x := position(*map(int, r.case.split("-")[1:]))) is not None}
            if not placed:
                continue
            done = sorted((x, r.wall) for x, r in placed.items() if r.status == "ok")
            axes.plot([x for x, _ in done], [y for _, y in done], "o-", markersize=3, color=COLOURS[name], label=name)
            stopped = {x: r.limit for x, r in placed.items() if r.status != "ok"}
            axes.plot(list(stopped), list(stopped.values()), "x", color=COLOURS[name])
            axes.set(title=design, xlabel=label, xscale="log", yscale="log")
            axes.set_xticks(sorted(placed), [str(x) for x in sorted(placed)])
            axes.minorticks_off()
    spare.axis("off")
    spare.legend(*panels[0].get_legend_handles_labels(), loc="center", title="x: stopped")
    figure.supylabel("seconds")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--results", type=Path, default=cases.ROOT / "bench/out/results.jsonl")
    parser.add_argument("--folder", type=Path, default=cases.ROOT / "docs/plots")
    args = parser.parse_args()
    matplotlib.rcParams["svg.fonttype"] = "none"
    matplotlib.rcParams["svg.hashsalt"] = "wordbmc"
    real, wide = (results.load(args.results, groups) for groups in [["words", "arrays"], ["wide", "wide-depth"]])
    figures = {"cactus": cactus(real)} if real else {}
    if wide:
        figures["width"] = growth(wide, "bits (to frame 50)", lambda width, bound: width if bound == 50 else None)
        figures["depth"] = growth(wide, "frames (1,024 bits)", lambda width, bound: bound if width == 1024 else None)
    for name, figure in figures.items():
        # A results file may hold only some of the sets.
        if any(axes.lines for axes in figure.axes):
            figure.savefig(args.folder / f"{name}.svg", metadata={"Date": None})


if __name__ == "__main__":
    main()
