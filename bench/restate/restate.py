#!/usr/bin/env python3
"""Prints a generated BTOR2 design restated at random. It fails in the same frames as the original."""

import argparse
from pathlib import Path
from random import Random

import netlist
import spellings
import verilog


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("seed", type=int, help="an even one copies a register; one in three goes through Yosys")
    args = parser.parse_args()
    rng = Random(args.seed)
    net = netlist.read(args.model.read_text(encoding="utf-8"))
    if args.seed % 2 == 0:
        spellings.copy_register(net, rng)
    spellings.respell(net, rng)
    takes_trip = args.seed % 3 == 0 and verilog.can_be_written(net)
    print(verilog.through_yosys(net) if takes_trip else netlist.write(net), end="")


if __name__ == "__main__":
    main()
