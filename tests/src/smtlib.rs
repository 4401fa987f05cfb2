//! A design as an SMT-LIB script, by the plainest unrolling. Every word is a bit-vector.

use crate::exhaustive::Truth;
use crate::netlist::{Id, Netlist, Node, Sort};

fn sort_text(Sort { index, width }: Sort) -> String {
    if index == 0 { format!("(_ BitVec {width})") } else { format!("(Array (_ BitVec {index}) (_ BitVec {width}))") }
}

fn operator(op: &str, args: &[String], numbers: &[u32], w: u32) -> String {
    let a = &args[0];
    let b = &args[args.len() - 1];
    let all = args.join(" ");
    let bit = |formula: String| format!("(ite {formula} #b1 #b0)");
    match op {
        "inc" => format!("(bvadd {a} (_ bv1 {w}))"),
        "dec" => format!("(bvsub {a} (_ bv1 {w}))"),
        "redand" => bit(format!("(= (bvnot {a}) (_ bv0 {w}))")),
        "redor" => bit(format!("(distinct {a} (_ bv0 {w}))")),
        "redxor" => (0..w).fold("#b0".into(), |rest, at| format!("(bvxor {rest} ((_ extract {at} {at}) {a}))")),
        "iff" => format!("(bvxnor {all})"),
        "implies" => format!("(bvor (bvnot {a}) {b})"),
        "rol" | "ror" => {
            let (there, back) = if op == "rol" { ("bvshl", "bvlshr") } else { ("bvlshr", "bvshl") };
            format!(
                "(let ((by (bvurem {b} (_ bv{w} {w})))) (bvor ({there} {a} by) ({back} {a} (bvsub (_ bv{w} {w}) by))))"
            )
        }
        "sll" => format!("(bvshl {all})"),
        "srl" => format!("(bvlshr {all})"),
        "sra" => format!("(bvashr {all})"),
        "eq" => bit(format!("(= {all})")),
        "neq" => bit(format!("(distinct {all})")),
        "ugt" | "ult" | "sgt" | "slt" => bit(format!("(bv{op} {all})")),
        "ugte" | "ulte" | "sgte" | "slte" => bit(format!("(bv{}e {all})", &op[..2])),
        "udivo" => "#b0".into(),
        "sdivo" => bit(format!("(and (= (bvnot {b}) (_ bv0 {w})) (= {a} (bvneg {a})) (distinct {a} (_ bv0 {w})))")),
        "uaddo" | "saddo" | "usubo" | "ssubo" | "umulo" | "smulo" => {
            let extend = if op.starts_with('u') { "zero_extend" } else { "sign_extend" };
            let plain = &op[1..4];
            let wide = |text: &str| format!("((_ {extend} {w}) {text})");
            bit(format!("(distinct (bv{plain} {} {}) {})", wide(a), wide(b), wide(&format!("(bv{plain} {all})"))))
        }
        "slice" => format!("((_ extract {} {}) {a})", numbers[0], numbers[1]),
        "uext" => format!("((_ zero_extend {}) {a})", numbers[0]),
        "sext" => format!("((_ sign_extend {}) {a})", numbers[0]),
        "ite" => format!("(ite (= {a} #b1) {} {b})", args[1]),
        "concat" => format!("(concat {all})"),
        "read" => format!("(select {all})"),
        "write" => format!("(store {all})"),
        _ => format!("(bv{op} {all})"),
    }
}

/// In each frame it asks whether there is a path, and then whether each property can be bad.
pub fn script(net: &Netlist, bound: usize) -> String {
    let (name, mut lines) = (|id: Id, frame: usize| format!("n{id}@{frame}"), Vec::new());
    for frame in 0..=bound {
        for id in net.cone() {
            let (sort, node) = &net.nodes[id];
            let value = match node {
                Node::Constant(word) => Some(format!("#b{}", word.digits())),
                Node::State { init: Some(init), .. } if frame == 0 && net.sort(*init) != *sort => {
                    Some(format!("((as const {}) {})", sort_text(*sort), name(*init, 0)))
                }
                Node::State { init, .. } if frame == 0 => init.map(|init| name(init, 0)),
                Node::State { next, .. } => next.map(|next| name(next, frame - 1)),
                Node::Input => None,
                Node::Operator { op, args, numbers } => {
                    let names: Vec<String> = args.iter().map(|&arg| name(arg, frame)).collect();
                    Some(operator(op, &names, numbers, net.sort(args[0]).width))
                }
            };
            let head = format!("{} () {}", name(id, frame), sort_text(*sort));
            lines.push(
                value.map_or_else(|| format!("(declare-fun {head})"), |value| format!("(define-fun {head} {value})")),
            );
        }
        lines.extend(net.constraints.iter().map(|&id| format!("(assert (= {} #b1))", name(id, frame))));
        lines.push("(check-sat)".into());
        lines.extend(
            net.bads.iter().map(|&id| format!("(push 1) (assert (= {} #b1)) (check-sat) (pop 1)", name(id, frame))),
        );
    }
    lines.join("\n") + "\n"
}

/// What a solver's answers to the script say, if it gave them all.
pub fn truth(net: &Netlist, bound: usize, output: &str) -> Option<Truth> {
    let answer = |line| ["unsat", "sat"].iter().position(|&word| word == line).map(|at| at == 1);
    let answers: Vec<bool> = output.lines().map(answer).collect::<Option<_>>()?;
    let frames: Vec<&[bool]> = answers.chunks_exact(net.bads.len() + 1).collect();
    (frames.len() == bound + 1).then(|| Truth {
        failures: (1..=net.bads.len()).map(|at| frames.iter().position(|frame| frame[at])).collect(),
        last_judged: bound,
        dead_end: frames.iter().position(|frame| !frame[0]),
    })
}
