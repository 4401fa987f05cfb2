//! Shrinks each class of words that are only moved, masked and compared to the few bits that can matter.
//!
//! If their differing serves only to make a property fail, the bits that differ are enough, and mostly that is one.
//! If equalities steer the design but no gate touches the words, they need just enough bits to all be different.

mod code;
mod survey;
mod view;

use super::parts::{data_operands, data_width, install, with_data_width};
use super::reliance::{MANY, Needs, Reliance};
use super::views::{self, Relay};
use super::{Setting, Simplified, Stage, WayBack};
use crate::invariant::Invariant;
use crate::trace::Frame;
use code::Code;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use survey::{Survey, Usage, is_broadcast};
use view::OneBit;
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Bv, Op, Term, TermMap, Terms};

/// So many of the widest classes that stay wide are named.
const MAX_REMARKS: usize = 5;
/// Words that are equal stay so in any of their bits. Only a difference needs a bit as its witness.
const OF_EQUALITY: Needs = [1, 0];

struct Shrinker {
    numbers: TermMap<usize>,
    /// By the number of a class that shrinks.
    codes: FxHashMap<usize, Code>,
    /// By new variable: the old one.
    originals: FxHashMap<Term, Term>,
    /// If one bit of one word is enough for each failure.
    relays: Option<Vec<Relay>>,
}

pub(super) fn run(given: &System, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    let Survey { numbers, usages } = Survey::new(given);
    let reliance = Reliance::new(given);
    let mut codes = FxHashMap::default();
    let mut wide = Vec::new();
    let mut equalities = Vec::new();
    for (number, usage) in &usages {
        let code = match setting.stage {
            Stage::ShrinkForCertificate => code_of_one_witness(usage, &equalities, &reliance),
            _ => shortest_code(usage, &reliance),
        };
        match code {
            Some(code) => {
                codes.insert(*number, code);
                equalities.extend(&usage.equalities);
            }
            None => wide.push(usage),
        }
        setting.budget.spend(100 + 10 * reliance.steps.take())?;
    }
    remark_on(wide, given, setting);
    if codes.is_empty() {
        return Ok(None);
    }
    let before: u32 = codes.keys().map(|number| usages[number].width).sum();
    let found = format!(
        "{} classes of words need {} bits, not {before}",
        codes.len(),
        codes.values().map(Code::width).sum::<u32>()
    );

    let mut system = given.clone();
    let keeps_bits = codes.values().all(|code| matches!(code, Code::Bits { .. }));
    let relays = keeps_bits.then(|| reliance.relays(&equalities, OF_EQUALITY)).flatten();
    let mut shrinker = Shrinker { numbers, codes, originals: FxHashMap::default(), relays };
    let mut images = TermMap::default();
    for term in given.terms.since(0) {
        setting.budget.spend(20)?;
        system.terms.share_origin(&given.terms, term);
        images.insert(term, shrinker.image(&mut system.terms, term, &images));
    }
    install(&mut system, |terms, value, variable| vec![shrinker.beside(terms, value, variable, &images)]);
    Ok(Some(Simplified { system, way_back: Box::new(shrinker), found }))
}

fn shortest_code(usage: &Usage, reliance: &Reliance) -> Option<Code> {
    if usage.obstacle.is_some() {
        return None;
    }
    let constants: Vec<&Bv> = usage.constants.iter().collect();
    let witnesses = reliance.of_properties(&usage.equalities, OF_EQUALITY).and_then(|counts| counts.into_iter().max());
    let by_bits = witnesses.filter(|&count| count < MANY).map(|count| Code::of_bits(usage.width, &constants, count));
    let by_names = Code::of_names(usage.width, &constants, usage.words).filter(|_| usage.gate.is_none());
    by_bits.into_iter().chain(by_names).min_by_key(Code::width).filter(|code| code.width() < usage.width)
}

/// The code by bits, if one witness is enough for this class and the `others`, which are given by their equalities.
fn code_of_one_witness(usage: &Usage, others: &[Term], reliance: &Reliance) -> Option<Code> {
    if usage.obstacle.is_some() {
        return None;
    }
    reliance.relays(&[others, &usage.equalities].concat(), OF_EQUALITY)?;
    Some(Code::of_bits(usage.width, &Vec::from_iter(&usage.constants), 1)).filter(|code| code.width() < usage.width)
}

fn remark_on(mut wide: Vec<&Usage>, system: &System, setting: &Setting) {
    wide.retain(|usage| u64::from(usage.width) > setting.options.solver.tuning.narrow_width && usage.words > 0);
    wide.sort_by_key(|usage| std::cmp::Reverse(u64::from(usage.width).saturating_mul(usage.words)));
    for usage in wide.into_iter().take(MAX_REMARKS) {
        let Some(cause) = usage.obstacle.or(usage.gate).or(usage.equalities.first().copied()) else { continue };
        let operator = setting.model.describe_origin(system.terms.origin(cause));
        let plural = if usage.words == 1 { "word keeps its" } else { "words keep their" };
        setting.remark(format!("{} {plural} {} bits for the {operator}", usage.words, usage.width));
    }
}

impl Shrinker {
    fn code(&self, term: Term) -> Option<&Code> {
        self.codes.get(&self.numbers[term])
    }

    /// The image of a term that is data of the same class as `anchor`. A constant has no class of its own.
    fn beside(&self, terms: &mut Terms, term: Term, anchor: Term, images: &TermMap<Term>) -> Term {
        let narrow = self.code(anchor).zip(terms.as_const(term)).map(|(code, constant)| code.narrow(constant));
        narrow.map_or(images[term], |constant| terms.word(constant))
    }

    fn image(&mut self, terms: &mut Terms, term: Term, images: &TermMap<Term>) -> Term {
        if let Some(code) = self.code(term) {
            if terms.is_var(term) {
                let narrow = terms.fresh(&with_data_width(&terms.sort(term), code.width()));
                self.originals.insert(narrow, term);
                return narrow;
            } else if is_broadcast(terms, term) {
                let [ones, zero] = [Bv::ones, Bv::zero].map(|make| terms.word(code.narrow(&make(terms.width(term)))));
                return terms.ite(images[terms.args(term)[0]], ones, zero);
            }
        }
        let (Some(op), Some((anchor, _))) = (terms.op(term), data_operands(terms, term)) else {
            return terms.rebuild(term, |operand| images[operand]);
        };
        let mut operands = SmallVec::<[Term; 3]>::from_slice(terms.args(term));
        for (at, operand) in operands.iter_mut().enumerate() {
            let steers = matches!((op, at), (Op::Ite, 0) | (Op::Read | Op::Write, 1));
            *operand = if steers { images[*operand] } else { self.beside(terms, *operand, anchor, images) };
        }
        terms.make(op, &operands)
    }
}

impl WayBack for Shrinker {
    fn path(&self, _: &Terms, _: usize, frame: Frame) -> Frame {
        let widen = |(variable, value)| match self.originals.get(&variable) {
            Some(&wide) => (wide, self.codes[&self.numbers[wide]].widen(&value)),
            None => (variable, value),
        };
        frame.into_iter().map(widen).collect()
    }

    fn stem(&self, variable: Term) -> Option<Term> {
        self.originals.get(&variable).copied()
    }

    fn invariant(&self, edited: &System, invariant: &mut Invariant) -> Result<(), String> {
        let relays =
            self.relays.as_ref().ok_or("narrowed words, and a proof on the narrow ones is none on the wide ones")?;
        let terms = &edited.terms;
        let widest = self.originals.values().map(|&wide| data_width(terms, wide)).max().unwrap_or(1);
        let view = |bit| OneBit { shrinker: self, relays, terms, bit };
        views::lift(edited, invariant, &Vec::from_iter((0..widest as usize).map(view)), relays)
    }
}
