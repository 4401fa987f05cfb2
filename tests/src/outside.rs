//! The judge of wide designs: Z3, on the script from [`smtlib`](crate::smtlib).

use crate::exhaustive::Truth;
use crate::netlist::Netlist;
use crate::smtlib;
use std::io::Write;
use std::process::{Command, Stdio};

pub fn is_installed() -> bool {
    Command::new("z3").arg("--version").output().is_ok()
}

/// `None` if Z3 does not finish in two seconds.
pub fn judge(net: &Netlist, bound: usize) -> Option<Truth> {
    let mut z3 = Command::new("z3").args(["-in", "-T:2"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let written = z3.stdin.take().unwrap().write_all(smtlib::script(net, bound).as_bytes());
    let output = String::from_utf8(z3.wait_with_output().unwrap().stdout).unwrap();
    assert!(!output.contains("(error"), "Z3 refuses the script: {output}");
    written.ok().and(smtlib::truth(net, bound, &output))
}
