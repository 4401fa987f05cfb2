//! What is left of a sequence after one frame: its partial derivatives (Antimirov).

use super::guard::Guard;
use super::sequence::{Sequence, Sequences, Shape};
use super::{Compiled, Compiler};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use wordbmc_terms::Term;

/// The new values of some local variables, as terms over the values with which the frame began.
pub type Values = BTreeMap<Term, Term>;

/// What a thread has asked of the frame so far, and what it has assigned in it.
#[derive(Clone, Default, PartialEq)]
pub struct Thread {
    pub guard: Guard,
    pub values: Values,
    /// Whether the frame is the one of Annex F that satisfies every condition. It stands for an unknown future.
    is_in_future: bool,
}

#[derive(Clone, PartialEq)]
pub struct Move {
    pub thread: Thread,
    pub rest: Sequence,
}

impl Compiler<'_> {
    /// The thread after it has found a bit to be 1, if it can.
    pub fn passing(&mut self, thread: &Thread, bit: Term) -> Option<Thread> {
        if thread.is_in_future {
            return Some(thread.clone());
        }
        let bit = self.seen_by(thread, bit);
        Some(Thread { guard: thread.guard.and_bit(self.draft, bit)?, ..thread.clone() })
    }

    fn seen_by(&mut self, thread: &Thread, term: Term) -> Term {
        if thread.values.is_empty() {
            return term;
        }
        self.draft.replace(term, &mut FxHashMap::from_iter(thread.values.clone()))
    }

    /// The ways in which a sequence can take one frame.
    pub fn moves(&mut self, sequence: Sequence, thread: &Thread) -> Compiled<Vec<Move>> {
        let ending = |thread| Move { thread, rest: Sequence::EMPTY };
        let mut moves = match self.sequences.shape(sequence).clone() {
            Shape::Never | Shape::Empty => Vec::new(),
            Shape::Test(bit) => Vec::from_iter(self.passing(thread, bit).map(ending)),
            Shape::Assign(values) => vec![ending(self.assigned(thread, &values))],
            Shape::Concat(first, second) => self.concat_moves(first, second, thread)?,
            Shape::Fuse(first, second) => self.fuse_moves(first, second, thread)?,
            Shape::Or(choices) => self.or_moves(&choices, thread)?,
            Shape::And(left, right) => self.and_moves(left, right, thread)?,
            Shape::Intersect(left, right) => self.joint_moves([left, right], thread, Sequences::intersect)?,
            Shape::Repeat(body, count) => {
                let again = self.sequences.repeat(body, count.one_less());
                self.moves_before(body, again, thread)?
            }
            Shape::FirstMatch { own, .. } if thread.is_in_future => self.moves(own, thread)?,
            Shape::FirstMatch { own, rivals } => self.first_match_moves(own, rivals, thread)?,
        };
        self.spend(moves.len() + 1)?;
        moves.retain(|it| it.rest != Sequence::NEVER);
        moves.dedup();
        Ok(moves)
    }

    fn assigned(&mut self, thread: &Thread, values: &[(Term, Term)]) -> Thread {
        let mut after = thread.clone();
        for &(local, value) in values.iter().filter(|_| !thread.is_in_future) {
            after.values.insert(local, self.seen_by(thread, value));
        }
        after
    }

    /// Those of `first`, with `second` still to follow.
    fn moves_before(&mut self, first: Sequence, second: Sequence, thread: &Thread) -> Compiled<Vec<Move>> {
        let mut moves = self.moves(first, thread)?;
        moves.iter_mut().for_each(|it| it.rest = self.sequences.concat(it.rest, second));
        Ok(moves)
    }

    fn concat_moves(&mut self, first: Sequence, second: Sequence, thread: &Thread) -> Compiled<Vec<Move>> {
        let mut moves = self.moves_before(first, second, thread)?;
        if self.sequences.matches_empty(first) {
            moves.extend(self.moves(second, thread)?);
        }
        Ok(moves)
    }

    fn fuse_moves(&mut self, first: Sequence, second: Sequence, thread: &Thread) -> Compiled<Vec<Move>> {
        let mut moves = Vec::new();
        for Move { thread, rest } in self.moves(first, thread)? {
            if self.sequences.matches_empty(rest) {
                moves.extend(self.moves(second, &thread)?);
            }
            moves.push(Move { thread, rest: self.sequences.fuse(rest, second) });
        }
        Ok(moves)
    }

    fn or_moves(&mut self, choices: &[Sequence], thread: &Thread) -> Compiled<Vec<Move>> {
        let mut moves = Vec::new();
        for &choice in choices {
            moves.extend(self.moves(choice, thread)?);
        }
        Ok(moves)
    }

    /// One side may have ended, and the other then goes on alone.
    fn and_moves(&mut self, left: Sequence, right: Sequence, thread: &Thread) -> Compiled<Vec<Move>> {
        let mut moves = self.joint_moves([left, right], thread, Sequences::and)?;
        for (ended, other) in [(left, right), (right, left)] {
            if self.sequences.matches_empty(ended) {
                moves.extend(self.moves(other, thread)?);
            }
        }
        Ok(moves)
    }

    /// Both sides take the frame. One thread serves both, since neither reads what the other assigns.
    fn joint_moves(
        &mut self,
        [left, right]: [Sequence; 2],
        thread: &Thread,
        join: fn(&mut Sequences, Sequence, Sequence) -> Sequence,
    ) -> Compiled<Vec<Move>> {
        let mut moves = Vec::new();
        for first in self.moves(left, thread)? {
            for Move { thread, rest } in self.moves(right, &first.thread)? {
                moves.push(Move { thread, rest: join(&mut self.sequences, first.rest, rest) });
            }
        }
        Ok(moves)
    }

    /// The threads of `own` are told apart only if they can assign different values.
    fn first_match_moves(&mut self, own: Sequence, rivals: Sequence, thread: &Thread) -> Compiled<Vec<Move>> {
        let mut moves = Vec::new();
        for (guard, rivals_left) in self.cases(rivals, thread)? {
            let thread = Thread { guard, ..thread.clone() };
            let own_moves = match own == rivals && !self.sequences.assigns(own) {
                true => vec![Move { thread, rest: rivals_left }],
                false => self.moves(own, &thread)?,
            };
            for Move { thread, rest } in own_moves {
                moves.push(Move { thread, rest: self.sequences.first_match(rest, rivals_left) });
            }
        }
        Ok(moves)
    }

    /// Guards that exclude each other, each with all that is left of a sequence under it.
    fn cases(&mut self, sequence: Sequence, thread: &Thread) -> Compiled<Vec<(Guard, Sequence)>> {
        let mut cases = vec![(thread.guard.clone(), Sequence::NEVER)];
        for taken in self.moves(sequence, thread)? {
            for (guard, left) in std::mem::take(&mut cases) {
                cases.extend(guard.and(&taken.thread.guard).map(|both| (both, self.sequences.or([left, taken.rest]))));
                cases.extend(guard.and_not(&taken.thread.guard).into_iter().map(|without| (without, left)));
            }
            self.spend(cases.len())?;
        }
        Ok(cases)
    }

    /// Whether some future gives it a match of one frame or more.
    pub fn can_go_on(&mut self, sequence: Sequence) -> Compiled<bool> {
        let future = Thread { is_in_future: true, ..Thread::default() };
        let mut parents = FxHashMap::from_iter([(sequence, None)]);
        let mut todo = vec![sequence];
        while let Some(reached) = todo.pop() {
            let known = self.goes_on.get(&reached).copied();
            let moves = if known.is_none() { self.moves(reached, &future)? } else { Vec::new() };
            if known == Some(true) || moves.iter().any(|it| self.sequences.matches_empty(it.rest)) {
                let path = std::iter::successors(Some(reached), |child| parents[child]);
                self.goes_on.extend(path.map(|on_path| (on_path, true)));
                return Ok(true);
            }
            for Move { rest, .. } in moves {
                parents.entry(rest).or_insert_with(|| {
                    todo.push(rest);
                    Some(reached)
                });
            }
        }
        self.goes_on.extend(parents.into_keys().map(|dead| (dead, false)));
        Ok(false)
    }
}
