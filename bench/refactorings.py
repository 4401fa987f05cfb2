"""Refactorings of real designs, each with a slip that might come with it. All are model-written."""

from dataclasses import dataclass, replace

from edits import IBEX_INCLUDES, PRIMITIVES, Design, Edit

WIDTHS = (32, 512)


@dataclass(frozen=True)
class Refactoring:
    what: str
    design: Design
    """In its flags, `{width}` is that of the data, `{quarter}` a fourth of that and `{log}` its logarithm."""
    edits: list[Edit]
    slip: Edit
    """It is made after the edits."""
    widths: tuple[int, ...] = WIDTHS


def parameters(*settings: str) -> tuple[str, ...]:
    return tuple(f"--param={setting}" for setting in settings)


def primitive(top: str, others: list[str], *settings: str) -> Design:
    flags = (*IBEX_INCLUDES, "--reset=rst_ni=0", *parameters(*settings))
    return Design(f"{PRIMITIVES}/{top}.sv", top, tuple(f"{PRIMITIVES}/{other}.sv" for other in others), flags)


def register(name: str) -> str:
    """A register's initial value and its block, in the layout of the ZipCPU projects."""
    return rf"initial (if \(OPT_INITIAL\) )?{name} = [^;]*;.*?// }}}}}}"


SKID_STATES = """
    enum logic [1:0] {EMPTY, ONE, TWO} state = EMPTY;
    always @(posedge i_clk)
        case (state)
            EMPTY: state <= !i_reset && i_valid ? ONE : EMPTY;
            ONE: state <= i_reset ? EMPTY : i_valid == i_ready ? ONE : i_valid ? TWO : EMPTY;
            default: state <= i_reset ? EMPTY : i_ready ? ONE : TWO;
        endcase
    always @* r_valid = state == TWO;
"""
BUS_STATES = """
    enum logic [2:0] {IDLE = 1, SETUP = 2, ACCESS = 4} phase = IDLE;
    always @(posedge S_AXI_ACLK)
        if (!S_AXI_ARESETN) phase <= IDLE;
        else if (phase[0]) phase <= axil_read_ready || axil_write_ready ? SETUP : IDLE;
        else phase <= phase[2] && M_APB_PREADY ? IDLE : ACCESS;
    always @* {M_APB_PSEL, M_APB_PENABLE} = {!phase[0], phase[2]};
    reg unused_select, unused_enable;
"""
GRAY_POINTER = """
    reg [LGFLEN:0] gray = 0;
    always @* for (int i = 0; i <= LGFLEN; i++) rd_addr[i] = ^(gray >> i);
    wire [LGFLEN:0] following = rd_addr + 1;
    always @(posedge i_clk) gray <= i_reset ? 0 : w_rd ? following ^ following >> 1 : gray;
"""
COUNTED_POINTERS = """
    always_ff @(posedge clk_i or negedge rst_ni)
        if (!rst_ni) {wptr_o, rptr_o, depth_o} <= '0;
        else if (clr_i) {wptr_o, rptr_o, depth_o} <= '0;
        else begin
            if (incr_wptr_i) wptr_o <= wptr_o == Depth - 1 ? 0 : wptr_o + 1;
            if (incr_rptr_i) rptr_o <= rptr_o == Depth - 1 ? 0 : rptr_o + 1;
            depth_o <= depth_o + incr_wptr_i - incr_rptr_i;
        end
    assign {full_o, empty_o, err_o} = {depth_o == Depth, depth_o == 0, 1'b0};
    endmodule
"""
EARLY_ADDEND = """
    reg [NA-1:0] addend;
    always @(posedge i_clk) addend <= o_busy ? (p_b[1] ? p_a : 0) : (i_b[0] ? i_a : 0);
    assign pwire = addend;
"""
STATES = ["trap", "fetch", "ld_rs1", "ld_rs2", "exec", "shift", "stmem", "ldmem"]

FIFO = Design("wb2axip/rtl/sfifo.v", "sfifo", flags=parameters("BW={width}"))
PRIMITIVE_FIFO = primitive("prim_fifo_sync", ["prim_util_pkg", "prim_fifo_sync"], "Width={width}", "Depth=5")
COUNTER = primitive("prim_count", ["prim_count_pkg"], "Width={width}", "EnableAlertTriggerSVA=0")

REFACTORINGS = [
    Refactoring(
        "two flags become a state machine",
        Design("wb2axip/rtl/skidbuffer.v", "skidbuffer", flags=parameters("DW={width}")),
        [(register("r_valid"), SKID_STATES), (register("ro_valid"), "assign o_valid = state != EMPTY;")],
        (r"i_ready \? ONE : TWO", "i_ready ? EMPTY : TWO"),
    ),
    Refactoring(
        "the bus phases become one-hot",
        Design(
            "wb2axip/rtl/axil2apb.v",
            "axil2apb",
            ("wb2axip/rtl/skidbuffer.v", "wb2axip/bench/formal/faxil_slave.v", "wb2axip/bench/formal/fapb_master.v"),
            parameters("C_AXI_DATA_WIDTH={width}"),
        ),
        [
            (r"initial M_APB_PSEL .*?initial M_APB_PENABLE = [^;]*;", BUS_STATES),
            *[(r"M_APB_PSEL <=", "unused_select <=")] * 5,
            *[(r"M_APB_PENABLE <=", "unused_enable <=")] * 4,
        ],
        (r"phase\[2\] && M_APB_PREADY", "M_APB_PREADY"),
    ),
    Refactoring(
        "the write pointer is computed from the fill",
        FIFO,
        [(register("wr_addr"), "always @* wr_addr = rd_addr + o_fill;")],
        (r"rd_addr \+ o_fill", "rd_addr + o_fill[LGFLEN-2:0]"),
    ),
    Refactoring(
        "the read pointer is in Gray code",
        FIFO,
        [(register("rd_addr"), GRAY_POINTER)],
        (r"gray <= i_reset \? 0 :", "gray <="),
    ),
    Refactoring(
        "five places get a counter for their wrap bits",
        replace(PRIMITIVE_FIFO, file=f"{PRIMITIVES}/prim_fifo_sync_cnt.sv"),
        [(r"localparam int unsigned WrapPtrW.*", COUNTED_POINTERS)],
        ("rptr_o == Depth - 1", "rptr_o == Depth"),
    ),
    Refactoring(
        "a subtraction moves behind its register",
        Design("zipcpu/rtl/peripherals/zipjiffies.v", "zipjiffies", flags=parameters("BW={width}")),
        [(r"till_wb <= [^;]*;", ""), (r"assign o_wb_data", r"always @* till_wb = new_when - r_counter; \g<0>")],
        ("new_when - r_counter", "new_when - r_counter - i_ce"),
    ),
    Refactoring(
        "the addend is chosen a cycle earlier",
        Design("zipcpu/rtl/core/slowmpy.v", "slowmpy", flags=parameters("LGNA={log}", "NA={width}")),
        [(r"assign pwire = [^;]*;", EARLY_ADDEND)],
        (r"\(p_b\[1\]", "(p_b[0]"),
    ),
    Refactoring(
        "two negations share one adder",
        Design("zipcpu/rtl/core/div.v", "div", flags=parameters("BW={width}", "LGBW={log}")),
        [
            (r"assign diff", r"wire [BW-1:0] negated = ~(r_busy ? r_divisor : o_quotient) + 1; \g<0>"),
            ("<= -r_divisor", "<= negated"),
            ("<= -o_quotient", "<= negated"),
        ],
        (r"o_quotient\) \+ 1", "o_quotient) + r_busy"),
    ),
    Refactoring(
        "counting up and down share one adder",
        replace(COUNTER, others=(*COUNTER.others, "ibex/vendor/lowrisc_ip/ip/prim_generic/rtl/prim_flop.sv")),
        [
            (
                r"assign ext_cnt = [^;]*;",
                "wire [Width:0] amount = decr_en ? ~{1'b0, step_i} : incr_en ? {1'b0, step_i} : '0;"
                "assign ext_cnt = cnt_q[k] + amount + decr_en;",
            )
        ],
        (r"amount \+ decr_en", "amount"),
    ),
    Refactoring(
        "the zero flag is computed from the count",
        Design("zipcpu/rtl/peripherals/ziptimer.v", "ziptimer", flags=parameters("BW={width}")),
        [
            (r"reg r_zero [^;]*;", "wire r_zero; reg unused_zero;"),
            *[("r_zero <=", "unused_zero <=")] * 4,
            ("assign wb_write", r"assign r_zero = r_value == 0; \g<0>"),
        ],
        ("r_zero = r_value == 0", "r_zero = r_value[VW-2:0] == 0"),
    ),
    Refactoring(
        "the winner's data is chosen by its index",
        primitive("prim_arbiter_ppc", ["prim_util_pkg", "prim_leading_one_ppc"], "DW={width}"),
        [(r"data_o = '0;.*?end end", "data_o = valid_o ? data_i[idx_o] : '0;")],
        (r"valid_o \? data_i", "ready_i ? data_i"),
    ),
    Refactoring(
        "the data is shifted, in the place of a pointer into it",
        primitive("prim_packer_fifo", [], "InW={width}", "OutW={quarter}"),
        [
            (r"data_q >> [^;]*;", "data_q;"),
            (r"\? wdata_i : data_q;", "? wdata_i : pull_data ? data_q >> OutW : data_q;"),
        ],
        (r"pull_data \? data_q >>", "rready_i ? data_q <<"),
    ),
    Refactoring(
        "the states become binary, and an adder is shared",
        Design("picorv32/picorv32.v", "picorv32", flags=("--reset=resetn=0",)),
        [
            *[(rf"(localparam cpu_state_{name} = )[^;]*", rf"\g<1>3'd{code}") for code, name in enumerate(STATES)],
            (r"reg \[7:0\] cpu_state;", "reg [2:0] cpu_state;"),
            (r"alu_add_sub = [^;]*;", "alu_add_sub = reg_op1 + (reg_op2 ^ {32{instr_sub}}) + instr_sub;"),
        ],
        (r"\+ instr_sub;", ";"),
        widths=(32,),
    ),
]
