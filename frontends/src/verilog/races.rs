//! Refuses a race: at one edge, a block writes with `=` what another reads, so that their order decides.
//!
//! A block also races with itself if it reads, through continuous assignments, what it has just written. A
//! combinational block in between runs only after it has ended. Where only a `cover` can see the outcome of a race, the
//! reader comes first, as in the circuit.

use super::change::{Change, Piece};
use super::fault::Outcome;
use super::link::Linker;
use super::lowering::Lowering;
use super::processes::{Effect, Subject};
use super::run::{Read, Record};
use super::tree::{At, CheckKind, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::{Sort, Term};

/// Whether a clocked block has already written a variable with `=`. In the model it is 0, and vanishes.
#[derive(Clone, Copy)]
struct Mark {
    block: usize,
    variable: VariableId,
    reads_before: usize,
    /// Whether it always writes one constant, as `past_valid = 1` does. Statements see such a flag as it was before.
    is_flag: bool,
    at: At,
}

pub struct ClockedBlock {
    pub reads: Vec<Read>,
    pub effects: Vec<Effect>,
}

#[derive(Default)]
pub struct Races {
    blocks: Vec<ClockedBlock>,
    marks: FxHashMap<Term, Mark>,
    /// Placeholders for what is written with `=`. That comes from the values before the edge, whatever the marks are.
    written: Vec<Term>,
    /// The variables that some block or assignment reads and does not write.
    shared: FxHashSet<VariableId>,
    writers: FxHashMap<VariableId, usize>,
    /// The variables that combinational blocks write.
    pub of_blocks: Vec<VariableId>,
}

impl Races {
    pub fn note_reads(&mut self, record: &Record) {
        let variables = record.reads.iter().map(|read| read.variable);
        self.shared.extend(variables.filter(|variable| !record.first_writes.contains_key(variable)));
    }

    /// Whether anything but its one writer reads a variable.
    fn is_shared(&self, variable: VariableId) -> bool {
        self.shared.contains(&variable) || self.writers.get(&variable).is_some_and(|&writers| writers > 1)
    }

    pub fn add_block(&mut self, block: ClockedBlock) {
        self.blocks.push(block);
    }
}

impl Lowering<'_> {
    /// For a variable that the next block to be added writes with `=`.
    pub fn add_blocking_write(&mut self, variable: VariableId, change: Change, record: &Record, at: At) {
        let is_fixed = |piece: Piece| self.draft.is_ones(piece.when) && self.draft.is_constant(piece.value);
        let is_flag = change.patches.is_empty() && change.pieces().all(is_fixed);
        let (term, zero) = (self.draft.placeholder(&Sort::Bits(1)), self.draft.bit(false));
        self.draft.define(term, zero);
        let mark = Mark {
            block: self.races.blocks.len(),
            variable,
            reads_before: record.first_writes[&variable],
            is_flag,
            at,
        };
        self.races.marks.insert(term, mark);
        *self.races.writers.entry(variable).or_default() += 1;
        self.writes[variable.0].blocking.push((term, change));
    }

    /// The value of a variable as a clocked block may find it.
    pub fn with_race_marks(&mut self, variable: VariableId, mut value: Term) -> Term {
        let blocking = std::mem::take(&mut self.writes[variable.0].blocking);
        for (mark, change) in blocking.into_iter().filter(|_| self.races.is_shared(variable)).collect::<Vec<_>>() {
            let change = change.map(&mut self.draft, |draft, term| {
                let written = draft.placeholder(&draft.terms.sort(term));
                draft.define(written, term);
                self.races.written.push(written);
                written
            });
            value = change.only_if(&mut self.draft, mark).apply(&mut self.draft, 0, value);
        }
        value
    }

    pub fn refuse_races(&mut self) -> Outcome<()> {
        let races = std::mem::take(&mut self.races);
        if races.written.is_empty() {
            return Ok(());
        }
        let mut images: Vec<(Term, Term)> = races.marks.keys().map(|&mark| (mark, mark)).collect();
        for &written in &races.written {
            images.push((written, self.link(written)?));
        }
        let mut linker = Linker::with(images.clone());
        for &variable in &races.of_blocks {
            let signal = self.signal(variable)?;
            images.push((signal, self.link(signal)?));
        }
        let mut without_blocks = Linker::with(images);
        let mut marks_in = MarksIn::default();
        let watched = self.watched_registers();
        for (position, block) in races.blocks.iter().enumerate() {
            let mut rivals = Vec::new();
            for (order, read) in block.reads.iter().enumerate() {
                let term = self.link_with(&mut linker, read.term)?;
                let is_rival = |mark: &&Term| races.marks[*mark].block != position;
                rivals.extend(marks_in.of(self, &races, term).iter().filter(is_rival).map(|&mark| (mark, read.at)));
                let term = self.link_with(&mut without_blocks, read.term)?;
                for mark in marks_in.of(self, &races, term).iter().map(|mark| races.marks[mark]) {
                    if mark.block == position && order >= mark.reads_before && read.variable != mark.variable {
                        return self.refuse_race(mark, read.at);
                    }
                }
            }
            let is_watched = |effect: &&Effect| match effect.subject {
                Subject::Variable(variable) => watched.contains(&variable),
                Subject::Statement(kind) => kind != CheckKind::Cover,
            };
            let effects: Vec<&Effect> = block.effects.iter().filter(is_watched).collect();
            if !rivals.is_empty() {
                self.refuse_if_they_matter(&races, &effects, &rivals, &mut linker)?;
            }
        }
        Ok(())
    }

    /// The variables whose stored values can reach an assertion, an assumption or an output.
    fn watched_registers(&self) -> FxHashSet<VariableId> {
        let seen = [self.formal_terms(|kind| kind != CheckKind::Cover), self.outputs()].concat();
        let cone = self.draft.cone(self.roots_in_any_frame(seen));
        cone.iter().filter_map(|term| self.owners.get(term).copied()).collect()
    }

    /// `rivals` has the marks of other blocks that a block reads, each with the place of the read.
    fn refuse_if_they_matter(
        &mut self,
        races: &Races,
        effects: &[&Effect],
        rivals: &[(Term, At)],
        linker: &mut Linker,
    ) -> Outcome<()> {
        let zero = self.draft.bit(false);
        let mut unasked: FxHashSet<Term> = rivals.iter().map(|&(mark, _)| mark).collect();
        let mut others = races.marks.keys().filter(|mark| !unasked.contains(mark)).map(|&mark| (mark, zero)).collect();
        let (mut writes, mut all) = (Vec::new(), Vec::new());
        for (subject, term) in effects.iter().flat_map(|effect| effect.terms.map(|term| (effect.subject, term))) {
            let linked = self.link_with(linker, term)?;
            all.push(self.draft.replace(linked, &mut others));
            writes.extend(all.last().filter(|_| matches!(subject, Subject::Variable(_))));
        }
        for &(mark, at) in rivals.iter().filter(|(mark, _)| unasked.remove(mark)) {
            let roots = if races.marks[&mark].is_flag { &writes } else { &all };
            if self.can_differ(roots, FxHashMap::from_iter([(mark, zero)]))? {
                return self.refuse_race(races.marks[&mark], at);
            }
        }
        Ok(())
    }

    fn refuse_race(&self, mark: Mark, at: At) -> Outcome<()> {
        let (name, block) = (&self.tree[mark.variable].name, self.tree.line(mark.at));
        self.refuse(at, format!("this races with the block at {block}, which writes `{name}` with `=`; use `<=` there"))
    }
}

/// By linked term: the marks that it depends on.
#[derive(Default)]
struct MarksIn(FxHashMap<Term, Vec<Term>>);

impl MarksIn {
    fn of(&mut self, lowering: &Lowering, races: &Races, root: Term) -> &[Term] {
        let terms = &lowering.draft.terms;
        for term in terms.cone(&[root], |term| self.0.contains_key(&term)) {
            let mut marks: Vec<Term> = terms.args(term).iter().flat_map(|operand| &self.0[operand]).copied().collect();
            marks.extend(races.marks.contains_key(&term).then_some(term));
            marks.sort_unstable();
            marks.dedup();
            self.0.insert(term, marks);
        }
        &self.0[&root]
    }
}
