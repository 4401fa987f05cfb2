//! The part of a model that a check needs, simplified once.

mod forms;
mod relations;

use crate::trace::states_in;
use wordbmc_engine::{NARROW, Term, TermMap};
use wordbmc_frontends::{Input, Property, State, System};

/// A datapath has at least this many bits of wide operators for each narrow operator.
const DATAPATH_BITS: u64 = 40;

/// A rewritten system with the same paths as the model, as far as the chosen properties can tell.
#[derive(Clone)]
pub(crate) struct Design {
    /// Its properties are the chosen ones. Their positions here are called *slots*.
    pub system: System,
    /// The position in the model of each input and of each state.
    pub input_origins: Vec<usize>,
    pub state_origins: Vec<usize>,
}

impl Design {
    /// The cone of influence of these properties and of the constraints.
    pub fn new(source: &System, properties: &[usize]) -> Design {
        let bads = || properties.iter().map(|&index| source.properties[index].bad);
        let cone = source.cone(bads().chain(source.constraints.iter().copied()));
        let (mut system, mut copies) = (System::default(), TermMap::<Term>::default());
        for &term in &cone {
            copies.insert(term, system.terms.copy_node(&source.terms, term, |arg| copies[arg]));
        }
        let input_origins: Vec<usize> =
            (0..source.inputs.len()).filter(|&at| copies.contains(source.inputs[at].term)).collect();
        let state_origins = states_in(source, &cone);
        let copy = |term| copies[term];
        system.inputs =
            input_origins.iter().map(|&at| Input { term: copy(source.inputs[at].term), name: None }).collect();
        for State { term, init, next, .. } in state_origins.iter().map(|&at| &source.states[at]) {
            system.states.push(State { term: copy(*term), name: None, init: init.map(copy), next: next.map(copy) });
        }
        system.constraints = source.constraints.iter().map(|&constraint| copy(constraint)).collect();
        system.constraints.retain(|&constraint| system.terms.as_const(constraint).is_none_or(|value| value.is_zero()));
        system.properties = bads().map(|bad| Property { bad: copy(bad), symbol: None, source: None }).collect();
        Design { system, input_origins, state_origins }
    }

    /// The design without the registers that are always a constant, a copy or a linear combination of others.
    ///
    /// Unrolling from the initial state finds the first two by itself. A lemma that is to hold in every frame, and an
    /// induction step, cannot.
    pub fn reduced(&self) -> Design {
        let mut system = self.system.clone();
        if relations::eliminate(&mut system) { self.tidied(&system) } else { self.clone() }
    }

    /// The design with the logic merged that SAT sweeping proves equal, which may make more registers equal.
    pub fn swept(&self, budget: u64) -> Design {
        let mut system = self.system.clone();
        let (terms, roots) = system.roots_mut();
        let images = wordbmc_engine::sweep(terms, &roots.iter().map(|root| **root).collect::<Vec<_>>(), budget);
        roots.into_iter().for_each(|root| *root = images[*root]);
        self.tidied(&system).reduced()
    }

    /// A changed copy of this design's system, without what is no longer read.
    fn tidied(&self, system: &System) -> Design {
        let mut reduced = Design::new(system, &Vec::from_iter(0..system.properties.len()));
        reduced.input_origins.iter_mut().for_each(|at| *at = self.input_origins[*at]);
        reduced.state_origins.iter_mut().for_each(|at| *at = self.state_origins[*at]);
        reduced
    }

    /// The number of terms that a frame reads.
    pub fn size(&self) -> usize {
        let nexts = self.system.states.iter().filter_map(|state| state.next);
        let bads = self.system.properties.iter().map(|property| property.bad);
        let roots: Vec<Term> = nexts.chain(bads).chain(self.system.constraints.iter().copied()).collect();
        self.system.terms.cone(&roots, |_| false).len()
    }

    pub fn has_arrays(&self) -> bool {
        self.system.terms.since(0).any(|term| self.system.terms.is_array(term))
    }

    /// Whether most of its circuit would be wide words, so that the word level has something to save.
    pub fn is_datapath(&self) -> bool {
        let terms = &self.system.terms;
        let (mut wide, mut narrow) = (0, 0);
        for term in terms.since(0).filter(|&term| terms.op(term).is_some()) {
            let width = terms.args(term).iter().map(|&arg| terms.width(arg)).max().unwrap_or(0);
            if width > NARROW { wide += u64::from(width) } else { narrow += 1 }
        }
        wide > DATAPATH_BITS * (narrow + 1)
    }
}
