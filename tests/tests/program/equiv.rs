//! `wordbmc equiv` on designs in Verilog.

use crate::verilog::{has_slang, run_in};
use crate::{Run, frames, run};

const QUEUES: &str = "equiv equiv/old.sv --with equiv/new.sv --reset rst_n=0";

/// Compares two texts of the module `m`, each of which starts after its name.
fn compare(old: &str, new: &str, flags: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (file, text) in [("old.sv", old), ("new.sv", new)] {
        std::fs::write(folder.path().join(file), format!("module m{text}\nendmodule\n")).unwrap();
    }
    run_in(folder.path(), &format!("equiv old.sv --with new.sv --top m {flags}"))
}

/// `proved`, or each output's first frame of difference.
fn verdict(old: &str, new: &str, flags: &str) -> String {
    let report = compare(old, new, &format!("--all --shortest -q --json - {flags}")).json();
    if report["result"] == "fail" { frames(&report) } else { report["result"].as_str().unwrap().into() }
}

#[test]
fn a_queue_with_other_pointers_is_proved_at_any_width_and_depth() {
    for flags in ["", "--param WIDTH=512", "--param DEPTH=11 --self-check"].into_iter().filter(|_| has_slang()) {
        let proof = run(&format!("{QUEUES} {flags}"), &[]);
        assert!(proof.code == 0 && proof.out.contains("3 proved"), "{}{}", proof.out, proof.err);
    }
}

#[test]
fn a_failure_names_the_first_signal_that_differs() {
    if !has_slang() {
        return;
    }
    let old = "(input clk, input [7:0] a, output reg [7:0] y = 0); reg [7:0] sum = 0;
        always @(posedge clk) begin sum <= sum + a; y <= sum; end";
    let failure = compare(old, &old.replace("sum + a", "sum + a + (a == 7)"), "--shortest");
    assert_eq!(failure.code, 1);
    assert!(failure.out.contains("the first signal to differ is sum in frame 1: old 7, new 8"), "{}", failure.out);
    assert_eq!(run(&format!("{QUEUES} --with-param SLIP=1 -k 10"), &[]).code, 1);
}

#[test]
fn registers_of_one_name_start_equal_unless_the_new_one_has_lost_its_value() {
    if !has_slang() {
        return;
    }
    let free = "(input clk, output y); reg r; always @(posedge clk) r <= !r; assign y = r;";
    let zero = free.replace("reg r;", "reg r = 0;");
    assert_eq!(verdict(free, free, ""), "proved");
    assert_eq!(verdict(free, &zero, ""), "proved");
    assert_eq!(verdict(&zero, free, ""), "0");
    assert_eq!(verdict(&zero, &zero.replace("= 0", "= 1"), ""), "0");
    assert_eq!(verdict(free, "(input clk, output y); reg q; always @(posedge clk) q <= !q; assign y = q;", ""), "0");
    let memory = "(input clk, input [5:0] at, input [7:0] a, output [7:0] y); reg [7:0] cells [64];
        always @(posedge clk) cells[a[5:0]] <= a; assign y = cells[at];";
    assert_eq!(verdict(memory, memory, ""), "proved");
}

#[test]
fn assumptions_hold_and_assertions_are_left_out() {
    if !has_slang() {
        return;
    }
    let old = "(input [3:0] a, output y); assign y = a > 3; always_comb assert (a == 0);";
    let new = "(input [3:0] a, output y); assign y = a[2];";
    assert_eq!(verdict(old, new, ""), "0");
    assert_eq!(verdict(&format!("{old} always_comb assume (a < 8);"), new, ""), "proved");
    assert_eq!(verdict(old, &format!("{new} always_comb assume (a < 8);"), ""), "proved");
    assert_eq!(verdict(old, &format!("{new} always_comb assume (0);"), ""), "overconstrained");
}

#[test]
fn an_unknown_value_equals_itself_and_no_known_one() {
    if !has_slang() {
        return;
    }
    let open = "(input s, input [3:0] a, output [3:0] y); assign y = s ? a : 'x;";
    assert_eq!(verdict(open, &open.replace("assign", "\n\nassign"), ""), "proved");
    assert_eq!(verdict(&open.replace("'x", "0"), open, ""), "0");
}

#[test]
fn a_black_box_answers_alike_and_has_to_be_asked_alike() {
    if !has_slang() {
        return;
    }
    let old = "(input [3:0] a, output [3:0] y); inner unit(.p(a + a), .q(y));
        endmodule module inner(input [3:0] p, output [3:0] q); assign q = 0;";
    assert_eq!(verdict(old, &old.replace("a + a", "a << 1"), "--blackbox inner"), "proved");
    assert_eq!(verdict(old, &old.replace("a + a", "a"), ""), "proved");
    assert!(verdict(old, &old.replace("a + a", "a"), "--blackbox inner").contains('0'));
}

#[test]
fn several_clocks_are_compared_edge_by_edge() {
    if !has_slang() {
        return;
    }
    let old = "(input c, input d, input a, output reg y = 0); reg r = 0;
        always @(posedge c) r <= a; always @(posedge d) y <= r;";
    assert_eq!(verdict(old, &old.replace("r <= a", "r <= !(!a)"), "--multiclock"), "proved");
    assert_ne!(verdict(old, &old.replace("posedge d", "negedge d"), "--multiclock"), "proved");
}

#[test]
fn ports_that_do_not_match_are_named() {
    if !has_slang() {
        return;
    }
    let old = "(input clk, input [3:0] a, output reg [3:0] y); always @(posedge clk) y <= a;";
    let changes = [
        ("reg [3:0] y);", "reg [3:0] y, output z);", "only the new version has the output `z`"),
        ("reg [3:0] y", "reg [4:0] y", "the output `y` is"),
        ("[3:0] a", "[2:0] a", "the input `a` is"),
        ("y); always @(posedge clk) y <= a", "y, input b); always @(posedge clk) y <= a + b", "has the input `b`"),
        ("posedge", "negedge", "the old version runs on"),
    ];
    for (before, after, cause) in changes {
        let refusal = compare(old, &old.replace(before, after), "");
        assert!(refusal.code == 2 && refusal.err.contains(cause), "{}", refusal.err);
    }
    assert_eq!(verdict(old, &old.replace("y);", "y, input unread);"), ""), "proved");
    assert!(compare("(input a);", "(input a);", "").err.contains("no output"));
}

#[test]
fn a_cut_signal_has_its_own_value_in_each_version() {
    if !has_slang() {
        return;
    }
    let old = "(input [7:0] a, output [7:0] y); wire [7:0] inner = a + 1; assign y = ~inner;";
    assert_eq!(verdict(old, &old.replace("a + 1", "a + 2"), "--cut inner"), "0");
}
