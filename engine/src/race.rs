//! The portfolio for plain queries: both engines on threads of their own, and the first answer wins.

use crate::backend::Backend;
use crate::interrupt::{Halt, Interrupt};
use crate::options::{Engine, SolverOptions, Stats};
use crate::sat::Premises;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use wordbmc_terms::{Bv, Op, Sort, Term, TermMap, Terms};

/// One term, in a form that another thread can make again.
enum Recipe {
    Constant(Bv),
    Variable(Sort),
    Operator(Op, [Term; 3]),
}

/// A query, with everything that is new since the last one.
struct Query {
    number: u64,
    terms: Vec<(Term, Recipe)>,
    facts: Vec<Term>,
    assumptions: Vec<Term>,
}

/// A query's number, and the variables' values if it is satisfiable.
type Reply = (u64, Result<Option<TermMap<Bv>>, String>);

pub(crate) struct Race {
    runners: Vec<(Sender<Arc<Query>>, Interrupt)>,
    replies: Receiver<Reply>,
    /// The number of the query that still wants an answer, or of the next one.
    wanted: Arc<AtomicU64>,
    stats: Arc<Mutex<Stats>>,
    sent: TermMap<()>,
    facts: Vec<Term>,
    values: TermMap<Bv>,
    interrupt: Interrupt,
}

impl Race {
    pub fn new(
        options: &SolverOptions,
        interrupt: Interrupt,
        make: fn(&SolverOptions, &Interrupt) -> Box<dyn Backend>,
    ) -> Race {
        let ((reply, replies), wanted, stats) =
            (channel(), Arc::new(AtomicU64::new(0)), Arc::<Mutex<Stats>>::default());
        let start = |engine| {
            let (options, stop) = (SolverOptions { engine, ..options.clone() }, Interrupt::new());
            let ((send, queries), reply, wanted, stats) =
                (channel::<Arc<Query>>(), reply.clone(), wanted.clone(), stats.clone());
            let runner = (send, stop.clone());
            std::thread::spawn(move || {
                let (backend, (terms, copies, variables, facts)) = (make(&options, &stop), Default::default());
                let mut runner = Runner { backend, terms, copies, variables, facts, wanted, stop };
                for query in queries {
                    let outcome = catch_unwind(AssertUnwindSafe(|| runner.answer(&query)));
                    if let (Engine::Mcsat, Ok(mut stats)) = (engine, stats.lock()) {
                        *stats = runner.backend.stats();
                    }
                    // Nobody listens once the solver is dropped.
                    let _ = match outcome {
                        Ok(Err(Halt::Interrupted)) => Ok(()),
                        Ok(Ok(values)) => reply.send((query.number, Ok(values))),
                        Ok(Err(Halt::Fault(cause))) => reply.send((query.number, Err(cause))),
                        Err(_) => reply.send((query.number, Err(format!("the {engine} engine panicked")))),
                    };
                }
            });
            runner
        };
        let runners = vec![start(Engine::Mcsat), start(Engine::Bitblast)];
        let (sent, values) = Default::default();
        Race { runners, replies, wanted, stats, sent, facts: Vec::new(), values, interrupt }
    }

    fn call_off(&self) {
        self.wanted.fetch_add(1, Ordering::SeqCst);
        self.runners.iter().for_each(|(_, interrupt)| interrupt.raise());
    }

    fn wait(&mut self, number: u64) -> Result<bool, Halt> {
        loop {
            match self.replies.recv_timeout(Duration::from_millis(10)) {
                Ok((_, Err(cause))) => return Err(Halt::Fault(cause)),
                Ok((answered, Ok(values))) if answered == number => {
                    return Ok(values.map(|v| self.values = v).is_some());
                }
                Ok(_) | Err(RecvTimeoutError::Timeout) => self.interrupt.check()?,
                Err(RecvTimeoutError::Disconnected) => return Err(Halt::Fault("both engines have ended".into())),
            }
        }
    }
}

impl Drop for Race {
    fn drop(&mut self) {
        self.call_off();
    }
}

impl Backend for Race {
    fn assert(&mut self, _: &mut Terms, fact: Term, _: Premises) -> Result<(), Halt> {
        self.facts.push(fact);
        Ok(())
    }

    fn solve(&mut self, terms: &mut Terms, assumptions: &[Term]) -> Result<bool, Halt> {
        let facts = std::mem::take(&mut self.facts);
        let new = terms.cone(&[&facts[..], assumptions].concat(), |term| self.sent.contains(term));
        new.iter().for_each(|&term| self.sent.insert(term, ()));
        let recipe = |term| match (terms.op(term), terms.as_const(term)) {
            (Some(op), _) => (term, Recipe::Operator(op, terms.operands(term))),
            (_, Some(value)) => (term, Recipe::Constant(value.clone())),
            _ => (term, Recipe::Variable(terms.sort(term))),
        };
        let (number, terms) = (self.wanted.load(Ordering::SeqCst), new.into_iter().map(recipe).collect());
        let query = Arc::new(Query { number, terms, facts, assumptions: assumptions.to_vec() });
        self.runners.retain(|(runner, _)| runner.send(query.clone()).is_ok());
        let outcome = self.wait(number);
        self.call_off();
        outcome
    }

    fn value(&mut self, terms: &Terms, variable: Term) -> Bv {
        self.values.get(variable).cloned().unwrap_or_else(|| Bv::zero(terms.width(variable)))
    }

    fn stats(&self) -> Stats {
        self.stats.lock().map(|stats| *stats).unwrap_or_default()
    }

    fn size(&self) -> usize {
        0
    }
}

struct Runner {
    backend: Box<dyn Backend>,
    terms: Terms,
    copies: TermMap<Term>,
    variables: Vec<Term>,
    /// Facts that the engine has not taken yet.
    facts: VecDeque<Term>,
    wanted: Arc<AtomicU64>,
    stop: Interrupt,
}

impl Runner {
    /// The variables' values if the query is satisfiable. It is interrupted only if it was called off.
    fn answer(&mut self, query: &Query) -> Result<Option<TermMap<Bv>>, Halt> {
        for (term, recipe) in &query.terms {
            let copy = match recipe {
                Recipe::Constant(value) => self.terms.word(value.clone()),
                Recipe::Variable(sort) => {
                    self.variables.push(*term);
                    self.terms.fresh(sort)
                }
                Recipe::Operator(op, args) => {
                    self.terms.make(*op, &args[..op.arity()].iter().map(|&arg| self.copies[arg]).collect::<Vec<_>>())
                }
            };
            self.copies.insert(*term, copy);
        }
        self.facts.extend(query.facts.iter().map(|&fact| self.copies[fact]));
        let assumptions: Vec<Term> = query.assumptions.iter().map(|&term| self.copies[term]).collect();
        loop {
            // The flag is lowered before the test, so a call-off in between is not lost.
            self.stop.clear();
            if self.wanted.load(Ordering::SeqCst) != query.number {
                return Err(Halt::Interrupted);
            }
            match self.solve(&assumptions) {
                Err(Halt::Interrupted) => {}
                outcome => return outcome,
            }
        }
    }

    fn solve(&mut self, assumptions: &[Term]) -> Result<Option<TermMap<Bv>>, Halt> {
        while let Some(&fact) = self.facts.front() {
            self.backend.assert(&mut self.terms, fact, Premises::PINNED)?;
            self.facts.pop_front();
        }
        if !self.backend.solve(&mut self.terms, assumptions)? {
            return Ok(None);
        }
        let mut values = TermMap::default();
        for &variable in &self.variables {
            values.insert(variable, self.backend.value(&self.terms, self.copies[variable]));
        }
        Ok(Some(values))
    }
}
