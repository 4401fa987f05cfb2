//! Terms from text, for the unit tests of this crate and of those above it.

use crate::op::{Op, Sort};
use crate::term::{Term, Terms};
use std::collections::BTreeMap;

/// Reads terms such as `(add x:4 (slice 3 0 y:8))`. `5:4` is the constant 5 of 4 bits, and a width may be left out
/// for the default one.
pub struct Reader {
    pub terms: Terms,
    pub variables: BTreeMap<String, Term>,
    width: u32,
}

impl Reader {
    pub fn new(width: u32) -> Reader {
        Reader { terms: Terms::new(), variables: BTreeMap::new(), width }
    }

    pub fn rewritten(&mut self, text: &str) -> Term {
        self.read(text, true)
    }

    pub fn verbatim(&mut self, text: &str) -> Term {
        self.read(text, false)
    }

    fn read(&mut self, text: &str, rewrite: bool) -> Term {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        self.term(&mut spaced.split_whitespace(), rewrite).expect("a term")
    }

    fn term<'a>(&mut self, words: &mut impl Iterator<Item = &'a str>, rewrite: bool) -> Option<Term> {
        let word = words.next().filter(|&word| word != ")")?;
        if word != "(" {
            let (name, width) = word.split_once(':').map_or((word, self.width), |(name, w)| (name, w.parse().unwrap()));
            return Some(match name.parse() {
                Ok(number) => self.terms.number(width, number),
                Err(_) => *self.variables.entry(name.into()).or_insert_with(|| self.terms.fresh(&Sort::Bits(width))),
            });
        }
        let name = words.next()?;
        let mut number = || words.next().unwrap().parse().unwrap();
        let op = match name {
            "slice" => Op::Slice(number(), number()),
            "uext" => Op::Uext(number()),
            "sext" => Op::Sext(number()),
            _ => Op::from_name(name).unwrap(),
        };
        let args: Vec<Term> = std::iter::from_fn(|| self.term(words, rewrite)).collect();
        Some(if rewrite { self.terms.apply(op, &args) } else { self.terms.verbatim(op, &args) }.unwrap())
    }
}
