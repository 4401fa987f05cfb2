//! The portfolio for plain queries: each engine is a worker of the scheduler, and the first answer wins.

use crate::backend::Backend;
use crate::options::{Engine, SolverOptions, Stats};
use crate::sat::Premises;
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;
use wordbmc_runtime::scheduler::{Knowledge, Scheduler, TURN_WORK, Worker};
use wordbmc_runtime::{Halt, Interrupt};
use wordbmc_terms::{Bv, Op, Sort, Term, TermMap, Terms};

const ENGINES: [Engine; 2] = [Engine::Mcsat, Engine::Bitblast];
/// How often the caller's flag is looked at.
const POLL: Duration = Duration::from_millis(10);

/// One term, in a form that another thread can make again.
enum Recipe {
    Constant(Bv),
    Variable(Sort),
    Operator(Op, [Term; 3]),
}

/// A query, with everything that is new since the last one.
struct Query {
    terms: Vec<(Term, Recipe)>,
    facts: Vec<Term>,
    assumptions: Vec<Term>,
}

/// The variables' values, if the query is satisfiable.
type Reply = Option<TermMap<Bv>>;

#[derive(Default)]
struct Queries {
    /// By engine: those that it has not read yet.
    unread: [Vec<Arc<Query>>; ENGINES.len()],
    asked: u64,
    /// The reply to the last one.
    reply: Option<Reply>,
    stats: Stats,
}

impl Knowledge for Queries {
    fn is_done(&self) -> bool {
        self.reply.is_some()
    }
}

pub(crate) struct Race {
    scheduler: Scheduler<Queries>,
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
        let scheduler = Scheduler::new(Queries::default(), ENGINES.len(), TURN_WORK);
        for engine in ENGINES {
            let options = SolverOptions { engine, ..options.clone() };
            scheduler.spawn(&format!("the {engine} engine"), move |worker| {
                Runner::new(make(&options, worker.budget())).run(worker)
            });
        }
        Race { scheduler, sent: TermMap::default(), facts: Vec::new(), values: TermMap::default(), interrupt }
    }

    fn ask(&mut self, query: Arc<Query>) -> Result<bool, Halt> {
        self.scheduler.change(|queries| {
            queries.unread.iter_mut().for_each(|unread| unread.push(query.clone()));
            queries.asked += 1;
            queries.reply = None;
        });
        self.scheduler.resume();
        while !self.scheduler.wait(POLL).map_err(Halt::Fault)? {
            self.interrupt.spend(0).inspect_err(|_| self.scheduler.pause(POLL))?;
        }
        let values = self.scheduler.read(|queries| queries.reply.clone().flatten());
        Ok(values.map(|values| self.values = values).is_some())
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
        let terms = new.into_iter().map(recipe).collect();
        self.ask(Arc::new(Query { terms, facts, assumptions: assumptions.to_vec() }))
    }

    fn value(&mut self, terms: &Terms, variable: Term) -> Bv {
        self.values.get(variable).cloned().unwrap_or_else(|| Bv::zero(terms.width(variable)))
    }

    fn stats(&self) -> Stats {
        self.scheduler.read(|queries| queries.stats)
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
}

impl Runner {
    fn new(backend: Box<dyn Backend>) -> Runner {
        let (terms, copies, variables, facts) = Default::default();
        Runner { backend, terms, copies, variables, facts }
    }

    fn run(&mut self, worker: &Worker<Queries>) -> Result<(), Halt> {
        let engine = worker.number();
        loop {
            let take = |queries: &mut Queries| {
                let unread = std::mem::take(&mut queries.unread[engine]);
                (!unread.is_empty()).then_some((queries.asked, unread))
            };
            let (number, unread) =
                worker.take_task(take, |task, queries| queries.is_done() || queries.asked != task.0)?;
            let assumptions = unread.iter().fold(Vec::new(), |_, query| self.read(query));
            let reply = match self.solve(&assumptions) {
                Err(Halt::Interrupted) => None,
                outcome => Some(outcome?),
            };
            worker.publish(|queries| {
                if ENGINES[engine] == Engine::Mcsat {
                    queries.stats = self.backend.stats();
                }
                if queries.asked == number && !queries.is_done() {
                    queries.reply = reply;
                }
            })?;
        }
    }

    /// Takes in a query's terms and facts, and returns its assumptions.
    fn read(&mut self, query: &Query) -> Vec<Term> {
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
        query.assumptions.iter().map(|&term| self.copies[term]).collect()
    }

    fn solve(&mut self, assumptions: &[Term]) -> Result<Reply, Halt> {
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
