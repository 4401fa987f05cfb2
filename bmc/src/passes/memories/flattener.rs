//! Restates a system over the cells that are followed.

use super::{arrays, bits, final_reads};
use crate::invariant::Invariant;
use crate::passes::parts::{data_width, install};
use crate::passes::pieces::{Piece, Pieces};
use crate::passes::{Simplified, WayBack};
use crate::trace::Frame;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_frontends::{Input, State, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Op, Sort, Term, TermMap, Terms};

/// The most addresses of one kind that are followed in a memory.
const MAX_ADDRESSES: usize = 4;

/// The cells that are followed in all arrays of one sort.
struct Cells {
    addresses: Vec<Term>,
    is_complete: bool,
}

pub(super) struct Flattener {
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
    pub fn new(given: &System) -> Flattener {
        let (cells, prophecies, images, unknowns, pieces) = Default::default();
        Flattener { system: given.clone(), cells, prophecies, images, unknowns, pieces }
    }

    pub fn follow_every_cell(&mut self, most_bits: u64) {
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

    pub fn follow_fixed_addresses(&mut self, given: &System) {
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

    pub fn follow_final_reads(&mut self, given: &System) {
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

    pub fn finish(mut self, given: &System, budget: &Interrupt) -> Result<Simplified, Halt> {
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
    made_up: FxHashSet<Term>,
    has_guessed: bool,
}

impl WayBack for Flattened {
    fn path(&self, terms: &Terms, number: usize, frame: Frame) -> Frame {
        let mut frame = self.pieces.path(terms, number, frame);
        frame.retain(|variable, _| !self.made_up.contains(variable));
        frame
    }

    fn stem(&self, variable: Term) -> Option<Term> {
        self.pieces.stem(variable)
    }

    fn may_add_paths(&self) -> bool {
        !self.made_up.is_empty()
    }

    fn invariant(&self, edited: &System, invariant: &mut Invariant) -> Result<(), String> {
        if self.has_guessed || invariant.names().any(|(_, variable)| self.made_up.contains(&variable)) {
            return Err("followed only some cells, and the proof is about any cell".into());
        }
        self.pieces.invariant(edited, invariant)
    }
}
