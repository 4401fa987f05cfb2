//! Splits the registers, inputs and memories that are used in fixed slices into narrower ones, each with its own cone.
//!
//! Within a lane, the masks that synthesis writes for byte enables are constants or copies of one bit. So rewriting
//! then turns a masked write into one multiplexer for its lane, and into nothing for the others.

mod cuts;

use super::parts::{data_operands, data_width, install, with_data_width};
use super::pieces::{Piece, Pieces};
use super::{Setting, Simplified};
use cuts::Cuts;
use smallvec::{SmallVec, smallvec};
use std::ops::Range;
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Op, Term, TermMap, Terms};

struct Splitter {
    cuts: Cuts,
    /// By old term: a new one for each of its segments, lowest first.
    lanes: TermMap<SmallVec<[Term; 2]>>,
    pieces: Pieces,
}

pub(super) fn run(given: &System, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    let Some(cuts) = Cuts::find(given, setting.options.tuning.split_steps, setting.budget)? else { return Ok(None) };
    let variables = given.terms.since(0).filter(|&term| given.terms.is_var(term));
    let split = variables.filter(|&variable| !cuts.of(variable).is_empty()).count();
    let size: usize = given.terms.since(0).map(|term| cuts.of(term).len()).sum();
    if split == 0 || size as u64 * 10 > setting.options.tuning.split_steps {
        return Ok(None);
    }
    let mut system = given.clone();
    let mut splitter = Splitter { cuts, lanes: TermMap::default(), pieces: Pieces::default() };
    for term in given.terms.since(0) {
        system.terms.share_origin(&given.terms, term);
        let lanes = splitter.split(&mut system.terms, term);
        setting.budget.spend(20 * lanes.len() as u64)?;
        splitter.lanes.insert(term, lanes);
    }
    install(&mut system, |terms, value, variable| {
        splitter.segments(terms, variable).map(|bits| splitter.bits(terms, value, bits)).collect()
    });
    let found = format!("{split} registers, inputs and memories are {} lanes", splitter.pieces.0.len());
    Ok(Some(Simplified { system, way_back: Box::new(splitter.pieces), found }))
}

impl Splitter {
    fn segments<'a>(&'a self, terms: &Terms, term: Term) -> impl Iterator<Item = Range<u32>> + use<'a> {
        let cuts = self.cuts.of(term).iter().copied();
        [0].into_iter().chain(cuts.clone()).zip(cuts.chain([data_width(terms, term)])).map(|(low, end)| low..end)
    }

    /// Some bits of an old term. Of a memory they must be one of its segments.
    fn bits(&self, terms: &mut Terms, term: Term, bits: Range<u32>) -> Term {
        let cuts = self.cuts.of(term);
        let first = cuts.partition_point(|&cut| cut <= bits.start);
        let mut found = None;
        for (at, &lane) in self.lanes[term].iter().enumerate().skip(first) {
            let low = at.checked_sub(1).map_or(0, |below| cuts[below]);
            let end = low + terms.width(lane);
            if terms.is_array(lane) || bits == (low..end) {
                return lane;
            } else if low >= bits.end {
                break;
            }
            let part = terms.slice(lane, bits.end.min(end) - 1 - low, bits.start.saturating_sub(low));
            found = Some(found.map_or(part, |below| terms.concat(part, below)));
        }
        found.expect("the bits lie within the word")
    }

    fn whole(&self, terms: &mut Terms, term: Term) -> Term {
        self.bits(terms, term, 0..data_width(terms, term))
    }

    fn split(&mut self, terms: &mut Terms, term: Term) -> SmallVec<[Term; 2]> {
        let segments: SmallVec<[Range<u32>; 2]> = self.segments(terms, term).collect();
        match terms.op(term) {
            None if segments.len() == 1 => smallvec![term],
            None => segments.into_iter().map(|bits| self.new_variable(terms, term, bits)).collect(),
            Some(Op::Eq) if data_operands(terms, term).is_some() => smallvec![self.equality(terms, term)],
            Some(op) => segments.into_iter().map(|bits| self.operator(terms, op, term, bits)).collect(),
        }
    }

    fn new_variable(&mut self, terms: &mut Terms, old: Term, bits: Range<u32>) -> Term {
        let lane = terms.fresh(&with_data_width(&terms.sort(old), bits.len() as u32));
        self.pieces.0.insert(lane, Piece::Lane(old, bits.start));
        lane
    }

    fn equality(&self, terms: &mut Terms, term: Term) -> Term {
        let [left, right, _] = terms.operands(term);
        let mut lanes = Vec::new();
        for bits in self.segments(terms, left) {
            let sides = [left, right].map(|side| self.bits(terms, side, bits.clone()));
            lanes.push(terms.make(Op::Eq, &sides));
        }
        terms.all(lanes)
    }

    /// One segment of an operator's result.
    fn operator(&self, terms: &mut Terms, op: Op, term: Term, bits: Range<u32>) -> Term {
        let [first, second, _] = terms.operands(term);
        match op {
            Op::Slice(_, low) => self.bits(terms, first, bits.start + low..bits.end + low),
            Op::Concat => {
                let seam = terms.width(second);
                let low = (bits.start < seam).then(|| self.bits(terms, second, bits.start..bits.end.min(seam)));
                let high = (bits.end > seam)
                    .then(|| self.bits(terms, first, bits.start.saturating_sub(seam)..bits.end - seam));
                high.into_iter().chain(low).reduce(|high, low| terms.concat(high, low)).expect("a segment has bits")
            }
            Op::Sext(_) => {
                let top = terms.width(first) - 1;
                let kept = self.bits(terms, first, bits.start.min(top)..bits.end.min(top + 1));
                terms.make(Op::Sext(bits.len() as u32 - terms.width(kept)), &[kept])
            }
            _ => {
                let moves_data = data_operands(terms, term).is_some();
                let steering = match op {
                    Op::Ite => Some(0),
                    Op::Read | Op::Write => Some(1),
                    _ => None,
                };
                let mut operands = SmallVec::<[Term; 3]>::from_slice(terms.args(term));
                for (at, operand) in operands.iter_mut().enumerate() {
                    let is_data = moves_data && steering != Some(at);
                    *operand =
                        if is_data { self.bits(terms, *operand, bits.clone()) } else { self.whole(terms, *operand) };
                }
                terms.make(op, &operands)
            }
        }
    }
}
