//! SMT-LIB's function symbols, in the engine's operators.

use super::sorts::{Type, Typed};
use crate::error::quoted;
use wordbmc_terms::{Op, Term, Terms};

/// How an operator takes its arguments, and what it gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// Booleans, folded from the left.
    Connective,
    /// Words, folded from the left.
    Chain,
    Word,
    Predicate,
}

/// The functions that are no single operator.
const SPECIAL: [&str; 8] = ["not", "=>", "=", "distinct", "ite", "select", "store", "bvnego"];

fn plain(name: &str) -> Option<(Op, Shape)> {
    use Shape::*;
    Some(match name {
        "and" => (Op::And, Connective),
        "or" => (Op::Or, Connective),
        "xor" => (Op::Xor, Connective),
        "concat" => (Op::Concat, Chain),
        _ => match name.strip_prefix("bv")? {
            name @ ("and" | "or" | "xor" | "xnor" | "add" | "sub" | "mul") => (Op::from_name(name)?, Chain),
            name @ ("not" | "neg" | "nand" | "nor" | "udiv" | "urem" | "sdiv" | "srem" | "smod" | "redor"
            | "redand") => (Op::from_name(name)?, Word),
            "shl" => (Op::Sll, Word),
            "lshr" => (Op::Srl, Word),
            "ashr" => (Op::Sra, Word),
            "comp" => (Op::Eq, Word),
            name @ ("ule" | "uge" | "sle" | "sge") => (Op::from_name(&format!("{}te", &name[..2]))?, Predicate),
            name @ ("ult" | "ugt" | "slt" | "sgt" | "uaddo" | "saddo" | "usubo" | "ssubo" | "umulo" | "smulo"
            | "sdivo") => (Op::from_name(name)?, Predicate),
            _ => return None,
        },
    })
}

/// Whether the logic has a constant or a function of this name.
pub(super) fn is_predefined(name: &str) -> bool {
    plain(name).is_some() || SPECIAL.contains(&name) || ["true", "false"].contains(&name)
}

fn build(terms: &mut Terms, op: Op, args: &[Term]) -> Result<Term, String> {
    terms.apply(op, args).map_err(|error| error.to_string())
}

fn mismatch(name: &str, args: &[Typed]) -> String {
    let types: Vec<String> = args.iter().take(4).map(|arg| arg.ty.to_string()).collect();
    format!(
        "{} cannot be applied to {}",
        quoted(name),
        if args.is_empty() { "nothing".into() } else { types.join(", ") }
    )
}

fn boolean(term: Term) -> Typed {
    Typed { term, ty: Type::Bool }
}

fn word(terms: &Terms, term: Term) -> Typed {
    Typed { term, ty: Type::Bits(terms.width(term)) }
}

pub(super) fn apply(terms: &mut Terms, name: &str, args: &[Typed]) -> Result<Typed, String> {
    let Some((op, shape)) = plain(name) else { return apply_special(terms, name, args) };
    let fits =
        |arg: &Typed| if shape == Shape::Connective { arg.ty == Type::Bool } else { matches!(arg.ty, Type::Bits(_)) };
    let operands: Vec<Term> = args.iter().map(|arg| arg.term).collect();
    if args.is_empty() || !args.iter().all(fits) {
        return Err(mismatch(name, args));
    }
    let term = match shape {
        Shape::Word | Shape::Predicate => build(terms, op, &operands),
        _ => operands[1..].iter().try_fold(operands[0], |left, &right| build(terms, op, &[left, right])),
    };
    let term = term.map_err(|cause| if op == Op::Concat { cause } else { mismatch(name, args) })?;
    Ok(if matches!(shape, Shape::Connective | Shape::Predicate) { boolean(term) } else { word(terms, term) })
}

fn apply_special(terms: &mut Terms, name: &str, args: &[Typed]) -> Result<Typed, String> {
    let alike = args.windows(2).all(|pair| pair[0].ty == pair[1].ty);
    Ok(match (name, args) {
        ("not", [a]) if a.ty == Type::Bool => boolean(terms.not(a.term)),
        ("=>", [premises @ .., last]) if !premises.is_empty() && alike && last.ty == Type::Bool => {
            boolean(premises.iter().rev().fold(last.term, |rest, premise| terms.implies(premise.term, rest)))
        }
        ("=", [_, _, ..]) if alike => {
            let differences: Vec<Term> =
                args.windows(2).map(|pair| terms.make(Op::Neq, &[pair[0].term, pair[1].term])).collect();
            let some_differ = terms.any(differences);
            boolean(terms.not(some_differ))
        }
        ("distinct", [_, _, ..]) if alike => {
            let pairs = args.iter().enumerate().flat_map(|(i, a)| args[..i].iter().map(move |b| (a.term, b.term)));
            let equalities: Vec<Term> = pairs.map(|(a, b)| terms.eq(a, b)).collect();
            let some_equal = terms.any(equalities);
            boolean(terms.not(some_equal))
        }
        ("ite", [select, a, b]) if select.ty == Type::Bool && a.ty == b.ty => {
            Typed { term: terms.ite(select.term, a.term, b.term), ty: a.ty.clone() }
        }
        ("select", [array, index])
            if let Type::Array(parts) = &array.ty
                && parts.0 == index.ty =>
        {
            Typed { term: terms.make(Op::Read, &[array.term, index.term]), ty: parts.1.clone() }
        }
        ("store", [array, index, value])
            if let Type::Array(parts) = &array.ty
                && parts.0 == index.ty
                && parts.1 == value.ty =>
        {
            Typed { term: terms.make(Op::Write, &[array.term, index.term, value.term]), ty: array.ty.clone() }
        }
        ("bvnego", [a]) if let Type::Bits(width) = a.ty => {
            let zero = terms.word(wordbmc_terms::Bv::zero(width));
            boolean(terms.make(Op::Ssubo, &[zero, a.term]))
        }
        _ if SPECIAL.contains(&name) => return Err(mismatch(name, args)),
        _ => return Err(format!("unknown function {}", quoted(name))),
    })
}

pub(super) fn apply_indexed(terms: &mut Terms, name: &str, indices: &[u32], args: &[Typed]) -> Result<Typed, String> {
    let &[Typed { term: a, ty: Type::Bits(width) }] = args else { return Err(mismatch(name, args)) };
    let term = match (name, indices) {
        ("extract", &[high, low]) => build(terms, Op::Slice(high, low), &[a])?,
        ("zero_extend", &[by]) => build(terms, Op::Uext(by), &[a])?,
        ("sign_extend", &[by]) => build(terms, Op::Sext(by), &[a])?,
        ("repeat", &[count @ 1..=u32::MAX]) => (0..count.ilog2()).rev().try_fold(a, |half, bit| {
            let double = build(terms, Op::Concat, &[half, half])?;
            if count >> bit & 1 == 1 { build(terms, Op::Concat, &[double, a]) } else { Ok(double) }
        })?,
        ("rotate_left" | "rotate_right", &[by]) => {
            let by = terms.word(wordbmc_terms::Bv::new(width, (by % width).into()));
            terms.make(if name == "rotate_left" { Op::Rol } else { Op::Ror }, &[a, by])
        }
        _ => return Err(format!("unknown indexed function {}, or wrong indices", quoted(name))),
    };
    Ok(word(terms, term))
}
