"""Multipliers that are checked against `*`, each with faults to plant. The faults are model-written."""

from dataclasses import dataclass, replace
from pathlib import Path

import cases
from edits import IBEX_INCLUDES, Design, Edit

FAULTS = ["wrong sign", "dropped carry", "swapped half"]


@dataclass(frozen=True)
class Multiplier:
    name: str
    design: Design
    faults: list[Edit]
    """In the order of `FAULTS`."""


def example(top: str, faults: list[Edit]) -> Multiplier:
    return Multiplier(f"`{top}`", Design(str(cases.ROOT / f"examples/multipliers/{top}.sv"), top), faults)


def multipliers(data: Path) -> list[Multiplier]:
    checks = data / "projects/multipliers"
    pico = Design("picorv32/picorv32.v", "pico_check", (f"{checks}/pico_check.sv",), ("--reset=rst_n=0",))
    ibex = Design(
        "ibex/rtl/ibex_multdiv_fast.sv",
        "ibex_check",
        ("ibex/rtl/ibex_pkg.sv", f"{checks}/ibex_check.sv"),
        ("--reset=rst_n=0", "--property=right", *IBEX_INCLUDES),
    )
    # PicoRV32 has one `*`. So the carry is dropped from a sum of two products, and only if the low halves overflow.
    halves = "low = $signed(rs1_q) * $signed({1'b0, rs2_q[15:0]}), high = $signed(rs1_q) * $signed(rs2_q[32:16]) << 16"
    carryless = (
        f"begin automatic logic signed [63:0] {halves}; rd <= {{low[63:32] + high[63:32], 32'(low + high)}}; end"
    )
    return [
        Multiplier(
            "PicoRV32",
            pico,
            [
                (r"\$signed\(pcpi_rs2\);(\s+else\s+rs2 <= \$unsigned\(pcpi_rs2\);\s+active)", r"pcpi_rs2;\1"),
                (r"rd <= \$signed[^;]*;", carryless),
                ("rs2_q <= rs2;", "rs2_q <= {rs2[32], rs2[15:0], rs2[31:16]};"),
            ],
        ),
        Multiplier(
            "Ibex, three multipliers",
            replace(ibex, flags=(*ibex.flags, "--param=SINGLE=1")),
            [
                ("mult2_sign_b = sign_b", "mult2_sign_b = 0"),
                (r"(accum\[17:0\] = imd_val_q_i\[0\]\[33:16\])", r"\1 & 18'h2ffff"),
                (r"(mult2_op_a = op_a_i\[`OP_)L", r"\1H"),
            ],
        ),
        Multiplier(
            "Ibex, one multiplier",
            ibex,
            [
                (r"(AHBH: begin.*?sign_a = )[^;]*", r"\g<1>0"),
                (r"(accum\[17: 0\] = imd_val_q_i\[0\]\[33:16\])", r"\1 & 18'h2ffff"),
                (r"(AHBL: begin.*?mult_op_b = op_b_i\[`OP_)L", r"\1H"),
            ],
        ),
        example(
            "offset_binary",
            [
                (r"b\[W-1\] \^ is_signed", "b[W-1]"),
                (r"\+ middle", "+ middle[W-1:0]"),
                (r"low <= x\[H-1:0\]", "low <= x[W-1:H]"),
            ],
        ),
        example(
            "accumulate",
            [(r"\{y\[W-1\], y", "{1'b0, y"), (r"\+ negate;", ";"), (r"\{1'b0, y\[H-1:0\]", "{1'b0, y[W-1:H]")],
        ),
        example(
            "iterative",
            [
                ("is_last && is_signed", "is_signed"),
                (r"high <= sum\[W\+STEP:STEP\]", "high <= $signed(sum[W+STEP-1:STEP])"),
                ("low <= b;", "low <= {b[W/2-1:0], b[W-1:W/2]};"),
            ],
        ),
    ]
