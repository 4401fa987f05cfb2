//! The value of bits that something drives all the time, and of nets with several drivers.

use super::change::{Change, Piece};
use super::draft::{Digit, Draft, Leaf};
use super::fault::Outcome;
use super::lowering::Lowering;
use super::run::Place;
use super::tree::{At, NetKind, Storage, VariableId};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use wordbmc_terms::{Op, Sort, Term};

#[derive(Clone, Copy)]
pub struct Driver {
    pub low: u32,
    pub value: Term,
    pub at: At,
}

#[derive(Clone, Copy)]
pub struct Pull {
    pub low: u32,
    pub width: u32,
    pub level: bool,
}

/// A port with nets on both sides, which are then one net.
pub struct Join {
    pub inner: VariableId,
    pub places: Vec<Place>,
    pub at: At,
}

/// Bits of a net whose value depends on which of its drivers are on.
pub struct Contest {
    net: VariableId,
    drivers: Vec<Driver>,
    /// The value with none of them on.
    floating: Term,
    /// Placeholders for the value, and for the bits that are not `z`.
    value: Term,
    is_driven: Term,
}

impl Lowering<'_> {
    /// Moves the drivers of each inner net to the outer one, from which it then takes its value.
    pub fn join_nets(&mut self) -> Outcome<()> {
        for Join { inner, places, at } in std::mem::take(&mut self.joins) {
            let drivers = std::mem::take(&mut self.writes[inner.0].drivers);
            let pulls = std::mem::take(&mut self.writes[inner.0].pulls);
            for place in places {
                let shared = |low: u32, width: u32| {
                    let (from, end) = (low.max(place.from), (low + width).min(place.from + place.width));
                    (from < end).then(|| (from, place.low + (from - place.from), end - from))
                };
                for driver in &drivers {
                    if let Some((from, low, width)) = shared(driver.low, self.draft.width(driver.value)) {
                        let value = self.draft.slice(driver.value, from - driver.low, width);
                        self.writes[place.variable.0].drivers.push(Driver { low, value, ..*driver });
                    }
                }
                let moved =
                    |pull: &Pull| shared(pull.low, pull.width).map(|(_, low, width)| Pull { low, width, ..*pull });
                self.writes[place.variable.0].pulls.extend(pulls.iter().filter_map(moved));
                let outer = self.signal(place.variable)?;
                let value = self.draft.slice(outer, place.low, place.width);
                self.writes[inner.0].drivers.push(Driver { low: place.from, value, at });
            }
        }
        Ok(())
    }

    /// The driven bits of a variable. `outside` is what a port of the top module has where nothing drives it.
    pub fn driven_bits(&mut self, variable: VariableId, width: u32, outside: Option<Term>) -> Change {
        let drivers = std::mem::take(&mut self.writes[variable.0].drivers);
        let mut pulls = std::mem::take(&mut self.writes[variable.0].pulls);
        let storage = self.tree[variable].storage;
        if let Storage::Net(kind @ (NetKind::PulledDown | NetKind::PulledUp | NetKind::Ground | NetKind::Supply)) =
            storage
        {
            pulls.push(Pull { low: 0, width, level: matches!(kind, NetKind::PulledUp | NetKind::Supply) });
        }
        let is_supply = matches!(storage, Storage::Net(NetKind::Ground | NetKind::Supply));
        let (always, mut driven) = (self.draft.bit(true), Change::default());
        for (low, span) in spans(&mut self.draft, if is_supply { &[] } else { &drivers }, &pulls) {
            let value = match (&span.drivers[..], storage) {
                ([only], _) if span.levels.is_empty() && outside.is_none() => only.value,
                (_, Storage::Net(_)) => self.add_contest(variable, low, span, outside),
                _ => self.several_writers(variable, span.width, [span.drivers[0].at, span.drivers[1].at]),
            };
            let piece = Piece::new(&self.draft, low, always, value);
            driven.write(&mut self.draft, piece);
        }
        driven
    }

    pub fn several_writers(&mut self, variable: VariableId, width: u32, [first, second]: [At; 2]) -> Term {
        let cause = format!("`{}` is driven both here and at {}", self.tree[variable].name, self.tree.line(first));
        self.draft.doubt(&Sort::Bits(width), second, cause)
    }

    fn add_contest(&mut self, net: VariableId, low: u32, span: Span, outside: Option<Term>) -> Term {
        let floating = match (outside, span.levels.first(), span.levels.len()) {
            (Some(outside), ..) => self.draft.slice(outside, low, span.width),
            (_, Some(&level), 1) => self.draft.integer(span.width, -i64::from(level)),
            _ => self.draft.add_leaf(&Sort::Bits(span.width), Leaf::Unknown(Digit::Z)),
        };
        let [value, is_driven] = [(); 2].map(|()| self.draft.placeholder(&Sort::Bits(span.width)));
        self.contests.push(Contest { net, drivers: span.drivers, floating, value, is_driven });
        value
    }

    /// Where drivers differ, a plain net has any value. That is a doubt if two of them are never off.
    pub fn decide_contests(&mut self) {
        let contests = std::mem::take(&mut self.contests);
        let mut masks: FxHashMap<Term, Term> =
            contests.iter().map(|contest| (contest.value, contest.is_driven)).collect();
        masks.extend(self.undriven.iter().map(|&net| (net, self.draft.zeros(self.draft.width(net)))));
        for Contest { net, drivers, floating, value, is_driven } in contests {
            let width = self.draft.width(value);
            let (mut high, mut low) = (self.draft.zeros(width), self.draft.zeros(width));
            let mut always_on = Vec::new();
            for driver in drivers {
                let is_on = driven_mask(&mut self.draft, driver.value, &mut masks);
                let (ones, zeros) = (self.draft.and(is_on, driver.value), self.draft.unless(is_on, driver.value));
                (high, low) = (self.draft.or(high, ones), self.draft.or(low, zeros));
                always_on.extend(self.draft.is_ones(is_on).then_some(driver.at));
            }
            let in_conflict = match (self.tree[net].storage, &always_on[..]) {
                (Storage::Net(NetKind::WiredAnd), _) => self.draft.zeros(width),
                (Storage::Net(NetKind::WiredOr), _) => self.draft.ones(width),
                (_, &[first, second, ..]) => self.several_writers(net, width, [first, second]),
                _ => self.draft.unknown(width),
            };
            let draft = &mut self.draft;
            let (is_on, loses) = (draft.or(high, low), draft.unless(low, in_conflict));
            let (driven, undriven) = (draft.unless(high, loses), draft.unless(floating, is_on));
            let resolved = draft.or(driven, undriven);
            draft.define(value, resolved);
            let is_pulled = driven_mask(draft, floating, &mut masks);
            let is_on_or_pulled = draft.or(is_on, is_pulled);
            draft.define(is_driven, is_on_or_pulled);
            draft.claim_at(self.tree[net].at);
        }
    }
}

/// Bits that all have the same drivers and pulls.
#[derive(Default)]
struct Span {
    width: u32,
    drivers: Vec<Driver>,
    levels: BTreeSet<bool>,
}

fn spans(draft: &mut Draft, drivers: &[Driver], pulls: &[Pull]) -> BTreeMap<u32, Span> {
    let of_drivers = drivers.iter().map(|driver| (driver.low, draft.width(driver.value)));
    let ranges: Vec<(u32, u32)> = of_drivers.chain(pulls.iter().map(|pull| (pull.low, pull.width))).collect();
    let cuts: BTreeSet<u32> = ranges.iter().flat_map(|&(low, width)| [low, low + width]).collect();
    let mut spans: BTreeMap<u32, Span> = BTreeMap::new();
    for (position, &(start, width)) in ranges.iter().enumerate() {
        let mut low = start;
        for &end in cuts.range(start + 1..=start + width) {
            let span = spans.entry(low).or_default();
            span.width = end - low;
            match drivers.get(position) {
                Some(driver) => span.drivers.push(Driver {
                    low,
                    value: draft.slice(driver.value, low - start, span.width),
                    ..*driver
                }),
                None => _ = span.levels.insert(pulls[position - drivers.len()].level),
            }
            low = end;
        }
    }
    spans
}

/// The bits of a value that are not `z`. That passes only through wires, selects and `?:`.
fn driven_mask(draft: &mut Draft, root: Term, masks: &mut FxHashMap<Term, Term>) -> Term {
    let mut todo = vec![(root, false)];
    while let Some((term, are_parts_done)) = todo.pop() {
        let parts = match (draft.definition(term), draft.terms.op(term)) {
            (Some(definition), _) => vec![definition],
            (_, Some(Op::Ite)) => draft.terms.args(term)[1..].to_vec(),
            (_, Some(Op::Slice(..) | Op::Concat | Op::Uext(_) | Op::Sext(_))) => draft.terms.args(term).to_vec(),
            _ => Vec::new(),
        };
        if !are_parts_done && !masks.contains_key(&term) {
            let is_z = matches!(draft.leaf(term), Some(Leaf::Unknown(Digit::Z)));
            // A word that feeds itself meets this entry.
            masks.insert(term, draft.integer(draft.width(term), i64::from(is_z) - 1));
            todo.extend((!parts.is_empty()).then_some((term, true)));
            todo.extend(parts.into_iter().map(|part| (part, false)));
        } else if are_parts_done {
            let parts: Vec<Term> = parts.iter().map(|part| masks[part]).collect();
            let mask = match draft.terms.op(term) {
                None => parts[0],
                Some(Op::Ite) => draft.ite(draft.terms.args(term)[0], parts[0], parts[1]),
                Some(Op::Uext(_)) => draft.splice(masks[&term], 0, parts[0]),
                Some(op) => draft.op(op, &parts),
            };
            masks.insert(term, mask);
        }
    }
    masks[&root]
}
