//! §2.1: assigns words, and turns a word without a feasible value into a false clause.

use super::atoms::{Atoms, Blame};
use super::audit;
use super::congruence::{Congruence, Outcome};
use super::encoding::Encoding;
use super::phase::Phase;
use super::relevance::{Demand, Visits, Walk};
use super::shortcut::Shortcut;
use super::words::{Role, Words};
use crate::explain::{self, BitLevel, Constraint, Forms, Method, Unit, chains};
use crate::feasible::{Choice, Feasible};
use crate::integers::Decision;
use crate::options::{SolverOptions, Stats};
use crate::sat::{Core, Premises, Reason};
use smallvec::smallvec;
use wordbmc_bits::Lit;
use wordbmc_bits::circuit::Edge;
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Term, Terms};

/// A clause that is valid, given the definitions among its premises.
pub(super) struct Lemma {
    pub lits: Vec<Lit>,
    pub premises: Premises,
    pub blame: Blame,
}

/// What a complete Boolean assignment comes to before any word has a value.
pub(super) enum Opening {
    Consistent(Phase),
    Refuted(Lemma),
}

pub(super) enum Step {
    Assigned,
    /// Every relevant word has a value.
    Complete,
    /// The lemma is false on the trail.
    Conflict(Lemma),
    /// The words must start again: they have better hints, or are now bound to the Boolean value of a lemma's atom.
    Rebound,
}

pub(super) struct Theory {
    pub words: Words,
    pub atoms: Atoms,
    /// Absent if the options rule it out, or once it has brought in too many atoms.
    pub congruence: Option<Congruence>,
    pub stats: Stats,
    /// Absent if the options rule it out, and where lemmas are shifted, which need atoms of their own to serve again.
    shortcut: Option<Shortcut>,
    forms: Forms,
    feasible: Feasible,
    bit_level: BitLevel,
    visits: Visits,
    /// Words whose selects and bits may not be encoded yet.
    unencoded: Vec<Term>,
    effort: u64,
    pub options: SolverOptions,
    interrupt: Interrupt,
}

impl Theory {
    pub fn new(options: &SolverOptions, narrow: u32, recurring: bool, interrupt: &Interrupt) -> Theory {
        let mut congruence = Congruence::default();
        congruence.claims = options.self_check.then(Vec::new);
        let has_shortcut = options.explain.arithmetic() && options.tuning.integer_steps > 0 && !recurring;
        Theory {
            shortcut: has_shortcut.then(|| Shortcut::new(&options.tuning)),
            congruence: (options.explain.equality() && options.tuning.congruence_atoms > 0).then_some(congruence),
            words: Words::new(narrow, options.tuning.inline_size as u32),
            atoms: Atoms::default(),
            stats: Stats::default(),
            forms: Forms::default(),
            feasible: Feasible::new(options.seed, options.propagate),
            bit_level: BitLevel::new(interrupt.clone()),
            visits: Visits::default(),
            unencoded: Vec::new(),
            effort: 0,
            options: options.clone(),
            interrupt: interrupt.clone(),
        }
    }

    /// The work done at word level so far, in nodes visited.
    pub fn effort(&self) -> u64 {
        self.effort_on_values() + self.shortcut.as_ref().map_or(0, |shortcut| shortcut.effort)
    }

    fn effort_on_values(&self) -> u64 {
        self.effort + 4 * self.feasible.effort() + 4 * self.bit_level.effort()
    }

    pub fn begin_query(&mut self) {
        let effort = self.effort_on_values();
        self.shortcut.iter_mut().for_each(|shortcut| shortcut.begin_query(effort));
    }

    pub fn is_prepared(&self, encoding: &Encoding) -> bool {
        let knows_equalities = self.congruence.as_ref().is_none_or(|congruence| congruence.is_prepared(encoding));
        encoding.unseen.is_empty() && self.unencoded.is_empty() && knows_equalities
    }

    /// Encodes, at level 0, every select and narrow word that an atom can come to read.
    pub fn prepare(&mut self, terms: &mut Terms, encoding: &mut Encoding, core: &mut Core) -> Result<(), Halt> {
        while !self.is_prepared(encoding) {
            while let Some(leaf) = encoding.unseen.pop().map(|input| encoding.leaf(input)) {
                let atom = self.words.atom(terms, leaf.term, leaf.bit);
                let lit = encoding.lit_of(leaf.edge);
                let same = self.atoms.register(terms, atom, lit);
                core.add(&[lit, !same], Premises::NONE, false);
                core.add(&[!lit, same], Premises::NONE, false);
                self.unencoded.extend(self.words.support(terms, atom).iter());
            }
            let Some(&word) = self.unencoded.last() else {
                self.congruence.iter_mut().try_for_each(|congruence| congruence.prepare(terms, encoding, core))?;
                continue;
            };
            let original = self.words[word].original;
            let mut reads = Vec::new();
            if self.words[word].edges.is_none() {
                let [select, then, otherwise] = terms.operands(original);
                let (bits, operands) = match self.words[word].role {
                    Role::Bits => (Some(original), vec![]),
                    Role::Mux => (Some(select), vec![then, otherwise]),
                    Role::Variable => (None, Vec::from_iter(encoding.definitions.get(&word).map(|found| found.0))),
                    Role::Named(definition, _) => {
                        reads.push(definition);
                        (None, vec![])
                    }
                };
                self.words[word].edges = Some(bits.map_or(Ok(Vec::new()), |bits| encoding.encode(terms, core, bits))?);
                reads.extend(operands.into_iter().map(|operand| self.words.pure(terms, operand)));
                self.effort += 4;
            }
            self.unencoded.pop();
            reads.into_iter().for_each(|pure| self.unencoded.extend(self.words.support(terms, pure).iter()));
        }
        Ok(())
    }

    /// Has congruence closure extend the trail, or refute it. It compares operators only on a `complete` trail.
    pub fn equate(
        &mut self,
        terms: &mut Terms,
        encoding: &Encoding,
        core: &mut Core,
        complete: bool,
    ) -> Result<Outcome, Halt> {
        let Some(congruence) = self.congruence.as_mut().filter(|_| !encoding.atoms.is_empty()) else {
            return Ok(Outcome::Nothing);
        };
        if congruence.lemma_atoms() > self.options.tuning.congruence_atoms {
            self.congruence = None;
            return Ok(Outcome::Nothing);
        }
        let outcome =
            if complete { congruence.close(terms, encoding, core) } else { congruence.propagate(terms, core) };
        for claim in congruence.claims.iter_mut().flat_map(|claims| claims.drain(..)) {
            audit::valid(terms, &claim, &[], &self.interrupt)?;
        }
        self.stats.equality_explanations += u64::from(matches!(outcome, Outcome::Conflict(_)));
        Ok(outcome)
    }

    /// Starts on a complete Boolean assignment, or refutes it without values.
    pub fn begin(
        &mut self,
        terms: &mut Terms,
        encoding: &Encoding,
        core: &Core,
        roots: Vec<Edge>,
        floor: u32,
    ) -> Result<Opening, Halt> {
        let walk = Walk {
            terms,
            encoding,
            words: &mut self.words,
            atoms: &mut self.atoms,
            trail: &core.trail,
            visits: &mut self.visits,
            floor,
        };
        let relevant = walk.run(roots);
        self.effort += relevant.effort;
        if floor == 0 {
            self.effort += core.trail.lits().len() as u64;
        }
        let demanded: Vec<Term> = relevant.demands.iter().map(|demand| demand.term).collect();
        let Some(positions) = self.contradiction(terms, &demanded, !encoding.definitions.is_empty()) else {
            let phase = Phase::new(terms, &mut self.words, relevant, core.trail.level(), floor);
            return Ok(Opening::Consistent(phase));
        };
        Ok(Opening::Refuted(self.refutation(terms, &relevant.demands, &positions)?))
    }

    /// The lemma against the demands at these positions, which clash whatever the values.
    fn refutation(&self, terms: &Terms, demands: &[Demand], positions: &[usize]) -> Result<Lemma, Halt> {
        let clashing: Vec<&Demand> = positions.iter().map(|&at| &demands[at]).collect();
        if self.options.self_check {
            let constraints: Vec<Term> = clashing.iter().map(|demand| demand.term).collect();
            audit::valid(terms, &constraints, &[], &self.interrupt)?;
        }
        Ok(lemma_against(&clashing))
    }

    /// The positions of demands that clash whatever the values.
    fn contradiction(&mut self, terms: &Terms, demanded: &[Term], has_steps: bool) -> Option<Vec<usize>> {
        if let Some(position) = demanded.iter().position(|&term| terms.is_zero(term)) {
            return Some(vec![position]);
        }
        let (method, positions) = chains::refute(terms, demanded, self.options.explain)?;
        // A chain through many steps refutes one path, where values give lemmas that many paths share.
        if has_steps && self.words.span(terms, positions.iter().map(|&at| demanded[at])) > 1 {
            return None;
        }
        self.count(method);
        Some(positions)
    }

    /// Gives the next word a value.
    pub fn step(&mut self, terms: &mut Terms, core: &mut Core, phase: &mut Phase) -> Result<Step, Halt> {
        let Some((word, waiting)) = phase.next() else { return Ok(Step::Complete) };
        let mut from_lemmas = Vec::new();
        let mut to_evaluate = Vec::new();
        for watched in self.atoms.watched_by(word).iter().filter(|watched| phase.is_unit(&watched.support)) {
            match core.trail.value(watched.lit) {
                None => to_evaluate.push((watched.atom, watched.lit)),
                Some(value) => from_lemmas.push(Demand {
                    term: terms.signed(watched.atom, value),
                    because: smallvec![watched.lit.negate_if(!value)],
                    premises: Premises::NONE,
                    blame: watched.blame.clone(),
                }),
            }
        }
        let demands: Vec<&Demand> = waiting.iter().map(|&at| &phase.demands[at]).chain(&from_lemmas).collect();
        let constraints: Vec<Constraint> = demands.iter().map(|d| self.forms.constraint(terms, d.term, word)).collect();
        self.effort += 5 * (1 + constraints.len() + to_evaluate.len()) as u64;
        let unit = Unit { constraints: &constraints, variable: word, assignment: &phase.assignment };
        let hint = self.words[word].saved.clone().unwrap_or_else(|| Bv::zero(terms.width(word)));
        let value = match self.feasible.choose(terms, unit, &hint, &mut self.bit_level)? {
            Choice::Forced(value) => {
                self.stats.word_propagations += 1;
                value
            }
            Choice::Chosen(value) => {
                self.stats.word_decisions += 1;
                value
            }
            Choice::Conflict(positions) => {
                let constraints: Vec<Constraint> = positions.iter().map(|&at| constraints[at].clone()).collect();
                let lemma = lemma_against(&positions.iter().map(|&at| demands[at]).collect::<Vec<_>>());
                if let Some(step) = self.take_shortcut(terms, phase, word)? {
                    return Ok(step);
                }
                let conflict = Unit { constraints: &constraints, variable: word, assignment: &phase.assignment };
                return self.explain(terms, core, phase, conflict, lemma);
            }
        };
        core.trail.open_level();
        self.words[word].saved = Some(value.clone());
        phase.assign(word, value, core.trail.level());
        for (atom, lit) in to_evaluate {
            let lit = lit.negate_if(!phase.assignment.holds(terms, atom));
            core.trail.assign(lit, core.trail.level(), Reason::EVALUATED);
        }
        Ok(Step::Assigned)
    }

    /// Puts the demands around a word that has no value to integer arithmetic, if that is due.
    fn take_shortcut(&mut self, terms: &mut Terms, phase: &mut Phase, word: Term) -> Result<Option<Step>, Halt> {
        let effort = self.effort_on_values();
        let Some(shortcut) = &mut self.shortcut else { return Ok(None) };
        if !shortcut.is_due(effort) || !phase.consulted.insert(word) {
            return Ok(None);
        }
        match shortcut.decide(terms, &mut self.words, phase, word) {
            Decision::Refuted(positions) => {
                self.count(Method::Arithmetic);
                Ok(Some(Step::Conflict(self.refutation(terms, &phase.demands, &positions)?)))
            }
            Decision::Solved(values) => {
                for (word, value) in values {
                    self.words[word].saved = Some(value);
                    phase.consulted.insert(word);
                }
                Ok(Some(Step::Rebound))
            }
            Decision::Unknown => Ok(None),
        }
    }

    /// Completes the lemma against a conflict's constraints with their interpolant.
    fn explain(
        &mut self,
        terms: &mut Terms,
        core: &mut Core,
        phase: &Phase,
        conflict: Unit,
        mut lemma: Lemma,
    ) -> Result<Step, Halt> {
        let (method, interpolant) = explain::explain(terms, conflict, &self.options, &mut self.bit_level)?;
        self.count(method);
        self.effort += 50;
        if self.options.self_check {
            audit::explanation(terms, conflict, &interpolant, &self.interrupt)?;
        }
        let mut rebound = false;
        for term in interpolant {
            let (lit, is_new) = self.atoms.watch(terms, &mut self.words, core, term, &lemma.blame);
            match (core.trail.value(lit), self.words.support(terms, term).last()) {
                (Some(false), _) => {}
                (None, Some(&last)) => core.trail.assign(!lit, phase.level_of(last), Reason::EVALUATED),
                _ if is_new => rebound = true,
                _ => return Err(Halt::Fault("an explanation is not false on the trail".into())),
            }
            if !lemma.lits.contains(&lit) {
                lemma.lits.push(lit);
            }
        }
        Ok(if rebound { Step::Rebound } else { Step::Conflict(lemma) })
    }

    fn count(&mut self, method: Method) {
        *match method {
            Method::Equality => &mut self.stats.equality_explanations,
            Method::Arithmetic => &mut self.stats.arithmetic_explanations,
            Method::BitLevel => &mut self.stats.bitblast_explanations,
        } += 1;
    }
}

/// The clause that some reason for these demands is false.
fn lemma_against(demands: &[&Demand]) -> Lemma {
    let mut lemma = Lemma { lits: Vec::new(), premises: Premises::NONE, blame: Blame::new() };
    for demand in demands {
        lemma.lits.extend(demand.because.iter().map(|&lit| !lit));
        lemma.premises = lemma.premises.join(demand.premises);
        for &origin in &demand.blame {
            if !lemma.blame.contains(&origin) && lemma.blame.len() < lemma.blame.inline_size() {
                lemma.blame.push(origin);
            }
        }
    }
    lemma.lits.sort_unstable();
    lemma.lits.dedup();
    lemma
}
