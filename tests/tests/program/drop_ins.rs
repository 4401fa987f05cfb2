use crate::{command, feed, run};
use std::fs;
use std::io::{BufRead, BufReader, Write};

const TWO: &str = "1 sort bitvec 1\n2 zero 1\n3 state 1\n4 init 1 3 2\n5 next 1 3 -3\n6 bad 3\n7 bad -3\n8 bad 2\n";

fn claims(flags: &str) -> Vec<String> {
    let checked = feed(command(&format!("btormc {flags}"), &[]), TWO);
    assert_eq!(checked.code, 0);
    checked.out.lines().filter(|line| line.starts_with(['b', 'u'])).map(String::from).collect()
}

#[test]
fn btormc_takes_its_flags() {
    assert_eq!(claims(""), ["b1"]);
    assert_eq!(claims("--stop-first 0 -kmax 3"), ["b1", "b0"]);
    assert_eq!(claims("--stop-first=0 -kmax=0"), ["b1"]);
    assert_eq!(claims("-kmin 1"), ["b0"]);
    assert_eq!(claims("--stop-first 0 --kind --simple-path"), ["b1", "b0", "unsat", "b2"]);
}

#[test]
fn btormc_is_silent_on_a_pass_and_exits_with_1_on_an_error() {
    let passed = run("btormc -kmax 4 fifo.btor2", &[]);
    assert_eq!((passed.code, &*passed.out), (0, ""));
    let log = run("btormc -v 1 -kmax 4 fifo.btor2", &[]).out;
    assert!(
        ["calling BMC on 2 properties", "at bound k = 4", "deleting model checker:"]
            .iter()
            .all(|part| log.contains(part))
    );
    let full = run("btormc --trace-gen-full fifo.btor2", &[]).out;
    assert!(full.contains("2 101 fifo.count#5") && feed(command("replay fifo.btor2 -", &[]), &full).code == 0);
    assert!(["btormc missing", "btormc --frob fifo.btor2"].iter().all(|line| run(line, &[]).code == 1));
}

#[test]
fn aigbmc_says_2_at_the_bound_and_1_with_a_witness() {
    assert_eq!(run("aigbmc 2 grant.aag", &[]).out, "u0\nu1\nu2\n2\nb0\n.\n");
    let failed = feed(command("aigbmc 5", &[]), "aag 3 1 2 1 0\n2\n4 2\n6 6 1\n4\n");
    assert_eq!((failed.code, &*failed.out), (0, "u0\n1\nb0\n01\n1\n0\n.\n"));
}

#[test]
fn btormc_takes_every_spelling() {
    for flags in ["--kmax 0", "-kmax=0", "--bound-max 0", "-bound-max=0", "--kmax 0 --checkall -no-kind"] {
        assert_eq!(claims(&format!("--no-stop-first {flags}")), ["b1"], "{flags}");
    }
    assert_eq!(claims("-stop-first=false -kind"), ["b1", "b0", "unsat", "b2"]);
    for flags in ["--no-trace-gen", "--trace-gen=0", "-trace-gen 0", "-kmin 5 -kmax 4"] {
        assert!(claims(flags).is_empty(), "{flags}");
    }
    assert_eq!(run("btormc --version", &[]).out.trim(), env!("CARGO_PKG_VERSION"));
}

#[test]
fn a_witness_is_printed_while_the_search_goes_on() {
    let endless = include_str!("../../endless.btor2").to_string() + "12 bad 6\n";
    // One input, which is the first property, and a counter of 64 latches.
    let (latches, gates) = (4..132, 132..);
    let mut counter = String::from("aag 257 1 64 0 192 2\n2\n");
    let carry = |bit: u32| if bit == 0 { 2 } else { gates.start + 6 * (bit - 1) };
    (0..64).for_each(|bit| counter += &format!("{} {}\n", latches.start + 2 * bit, carry(bit + 1) + 4));
    counter += &format!("2\n{}\n", carry(64));
    for bit in 0..64 {
        let latch = latches.start + 2 * bit;
        let before = carry(bit);
        let both = carry(bit + 1);
        counter += &format!("{both} {latch} {before}\n{} {} {}\n", both + 2, latch + 1, before + 1);
        counter += &format!("{} {} {}\n", both + 4, both + 1, both + 3);
    }
    for (line, model) in [("btormc --stop-first 0 -kmax 1000000000", endless), ("aigbmc 1000000000", counter)] {
        let mut child = command(line, &[]).spawn().unwrap();
        child.stdin.take().unwrap().write_all(model.as_bytes()).unwrap();
        assert!(BufReader::new(child.stdout.take().unwrap()).lines().any(|line| line.unwrap() == "."));
        assert!(child.try_wait().unwrap().is_none());
        child.kill().unwrap();
        child.wait().unwrap();
    }
}

#[test]
fn aigbmc_takes_no_property_and_several() {
    let none = feed(command("aigbmc -m 3", &[]), "aag 1 1 0 0 0\n2\n");
    assert!(none.code == 0 && none.out.is_empty() && none.err.contains("nothing was checked"));
    let both = feed(command("aigbmc -n 3", &[]), "aag 3 1 2 0 0 2\n2\n4 2\n6 4\n6\n4\n");
    assert_eq!(both.out, "u0\n1\nb1\n.\n1\nb0\n.\n");
}

#[test]
fn btorsim_names_the_assertions_that_a_witness_breaks() {
    let folder = tempfile::tempdir().unwrap();
    let [model, info, witness, vcd] = ["model", "info", "witness", "vcd"].map(|name| folder.path().join(name));
    fs::write(&model, "1 sort bitvec 1\n2 input 1 clk\n3 input 1 go\n4 not 1 3\n5 zero 1\n6 bad 3\n").unwrap();
    fs::write(&info, "name chip\nposedge 2\nbad 4 keeps_going\nbad 5 holds\n").unwrap();
    let simulate = |text: &str| {
        fs::write(&witness, text).unwrap();
        run("btorsim -c --vcd {} --hierarchical-symbols --info {} {} {}", &[&vcd, &info, &model, &witness])
    };
    let broken = simulate("sat\nb0\n@0\n1 1\n@1\n1 0\n.\n");
    assert_eq!((broken.code, &*broken.out), (0, "[btorsim] Assert failed in test: keeps_going (step 1)\n"));
    assert!(["module chip", "\n#5\n"].iter().all(|part| fs::read_to_string(&vcd).unwrap().contains(part)));
    assert_eq!(simulate("sat\nb0\n@0\n1 0\n.\n").code, 1);
    assert_eq!(run("btorsim --frob", &[]).code, 1);
}

/// A counter from 0, whose property fails where it is 2. Its input has to be 1.
const PASSES_TWO: &str = "1 sort bitvec 1\n2 sort bitvec 3\n3 zero 2\n4 state 2 age\n5 init 2 4 3\n6 inc 2 4\n7 next 2 4 6\n\
                          8 input 1 fine\n9 constraint 8\n10 constd 2 2\n11 eq 1 4 10\n12 bad 11\n";

#[test]
fn a_witness_may_go_on_after_its_failure_and_btorsim_prints_it() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("model");
    fs::write(&model, PASSES_TWO).unwrap();
    let witness = "sat\nb0\n@0\n0 1\n@1\n0 1\n@2\n0 1\n@3\n0 0\n.\n";
    let simulate = |line: &str, witness: &str| feed(command(line, &[&model]), witness);
    assert_eq!(simulate("replay {} -", witness).out, "b0 fails in frame 2\n");
    let checked = simulate("btorsim -c {} -", witness);
    assert_eq!((checked.code, &*checked.out), (0, ""));
    let trace = "#0\n@0\n0 1 fine@0\n@1\n0 1 fine@1\n@2\n0 1 fine@2\n@3\n0 0 fine@3\n.\n";
    assert_eq!(simulate("btorsim {} -", witness).out, trace);
    assert!(simulate("btorsim --states {} -", witness).out.contains("#3\n0 011 age#3\n"));
    let broken_before = witness.replace("@1\n0 1", "@1\n0 0");
    assert_eq!(["replay {} -", "btorsim -c {} -"].map(|line| simulate(line, &broken_before).code), [1, 1]);
}

#[test]
fn the_properties_of_one_witness_may_fail_in_different_frames() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("model");
    fs::write(&model, "aag 1 1 0 0 0 2\n2\n2\n3\n").unwrap();
    let replayed = feed(command("replay {} -", &[&model]), "1\nb0b1\n\n1\n0\n0\n.\n");
    assert_eq!((replayed.code, &*replayed.out), (0, "b0 fails in frame 0\nb1 fails in frame 1\n"));
}

#[test]
fn btormc_proves_only_from_its_first_frame() {
    let once = PASSES_TWO.replace("7 next 2 4 6\n", "") + "20 redand 1 4\n21 ite 2 20 4 6\n22 next 2 4 21\n";
    let answer = |flags: &str| feed(command(&format!("btormc --kind {flags}"), &[]), &once).out;
    assert_eq!(answer("-kmin 3 -kmax 12"), "unsat\nb0\n");
    assert!(answer("-kmin 2 -kmax 12").starts_with("sat\nb0\n"));
}

#[test]
fn ric3_has_its_result_line_and_its_exit_codes() {
    let late = "aag 2 0 2 0 0 1\n2 1\n4 2\n4\n";
    let safe = PASSES_TWO.replace("12 bad 11", "12 bad -8");
    for (flags, model, code, start) in [
        ("--rseed 1", late, 10, "RESULT: SAT\n"),
        ("-e bmc --end 1", late, 30, "RESULT: UNKNOWN\n"),
        ("", "aag 0 0 0 0 0 1\n0\n", 20, "RESULT: UNSAT\n"),
        ("--witness", PASSES_TWO, 10, "RESULT: SAT\nSAT\nsat\nb0\n"),
        ("-e bmc --end 1 --witness", PASSES_TWO, 30, "RESULT: UNKNOWN\nUNKNOWN\n"),
        ("--witness", &safe, 20, "RESULT: UNSAT\nUNSAT\n"),
        ("--witness", &safe.replace("constraint 8", "constraint 8\n30 constraint -8"), 1, ""),
    ] {
        let answer = feed(command(&format!("ric3 {flags} -"), &[]), model);
        assert!(answer.code == code && answer.out.starts_with(start), "{flags}: {}{}", answer.out, answer.err);
    }
}
