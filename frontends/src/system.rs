//! The transition system that every model becomes.

use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use wordbmc_terms::{Sort, Term, TermMap, Terms};

/// The most nodes in a model.
pub const MAX_NODES: usize = 1 << 25;

/// Sorting a term into a list costs about as much as passing over this many in the store.
const SORTING_COST: usize = 16;

#[derive(Clone, Debug)]
pub struct Input {
    pub term: Term,
    pub name: Option<String>,
}

#[derive(Clone, Debug)]
pub struct State {
    pub term: Term,
    pub name: Option<String>,
    /// Without it the state starts with any value.
    pub init: Option<Term>,
    /// Without it the state has any value in each later frame.
    pub next: Option<Term>,
}

impl State {
    pub fn is_free_in(&self, frame: usize) -> bool {
        if frame == 0 { self.init.is_none() } else { self.next.is_none() }
    }
}

#[derive(Clone, Debug)]
pub struct Property {
    pub bad: Term,
    pub label: Label,
    pub statement: Option<Arc<Statement>>,
}

/// What is known of a property that stems from a statement of a design. Its terms are those of the model as it was read.
#[derive(Debug)]
pub struct Statement {
    pub text: Option<String>,
    pub is_concurrent: bool,
    /// Whether it is reached.
    pub is_enabled: Term,
    /// For an assertion: whether it is reached and its antecedents are met, so that it has something to check.
    pub trigger: Option<Term>,
    /// If its attempts can outlast their first frame: the [gate](crate::verilog::Gate) behind which they begin.
    pub gate: Option<Term>,
}

impl Property {
    pub fn name(&self) -> Option<&str> {
        self.label.name()
    }
}

/// What a property or a constraint is called.
#[derive(Clone, Debug, Default)]
pub struct Label {
    pub symbol: Option<String>,
    /// A position in the design's source, such as `top.sv:31.5-31.20`.
    pub source: Option<String>,
}

impl Label {
    pub fn name(&self) -> Option<&str> {
        self.symbol.as_deref().or(self.source.as_deref())
    }

    /// The property that is called so.
    pub fn on(self, bad: Term) -> Property {
        Property { bad, label: self, statement: None }
    }
}

/// It fails on an infinite path on which each of its signals, and each fairness signal, is 1 again and again.
#[derive(Clone, Debug)]
pub struct Justice {
    pub signals: Vec<Term>,
    pub label: Label,
    pub statement: Option<Arc<Statement>>,
}

/// Where an operator stands.
#[derive(Clone, Debug)]
pub struct Place {
    pub term: Term,
    /// The line in the file that was read.
    pub line: usize,
    /// The position in the design's source, and the type that the value has there.
    pub source: Option<Arc<str>>,
    pub data_type: Option<Arc<str>>,
}

/// What a design shows to its surroundings.
#[derive(Clone, Default)]
pub struct Ports {
    /// The names of the inputs that are ports. A design in Verilog has others, such as one for each `x`.
    pub inputs: Vec<String>,
    pub outputs: Vec<(String, Term)>,
    /// The edge that ends each frame, such as `posedge clk`, if the design says.
    pub clock: Option<String>,
}

#[derive(Clone, Default)]
pub struct System {
    pub terms: Terms,
    /// Inputs and states are in the order of their declaration, which is that of their terms.
    pub inputs: Vec<Input>,
    pub states: Vec<State>,
    pub constraints: Vec<Term>,
    /// By constraint. A system that a pass has made has none.
    pub constraint_labels: Vec<Label>,
    pub properties: Vec<Property>,
    pub justice: Vec<Justice>,
    pub fairness: Vec<Term>,
    pub ports: Ports,
    /// The other terms that have names.
    pub wires: Vec<(String, Term)>,
    /// What a failure calls some terms that are no signals of the design, such as `$past(x)`.
    pub aliases: Vec<(String, Term)>,
    /// For each justice property and fairness signal: its kind and its name.
    pub liveness: Vec<String>,
    /// Each input and state, with its node or literal in the file.
    pub variable_ids: Vec<(u64, Term)>,
    /// By rising term. A BTOR2 model has them only for operators on words.
    pub places: Vec<Place>,
    /// By name: the type that a signal has in the design's source.
    pub signal_types: FxHashMap<String, String>,
}

impl System {
    pub fn add_input(&mut self, sort: &Sort, name: Option<String>) -> Term {
        let term = self.terms.fresh(sort);
        self.inputs.push(Input { term, name });
        term
    }

    pub fn add_state(&mut self, sort: &Sort, name: Option<String>) -> Term {
        let term = self.terms.fresh(sort);
        self.states.push(State { term, name, init: None, next: None });
        term
    }

    pub fn add_constraint(&mut self, condition: Term, label: Label) {
        self.constraints.push(condition);
        self.constraint_labels.push(label);
    }

    /// The signals that have to be 1 again and again for a justice property to fail.
    pub fn recurring_signals(&self, justice: usize) -> Vec<Term> {
        [&self.justice[justice].signals[..], &self.fairness].concat()
    }

    /// The indices of the properties, without those that only give the finite failures of a justice property.
    pub fn plain_properties(&self) -> impl Iterator<Item = usize> {
        let lasting: FxHashSet<_> = self.justice.iter().flat_map(|it| &it.statement).map(Arc::as_ptr).collect();
        let is_plain = move |own: &Arc<Statement>| !lasting.contains(&Arc::as_ptr(own));
        (0..self.properties.len()).filter(move |&index| self.properties[index].statement.as_ref().is_none_or(&is_plain))
    }

    /// The position of the state that a term is.
    pub fn state_of(&self, term: Term) -> Option<usize> {
        self.states.binary_search_by_key(&term, |state| state.term).ok()
    }

    /// The position of the input that a term is.
    pub fn input_of(&self, term: Term) -> Option<usize> {
        self.inputs.binary_search_by_key(&term, |input| input.term).ok()
    }

    /// Whether a variable can have any value in a frame.
    pub fn is_free(&self, variable: Term, frame: usize) -> bool {
        self.state_of(variable).is_none_or(|position| self.states[position].is_free_in(frame))
    }

    /// The name of the input or the state that a term is.
    pub fn variable_name(&self, term: Term) -> Option<&str> {
        let of_input = self.input_of(term).map(|input| &self.inputs[input].name);
        of_input.or_else(|| self.state_of(term).map(|state| &self.states[state].name))?.as_deref()
    }

    /// Puts an image in the place of each term that every frame reads.
    pub fn replace_roots(&mut self, images: &TermMap<Term>) {
        self.roots_mut().1.into_iter().for_each(|root| *root = images[*root]);
    }

    /// The operator that terms of this origin stem from, and where it stands.
    pub fn describe_origin(&self, origin: u32) -> String {
        let term = self.terms.since(origin as usize).next();
        let name = term.and_then(|term| self.terms.op(term)).map_or("logic".into(), |op| format!("`{}`", op.name()));
        match self.places.binary_search_by_key(&term, |place| Some(place.term)).map(|at| &self.places[at]) {
            Ok(Place { source: Some(source), .. }) => format!("{name} at {source}"),
            Ok(Place { line, .. }) => format!("{name} in line {line}"),
            Err(_) => name,
        }
    }

    /// Puts terms in the place of variables, in all that every frame reads.
    pub fn replace_variables(&mut self, images: &FxHashMap<Term, Term>) {
        let (terms, roots) = self.roots_mut();
        let mut done = FxHashMap::default();
        for root in roots {
            *root =
                terms.substitute(*root, &mut done, |_, variable| images.get(&variable).copied().unwrap_or(variable));
        }
    }

    /// The store, and the terms that every frame reads: next values, constraints and properties.
    pub fn roots_mut(&mut self) -> (&mut Terms, Vec<&mut Term>) {
        let nexts = self.states.iter_mut().filter_map(|state| state.next.as_mut());
        let bads = self.properties.iter_mut().map(|property| &mut property.bad);
        (&mut self.terms, nexts.chain(&mut self.constraints).chain(bads).collect())
    }

    /// The cone of influence: the terms that the roots depend on in any frame, oldest first.
    pub fn cone(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let mut is_reached = vec![false; self.terms.len()];
        let mut cone = Vec::new();
        for root in roots {
            self.walk(root, |term| {
                let is_new = !std::mem::replace(&mut is_reached[term.index()], true);
                cone.extend(is_new.then_some(term));
                is_new
            });
        }
        if cone.len() < self.terms.len() / SORTING_COST {
            cone.sort_unstable();
            return cone;
        }
        self.terms.since(0).filter(|term| is_reached[term.index()]).collect()
    }

    /// Visits a term, and if `enter` says so all that it reads in its frame or the one before, and so on.
    pub fn walk(&self, root: Term, mut enter: impl FnMut(Term) -> bool) {
        let mut todo = vec![root];
        while let Some(term) = todo.pop() {
            if !enter(term) {
                continue;
            }
            todo.extend(self.terms.args(term));
            if self.terms.is_var(term)
                && let Some(position) = self.state_of(term)
            {
                todo.extend([self.states[position].init, self.states[position].next].into_iter().flatten());
            }
        }
    }

    /// For each state's term, its position.
    pub fn state_positions(&self) -> TermMap<usize> {
        let mut positions = TermMap::default();
        self.states.iter().enumerate().for_each(|(position, state)| positions.insert(state.term, position));
        positions
    }

    /// Every input, state and wire. One without a name is called by its kind and position.
    pub fn signals(&self) -> impl Iterator<Item = (String, Term)> {
        let named = |name: &Option<String>, kind, position| name.clone().unwrap_or_else(|| format!("{kind}{position}"));
        let inputs =
            self.inputs.iter().enumerate().map(move |(at, input)| (named(&input.name, "input", at), input.term));
        let states =
            self.states.iter().enumerate().map(move |(at, state)| (named(&state.name, "state", at), state.term));
        inputs.chain(states).chain(self.wires.iter().cloned())
    }
}
