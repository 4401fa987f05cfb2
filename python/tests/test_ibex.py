"""Modules of lowRISC's Ibex with their own concurrent assertions, as the package `pythondata-cpu-ibex` has them."""

from pathlib import Path

import pytest

import wordbmc

IBEX = Path(pytest.importorskip("pythondata_cpu_ibex").data_location)
PRIMITIVES = IBEX / "vendor/lowrisc_ip/ip/prim/rtl"
INCLUDES = [PRIMITIVES, IBEX / "vendor/lowrisc_ip/dv/sv/dv_utils"]
OPTIONS = {"resets": ["rst_ni=0"], "all": True}


def design(file, *others):
    return wordbmc.Verilog([*others, file], top=file.stem, includes=INCLUDES, defines={"FPV_ON": None})


@pytest.mark.parametrize(
    ("file", "others", "count"),
    [
        (PRIMITIVES / "prim_arbiter_fixed.sv", [], 13),
        (PRIMITIVES / "prim_arbiter_ppc.sv", [], 23),
        (PRIMITIVES / "prim_packer_fifo.sv", [], 2),
        (PRIMITIVES / "prim_fifo_sync.sv", [PRIMITIVES / "prim_util_pkg.sv", PRIMITIVES / "prim_fifo_sync_cnt.sv"], 5),
        (IBEX / "rtl/ibex_load_store_unit.sv", [IBEX / "rtl/ibex_pkg.sv"], 7),
    ],
    ids=lambda value: getattr(value, "stem", ""),
)
def test_a_module_is_proved_unedited(file, others, count):
    report = wordbmc.prove(design(file, *others), **OPTIONS)
    assert [found.status for found in report.properties] == ["proved"] * count


def test_the_arbiter_starves_no_request():
    report = wordbmc.live(design(PRIMITIVES / "prim_arbiter_ppc.sv"), **OPTIONS)
    assert [(found.name, found.status) for found in report.properties] == [("NoStarvation_A", "proved")]


def test_an_arbiter_that_forgets_whose_turn_it_is_fails(tmp_path):
    right = (PRIMITIVES / "prim_arbiter_ppc.sv").read_text()
    turn = "assign arb_req = (|masked_req) ? masked_req : req_i;"
    assert right.count(turn) == 1
    wrong = tmp_path / "prim_arbiter_ppc.sv"
    wrong.write_text(right.replace(turn, "assign arb_req = req_i;"))
    failures = {
        found.name: found for found in wordbmc.check(design(wrong), bound=4, **OPTIONS).properties if found.trace
    }
    assert (failures["RoundRobin_A"].began, failures["RoundRobin_A"].frame) == (1, 2)
    assert "idx_o > $past(idx_o)" in failures["RoundRobin_A"].text
    assert wordbmc.live(design(wrong), **OPTIONS).result == "fail"


def test_a_fifo_alone_can_be_overfilled():
    report = wordbmc.check(design(IBEX / "rtl/ibex_fetch_fifo.sv"), **OPTIONS)
    assert [(found.name, found.frame) for found in report.properties] == [
        ("IbexFetchFifoPushPopFull", 4),
        ("IbexFetchFifoPushFull", 4),
    ]


@pytest.mark.parametrize("single", [0, 1])
def test_the_multiplier_gives_the_product(root, single):
    check = root.parent / "shared/projects/multipliers/ibex_check.sv"
    if not check.exists():
        pytest.skip("there is no folder ../shared")
    files = [IBEX / "rtl/ibex_pkg.sv", IBEX / "rtl/ibex_multdiv_fast.sv", check]
    unit = wordbmc.Verilog(files, top="ibex_check", includes=INCLUDES, params={"SINGLE": single})
    assert wordbmc.prove(unit, resets=["rst_n=0"], properties=["right"]).result == "proved"
