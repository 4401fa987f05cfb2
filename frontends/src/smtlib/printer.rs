//! Writes rewritten terms as SMT-LIB, one definition each. Every word is a bit-vector, even one of 1 bit.

use super::constant_arrays::ConstantArrays;
use super::sorts::Type;
use std::io::{self, Write};
use wordbmc_terms::{Op, Term, TermMap, Terms};

#[derive(Default)]
pub struct Printer {
    written: TermMap<()>,
    constant_arrays: ConstantArrays,
}

pub(super) fn name(terms: &Terms, term: Term) -> String {
    match terms.as_const(term) {
        Some(value) => format!("(_ bv{value} {})", value.width()),
        None => format!("t{}", term.index()),
    }
}

impl Printer {
    /// Defines what a 1-bit term needs, and returns the formula that it holds. No scope may be open.
    pub fn formula(&mut self, terms: &Terms, root: Term, out: &mut dyn Write) -> io::Result<String> {
        for term in terms.cone(&[root], |term| self.written.contains(term) || terms.as_const(term).is_some()) {
            let head = format!("{} () {}", name(terms, term), Type::of(&terms.sort(term)));
            match terms.op(term) {
                None | Some(Op::Fill(_)) => writeln!(out, "(declare-fun {head})")?,
                Some(op) => writeln!(out, "(define-fun {head} {})", body(terms, op, term))?,
            }
            self.constant_arrays.note(terms, term);
            self.written.insert(term, ());
        }
        self.constant_arrays.write_axioms(out)?;
        Ok(format!("(= {} #b1)", name(terms, root)))
    }
}

fn body(terms: &Terms, op: Op, term: Term) -> String {
    let args: Vec<String> = terms.args(term).iter().map(|&arg| name(terms, arg)).collect();
    let all = args.join(" ");
    let function = match op {
        Op::Eq => return format!("(ite (= {all}) #b1 #b0)"),
        Op::Ult => return format!("(ite (bvult {all}) #b1 #b0)"),
        Op::Ite => return format!("(ite (= {} #b1) {} {})", args[0], args[1], args[2]),
        Op::Redxor => {
            let bits = (0..terms.width(terms.args(term)[0])).map(|bit| format!(" ((_ extract {bit} {bit}) {all})"));
            return format!("(bvxor #b0{})", bits.collect::<String>());
        }
        Op::Slice(high, low) => format!("(_ extract {high} {low})"),
        Op::Sext(by) => format!("(_ sign_extend {by})"),
        Op::Sll => "bvshl".into(),
        Op::Srl => "bvlshr".into(),
        Op::Sra => "bvashr".into(),
        Op::Concat => "concat".into(),
        Op::Read => "select".into(),
        Op::Write => "store".into(),
        _ => format!("bv{}", op.name()),
    };
    format!("({function} {all})")
}
