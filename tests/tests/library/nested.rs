//! Random formulas over arrays of arrays, against the same ones with each array packed into a word.

use crate::solver_options;
use fastrand::Rng;
use wordbmc::{Bv, Engine, Op, Sort, Term};
use wordbmc_engine::{Answer, Solver};

/// A term in the solver under test, and its packed twin in the judge.
type Pair = [Term; 2];

struct Twins {
    solvers: [Solver; 2],
    rng: Rng,
    index: u32,
    /// Variables that are indices, and then those of each depth of nesting.
    indices: Vec<Pair>,
    variables: [Vec<Pair>; 3],
}

impl Twins {
    fn packed_width(&self, depth: usize) -> u32 {
        1 << (self.index * depth as u32)
    }

    fn variable(&mut self, sort: &Sort, width: u32) -> Pair {
        [self.solvers[0].terms().fresh(sort), self.solvers[1].terms().fresh(&Sort::Bits(width))]
    }

    fn apply(&mut self, op: Op, args: &[Pair]) -> Pair {
        [0, 1].map(|side| self.solvers[side].terms().make(op, &args.iter().map(|arg| arg[side]).collect::<Vec<_>>()))
    }

    fn index(&mut self) -> Pair {
        let (constant, width) = (self.rng.u64(..), self.index);
        match self.rng.u8(..4) {
            0 => [0, 1].map(|side| self.solvers[side].terms().word(Bv::new(width, constant))),
            _ => self.rng.choice(self.indices.clone()).unwrap(),
        }
    }

    /// Each cell of a packed array, and whether the index names it.
    fn cells(&mut self, array: Term, index: Term) -> Vec<(Term, Term)> {
        let terms = self.solvers[1].terms();
        let size = terms.width(array) >> self.index;
        let cell = |number: u32| {
            let at = terms.word(Bv::new(self.index, number.into()));
            (terms.slice(array, (number + 1) * size - 1, number * size), terms.eq(at, index))
        };
        (0..1 << self.index).map(cell).collect()
    }

    fn term(&mut self, depth: usize, size: u32) -> Pair {
        match self.rng.u8(..if size == 0 { 1 } else { 8 }) {
            1..=3 if depth < 2 => {
                let array = self.term(depth + 1, size - 1);
                let index = self.index();
                let cells = self.cells(array[1], index[1]);
                let judge = self.solvers[1].terms();
                let packed = cells.iter().fold(cells[0].0, |rest, &(cell, hit)| judge.ite(hit, cell, rest));
                [self.solvers[0].terms().make(Op::Read, &[array[0], index[0]]), packed]
            }
            2..=5 if depth > 0 => {
                let array = self.term(depth, size - 1);
                let index = self.index();
                let value = self.term(depth - 1, size - 1);
                let cells = self.cells(array[1], index[1]);
                let judge = self.solvers[1].terms();
                let written: Vec<Term> = cells.into_iter().map(|(cell, hit)| judge.ite(hit, value[1], cell)).collect();
                let packed = written.into_iter().reduce(|low, high| judge.concat(high, low)).unwrap();
                [self.solvers[0].terms().make(Op::Write, &[array[0], index[0], value[0]]), packed]
            }
            6 if depth > 0 => {
                let value = self.term(depth - 1, size - 1);
                let packed = (0..self.index).fold(value[1], |half, _| self.solvers[1].terms().concat(half, half));
                [self.solvers[0].terms().make(Op::Fill(self.index), &value[..1]), packed]
            }
            7 => {
                let args = [self.term(0, 0), self.term(depth, size - 1), self.term(depth, size - 1)];
                self.apply(Op::Ite, &args)
            }
            _ => self.rng.choice(self.variables[depth].clone()).unwrap(),
        }
    }
}

#[test]
fn nested_arrays_agree_with_their_expansion() {
    let mut unsatisfiable = 0;
    for seed in 0..300 {
        let engine = if seed % 2 == 0 { Engine::Mcsat } else { Engine::Bitblast };
        let solvers = [engine, Engine::Bitblast].map(|engine| Solver::new(solver_options(engine, true)));
        let rng = Rng::with_seed(seed);
        let index = 1 + seed as u32 % 3;
        let mut twins = Twins { solvers, rng, index, indices: Vec::new(), variables: Default::default() };
        let mut sort = Sort::Bits(1);
        for depth in 0..3 {
            twins.variables[depth] = (0..2).map(|_| twins.variable(&sort, twins.packed_width(depth))).collect();
            sort = Sort::array(index, sort);
        }
        twins.indices = (0..2).map(|_| twins.variable(&Sort::Bits(index), index)).collect();
        for _ in 0..6 {
            let depth = twins.rng.usize(..3);
            let op = if twins.rng.u8(..3) == 0 { Op::Neq } else { Op::Eq };
            let sides = [twins.term(depth, 2), twins.term(depth, 2)];
            let fact = twins.apply(op, &sides);
            let [ours, judged] = [0, 1].map(|side| {
                twins.solvers[side].assert(fact[side]).unwrap();
                twins.solvers[side].check(&[])
            });
            assert_eq!(ours, judged, "seed {seed}");
            unsatisfiable += usize::from(ours == Ok(Answer::Unsat));
        }
    }
    assert!((100..1400).contains(&unsatisfiable), "{unsatisfiable}");
}
