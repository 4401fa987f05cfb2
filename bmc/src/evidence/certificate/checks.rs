//! The five checks of a certificate. They use no pass, and no solver but CaDiCaL.

use crate::options;
use crate::unroll::{Start, Unroller};
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_engine::{Answer, Solver};
use wordbmc_frontends::certificate::Link;
use wordbmc_frontends::{State, System};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Term, TermMap, Terms};

/// The first three show that the certificate simulates the model, and the last two that its property is inductive.
#[derive(Clone, Copy)]
enum Check {
    Reset,
    Transition,
    Safety,
    Base,
    Step,
}

const CHECKS: [(Check, &str); 5] = [
    (Check::Reset, "reset"),
    (Check::Transition, "transition"),
    (Check::Safety, "safety"),
    (Check::Base, "base"),
    (Check::Step, "step"),
];

/// A variable of the certificate, and the model's that it stands for.
struct Pair {
    own: Term,
    theirs: Term,
    is_inverted: bool,
}

/// Without any links, the first inputs and states are the model's.
fn shared(model: &System, circuit: &System, links: &[Link]) -> Result<Vec<Pair>, String> {
    let by_id: FxHashMap<u64, Term> = model.variable_ids.iter().copied().collect();
    let linked = |&Link { own, id, is_inverted }: &Link| {
        let theirs = *by_id.get(&id).ok_or_else(|| format!("`={id}` is no input or state of the model"))?;
        Ok(Pair { own, theirs, is_inverted })
    };
    let mut pairs = links.iter().map(linked).collect::<Result<Vec<Pair>, String>>()?;
    if links.is_empty() {
        let inputs = circuit.inputs.iter().zip(&model.inputs).map(|(own, theirs)| (own.term, theirs.term));
        let states = circuit.states.iter().zip(&model.states).map(|(own, theirs)| (own.term, theirs.term));
        pairs.extend(inputs.chain(states).map(|(own, theirs)| Pair { own, theirs, is_inverted: false }));
    }
    let (mut used, mut taken) = (FxHashSet::default(), FxHashSet::default());
    let fits = |&Pair { own, theirs, .. }: &Pair| {
        circuit.terms.sort(own) == model.terms.sort(theirs) && used.insert(own) && taken.insert(theirs)
    };
    match pairs.iter().all(fits) {
        true => Ok(pairs),
        false => Err("its variables do not match the model's one to one, and in their sorts".into()),
    }
}

/// A system at two times, in the store of a solver.
struct Twice<'a> {
    system: &'a System,
    copies: [TermMap<Term>; 2],
}

impl Twice<'_> {
    fn at(&mut self, terms: &mut Terms, term: Term, time: usize) -> Term {
        terms.import(&self.system.terms, term, &mut self.copies[time])
    }

    /// That the chosen states have their initial values at time 0, or their next values at time 1.
    fn equations(&mut self, terms: &mut Terms, time: usize, chosen: &FxHashSet<Term>) -> Term {
        let source = |state: &State| Some((state.term, if time == 0 { state.init? } else { state.next? }));
        let mut equations = Vec::new();
        for (state, value) in self.system.states.iter().filter(|state| chosen.contains(&state.term)).filter_map(source)
        {
            let sides = [self.at(terms, state, time), self.at(terms, value, 0)];
            equations.push(terms.eq(sides[0], sides[1]));
        }
        terms.all(equations)
    }

    fn allowed(&mut self, terms: &mut Terms, time: usize) -> Term {
        let constraints: Vec<Term> = self.system.constraints.iter().map(|&term| self.at(terms, term, time)).collect();
        terms.all(constraints)
    }

    fn good(&mut self, terms: &mut Terms, time: usize) -> Term {
        let bads: Vec<Term> =
            self.system.properties.iter().map(|property| self.at(terms, property.bad, time)).collect();
        let any = terms.any(bads);
        terms.not(any)
    }

    /// Puts the initial values in the place of their states. One that reads a state reads that one's too.
    fn start_from_inits(&mut self, terms: &mut Terms) {
        let mut unroller = Unroller::new(self.system.clone().into(), Start::Initial, &Interrupt::new());
        for variable in self.system.terms.since(0).filter(|&term| self.system.terms.is_var(term)) {
            self.copies[0].insert(variable, unroller.at(terms, variable, 0).expect("nothing interrupts it"));
        }
    }

    /// Puts the next values in the place of the states at time 1.
    fn take_a_step(&mut self, terms: &mut Terms) {
        for (state, next) in self.system.states.iter().filter_map(|state| Some((state.term, state.next?))) {
            let value = self.at(terms, next, 0);
            self.copies[1].insert(state, value);
        }
    }
}

/// Why a circuit is no certificate for a model, if it is none.
pub(super) fn first_failure(
    model: &System,
    circuit: &System,
    links: &[Link],
    budget: &Interrupt,
) -> Result<Option<String>, Halt> {
    let pairs = match shared(model, circuit, links) {
        Ok(pairs) => pairs,
        Err(cause) => return Ok(Some(cause)),
    };
    for (check, name) in CHECKS {
        let mut solver = Solver::with_interrupt(&options::for_verifying(), budget.clone(), false);
        let [given, shown] = check.claim(model, circuit, &pairs, solver.terms());
        if !implies(&mut solver, given, shown)? {
            return Ok(Some(format!("the {name} check fails")));
        }
    }
    Ok(None)
}

impl Check {
    /// What is given, and what must follow from it.
    fn claim(self, model: &System, circuit: &System, pairs: &[Pair], terms: &mut Terms) -> [Term; 2] {
        let [mut model, mut circuit] = [model, circuit].map(|system| Twice { system, copies: Default::default() });
        for (pair, time) in pairs.iter().flat_map(|pair| [(pair, 0), (pair, 1)]) {
            let copy = model.at(terms, pair.theirs, time);
            circuit.copies[time].insert(pair.own, terms.signed(copy, !pair.is_inverted));
        }
        let (own, theirs): (FxHashSet<Term>, FxHashSet<Term>) =
            pairs.iter().map(|pair| (pair.own, pair.theirs)).unzip();
        let mut given = Vec::new();
        let mut shown = Vec::new();
        match self {
            Check::Reset => {
                given.extend([model.equations(terms, 0, &theirs), model.allowed(terms, 0)]);
                shown.extend([circuit.equations(terms, 0, &own), circuit.allowed(terms, 0)]);
            }
            Check::Transition => {
                given.extend([model.equations(terms, 1, &theirs), model.allowed(terms, 0), model.allowed(terms, 1)]);
                given.push(circuit.allowed(terms, 0));
                shown.extend([circuit.equations(terms, 1, &own), circuit.allowed(terms, 1)]);
            }
            Check::Safety => {
                given.extend([model.allowed(terms, 0), circuit.allowed(terms, 0), circuit.good(terms, 0)]);
                shown.push(model.good(terms, 0));
            }
            Check::Base => {
                circuit.start_from_inits(terms);
                given.push(circuit.allowed(terms, 0));
                shown.push(circuit.good(terms, 0));
            }
            Check::Step => {
                circuit.take_a_step(terms);
                given.extend([circuit.good(terms, 0), circuit.allowed(terms, 0), circuit.allowed(terms, 1)]);
                shown.push(circuit.good(terms, 1));
            }
        }
        [given, shown].map(|parts| terms.all(parts))
    }
}

/// Each part of what is to be shown is a query of its own, and those that are given already are none.
fn implies(solver: &mut Solver, given: Term, shown: Term) -> Result<bool, Halt> {
    let known: FxHashSet<Term> = solver.terms().conjuncts(given).into_iter().collect();
    solver.assert(given)?;
    for part in solver.terms().conjuncts(shown).into_iter().filter(|part| !known.contains(part)) {
        let broken = solver.terms().not(part);
        match solver.check(&[broken])? {
            Answer::Unsat => solver.assert(part)?,
            Answer::Sat => return Ok(false),
            _ => return Err(Halt::Interrupted),
        }
    }
    Ok(true)
}
