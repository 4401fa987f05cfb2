use crate::{command, feed, run};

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
    assert!(
        ["btormc missing", "btormc --frob fifo.btor2", "btormc --kind -kmin 2 fifo.btor2"].iter().all(|line| run(
            line,
            &[]
        )
        .code
            == 1)
    );
}

#[test]
fn aigbmc_says_2_at_the_bound_and_1_with_a_witness() {
    assert_eq!(run("aigbmc 2 grant.aag", &[]).out, "u0\nu1\nu2\n2\nb0\n.\n");
    let failed = feed(command("aigbmc 5", &[]), "aag 3 1 2 1 0\n2\n4 2\n6 6 1\n4\n");
    assert_eq!((failed.code, &*failed.out), (0, "u0\n1\nb0\n01\n1\n0\n.\n"));
}
