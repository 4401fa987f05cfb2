//! Puts registers in the place of memories: one for each cell, or one for each of a few addresses that never change.
//!
//! With only a few, a read elsewhere gives any value. That keeps every failure and may add spurious ones, so it is no
//! pass of the table: IC3 asks for it, and for a finer one when a failure does not replay.

use super::parts::{data_width, install};
use super::pieces::{Piece, Pieces};
use super::{Setting, Simplified, WayBack};
use crate::design::{Frame, Invariant};
use rustc_hash::FxHashMap;
use wordbmc_engine::{Halt, Interrupt, Op, Sort, Term, TermMap, Terms, Tuning};
use wordbmc_frontends::{Input, State, System};

pub(crate) const NAME: &str = "memories";
/// The most addresses of one kind that are followed in a memory.
const MAX_ADDRESSES: usize = 4;

/// Which cells of the large memories are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    /// Those at the registers that never change, such as the address that a check watches.
    FixedAddresses,
    /// Also those that a property reads in the frame where it fails. Their addresses are guessed at the start, and
    /// a failure counts only if the guess was right (Mann and others, TACAS 2021).
    Prophecy,
    EveryCell,
}

/// The bits of a memory, or `None` for one that cannot be taken apart.
fn bits(terms: &Terms, array: Term) -> Option<u64> {
    let Sort::Array(index, element) = terms.sort(array) else { return None };
    Some(u64::from(element.width()?) << index.min(40))
}

fn arrays(terms: &Terms) -> impl Iterator<Item = Term> {
    terms.since(0).filter(|&term| terms.is_array(term))
}

/// The pass `registers`.
pub(super) fn expand_small(given: &System, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    let sizes: Option<Vec<u64>> = arrays(&given.terms).map(|array| bits(&given.terms, array)).collect();
    if sizes.is_none_or(|sizes| sizes.iter().all(|&bits| bits > setting.tuning.register_bits)) {
        return Ok(None);
    }
    let mut flattener = Flattener::new(given);
    flattener.follow_every_cell(setting.tuning.register_bits);
    flattener.finish(given, setting.budget).map(Some)
}

/// What is worth trying on a system, the coarsest first.
pub(crate) fn precisions(system: &System, tuning: &Tuning) -> Vec<Precision> {
    let terms = &system.terms;
    let Some(sizes) = arrays(terms).map(|array| bits(terms, array)).collect::<Option<Vec<u64>>>() else {
        return Vec::new();
    };
    let largest = sizes.into_iter().max().unwrap_or(0);
    let is_large = |array| bits(terms, array) > Some(tuning.exact_memory_bits);
    let mut precisions = Vec::new();
    precisions.extend((largest > tuning.exact_memory_bits).then_some(Precision::FixedAddresses));
    precisions.extend(final_reads(system).iter().any(|&[array, _]| is_large(array)).then_some(Precision::Prophecy));
    precisions.extend((largest <= tuning.most_memory_bits).then_some(Precision::EveryCell));
    precisions
}

/// The array and the index of each read that a property makes in its own frame.
fn final_reads(system: &System) -> Vec<[Term; 2]> {
    let bads: Vec<Term> = system.properties.iter().map(|property| property.bad).collect();
    let cone = system.terms.cone(&bads, |term| !system.terms.has_array(term));
    let reads = cone.into_iter().filter_map(|term| system.terms.as_op(term, Op::Read));
    reads.map(|[array, index, _]| [array, index]).collect()
}

/// The system without arrays, at one of its [`precisions`].
pub(crate) fn flatten(
    given: &System,
    precision: Precision,
    tuning: &Tuning,
    budget: &Interrupt,
) -> Result<Simplified, Halt> {
    let mut flattener = Flattener::new(given);
    flattener.follow_every_cell(if precision == Precision::EveryCell { u64::MAX } else { tuning.exact_memory_bits });
    flattener.follow_fixed_addresses(given);
    if precision == Precision::Prophecy {
        flattener.follow_final_reads(given);
    }
    flattener.finish(given, budget)
}

/// The cells that are followed in all arrays of one sort.
struct Cells {
    addresses: Vec<Term>,
    is_complete: bool,
}

struct Flattener {
    system: System,
    cells: FxHashMap<Sort, Cells>,
    /// Each guess, and the index that it must have foreseen.
    prophecies: Vec<[Term; 2]>,
    /// By old term: the new one, or one for each cell.
    images: TermMap<Vec<Term>>,
    /// The inputs that stand for what is not followed.
    unknowns: Vec<Term>,
    pieces: Pieces,
}

impl Flattener {
    fn new(given: &System) -> Flattener {
        let (cells, prophecies, images, unknowns, pieces) = Default::default();
        Flattener { system: given.clone(), cells, prophecies, images, unknowns, pieces }
    }

    fn follow_every_cell(&mut self, most_bits: u64) {
        let terms = &mut self.system.terms;
        for array in Vec::from_iter(arrays(terms)) {
            if let (sort @ Sort::Array(width, _), true) = (terms.sort(array), bits(terms, array) <= Some(most_bits)) {
                let every = || Cells {
                    addresses: (0..1 << width).map(|at| terms.number(width, at)).collect(),
                    is_complete: true,
                };
                self.cells.entry(sort).or_insert_with(every);
            }
        }
    }

    fn follow_fixed_addresses(&mut self, given: &System) {
        // Reads are restated over the addresses. One whose initial value reads a memory would depend on itself.
        let starts_plain = |state: &&State| state.init.is_none_or(|init| given.terms.as_const(init).is_some());
        let never_changes = |state: &&State| state.next == Some(state.term);
        let fixed = given.states.iter().filter(never_changes).filter(starts_plain).map(|state| state.term);
        let constants = given.terms.since(0).filter_map(|term| given.terms.as_op(term, Op::Read)).map(|read| read[1]);
        let mut candidates: Vec<Term> =
            fixed.chain(constants.filter(|&index| given.terms.as_const(index).is_some())).collect();
        candidates.dedup();
        for sort in arrays(&given.terms).map(|array| given.terms.sort(array)) {
            let fits = |&address: &Term| matches!(sort, Sort::Array(width, _) if given.terms.width(address) == width);
            let addresses = candidates.iter().copied().filter(fits).take(MAX_ADDRESSES).collect();
            self.cells.entry(sort).or_insert(Cells { addresses, is_complete: false });
        }
    }

    fn follow_final_reads(&mut self, given: &System) {
        for [array, index] in final_reads(given) {
            let Some(cells) = self.cells.get_mut(&given.terms.sort(array)).filter(|cells| !cells.is_complete) else {
                continue;
            };
            let known = self.prophecies.iter().find(|prophecy| prophecy[1] == index).map(|prophecy| prophecy[0]);
            if cells.addresses.len() >= 2 * MAX_ADDRESSES || cells.addresses.contains(&known.unwrap_or(index)) {
                continue;
            }
            let guess = known.unwrap_or_else(|| self.system.terms.fresh(&given.terms.sort(index)));
            self.prophecies.extend(known.is_none().then_some([guess, index]));
            cells.addresses.push(guess);
        }
    }

    fn finish(mut self, given: &System, budget: &Interrupt) -> Result<Simplified, Halt> {
        for term in given.terms.since(0) {
            self.system.terms.share_origin(&given.terms, term);
            let image = self.image(term);
            budget.spend(20 * image.len() as u64)?;
            self.images.insert(term, image);
        }
        let Flattener { mut system, prophecies, images, unknowns, pieces, .. } = self;
        install(&mut system, |_, value, _| images[value].clone());
        system.inputs.extend(unknowns.iter().map(|&term| Input { term, name: None }));
        system.inputs.sort_by_key(|input| input.term);
        for &[guess, index] in &prophecies {
            system.states.push(State { term: guess, name: None, init: None, next: Some(guess) });
            let was_right = system.terms.eq(guess, images[index][0]);
            system.properties.iter_mut().for_each(|property| property.bad = system.terms.and(was_right, property.bad));
        }
        system.states.sort_by_key(|state| state.term);
        let found = format!("{} cells of memories are registers", pieces.0.len());
        let made_up = unknowns.into_iter().chain(prophecies.iter().map(|prophecy| prophecy[0])).collect();
        Ok(Simplified {
            system,
            way_back: Box::new(Flattened { pieces, made_up, has_guessed: !prophecies.is_empty() }),
            found,
        })
    }

    fn image(&mut self, term: Term) -> Vec<Term> {
        let Flattener { system: System { terms, .. }, cells, images, unknowns, pieces, .. } = self;
        let cells_of = |terms: &Terms, term| terms.is_array(term).then(|| cells.get(&terms.sort(term))).flatten();
        let [first, second, _] = terms.operands(term);
        if let Some(cells) = cells_of(terms, term) {
            return cells
                .addresses
                .iter()
                .enumerate()
                .map(|(at, &address)| cell(terms, term, at, address, images, pieces))
                .collect();
        }
        let (Some(op), Some(cells)) =
            (terms.op(term), terms.args(term).first().and_then(|&array| cells_of(terms, array)))
        else {
            return vec![terms.rebuild(term, |operand| images[operand][0])];
        };
        let unknown = (!cells.is_complete).then(|| terms.fresh(&terms.sort(term)));
        unknowns.extend(unknown);
        vec![match (op, unknown) {
            (Op::Read, None) => select(terms, images[first].clone(), images[second][0]),
            (Op::Read, Some(unknown)) => {
                cells.addresses.iter().zip(&images[first]).fold(unknown, |rest, (&address, &cell)| {
                    let is_hit = terms.eq(images[second][0], address);
                    terms.ite(is_hit, cell, rest)
                })
            }
            _ => {
                let alike: Vec<Term> =
                    images[first].iter().zip(&images[second]).map(|(&a, &b)| terms.eq(a, b)).collect();
                terms.all(alike.into_iter().chain(unknown))
            }
        }]
    }
}

/// One cell of an array term. It is the followed one at this position.
fn cell(
    terms: &mut Terms,
    array: Term,
    at: usize,
    address: Term,
    images: &TermMap<Vec<Term>>,
    pieces: &mut Pieces,
) -> Term {
    let [first, second, third] = terms.operands(array);
    match terms.op(array) {
        Some(Op::Fill(_)) => images[first][0],
        Some(Op::Ite) => terms.ite(images[first][0], images[second][at], images[third][at]),
        Some(_) => {
            let is_written = terms.eq(images[second][0], address);
            terms.ite(is_written, images[third][0], images[first][at])
        }
        None => {
            let register = terms.fresh(&Sort::Bits(data_width(terms, array)));
            pieces.0.insert(register, Piece::Cell(array, address));
            register
        }
    }
}

/// A tree of multiplexers, one level for each bit of the index.
fn select(terms: &mut Terms, mut cells: Vec<Term>, index: Term) -> Term {
    for bit in 0..terms.width(index) {
        let select = terms.slice(index, bit, bit);
        cells = cells.chunks(2).map(|pair| terms.ite(select, pair[1], pair[0])).collect();
    }
    cells[0]
}

struct Flattened {
    pieces: Pieces,
    /// The variables that stand for nothing in the given system.
    made_up: rustc_hash::FxHashSet<Term>,
    has_guessed: bool,
}

impl WayBack for Flattened {
    fn path(&self, terms: &Terms, number: usize, frame: Frame) -> Frame {
        let mut frame = self.pieces.path(terms, number, frame);
        frame.retain(|variable, _| !self.made_up.contains(variable));
        frame
    }

    fn invariant(&self, invariant: &mut Invariant) -> Result<(), String> {
        if self.has_guessed || invariant.variables().iter().any(|variable| self.made_up.contains(variable)) {
            return Err("followed only some cells, and the proof is about any cell".into());
        }
        self.pieces.invariant(invariant)
    }
}
