//! A design, read from a file or built in code.

use crate::error::Error;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use wordbmc_frontends::btor2::Clock;
use wordbmc_frontends::miter::Pair;
use wordbmc_frontends::verilog::{Addressing, Gate};
use wordbmc_frontends::{Format, Label, Property, System};
use wordbmc_terms::{Bv, Op, Sort, Term};

/// A transition system with its assumptions and safety properties. Clones are cheap.
///
/// A [`Term`] means something only in the model that made it, and in that model's later clones.
#[derive(Clone)]
pub struct Model {
    pub(crate) system: Arc<System>,
    pub(crate) format: Format,
    /// For a design that has its cover goals apart from its assertions: those goals.
    pub(crate) covers: Option<Arc<[Property]>>,
    /// The states that keep the attempts of its statements from beginning within a reset.
    pub(crate) gates: Vec<Gate>,
    pub(crate) layout: Arc<Layout>,
    /// The black boxes and the cut signals.
    pub(crate) abstracted: Vec<String>,
    /// What its reader has to say about its meaning.
    pub(crate) warnings: Vec<String>,
    name: String,
}

/// What a model does not say of its design.
#[derive(Default)]
pub(crate) struct Layout {
    pub top: Option<String>,
    pub clocks: Vec<Clock>,
    /// Those of a design in Verilog, by name.
    pub memories: FxHashMap<String, Addressing>,
    /// In a miter: the signals that both versions have.
    pub pairs: Vec<Pair>,
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Model").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Model {
    /// A model with nothing in it. Reports and errors call it `name`.
    pub fn new(name: &str) -> Model {
        Model::of(name, Format::Btor2, System::default())
    }

    /// Reads the contents of a BTOR2 or AIGER file.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Model, Error> {
        let (format, system) = Format::read_model(bytes).map_err(|error| Error::input(name, error))?;
        Ok(Model::of(name, format, system))
    }

    /// The name that it was given, or the path that it was read from.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Adds an input, which has any value in every frame.
    pub fn input(&mut self, name: &str, sort: &Sort) -> Result<Term, Error> {
        Ok(self.admit(sort)?.add_input(sort, Some(name.into())))
    }

    /// Adds a state. It is free in frame 0 until it has an [`init`](Self::init), and later until it has a
    /// [`next`](Self::next).
    pub fn state(&mut self, name: &str, sort: &Sort) -> Result<Term, Error> {
        Ok(self.admit(sort)?.add_state(sort, Some(name.into())))
    }

    /// Sets a state's value in frame 0. An array may start from a word, which then fills every cell.
    pub fn init(&mut self, state: Term, value: Term) -> Result<(), Error> {
        let position = self.position_of(state)?;
        let sort = self.sort(state)?;
        let given = self.sort(value)?;
        let system = Arc::make_mut(&mut self.system);
        let value = system.initial_value(&sort, value).ok_or_else(|| mismatch(&sort, &given))?;
        let old = system.states[position].init.replace(value);
        if system.terms.as_const(value).is_none() && system.cyclic_init().is_some() {
            system.states[position].init = old;
            return Err(Error::Usage("the state's initial value would depend on itself".into()));
        }
        Ok(())
    }

    /// Sets a state's value in each later frame, as a term over the frame before.
    pub fn next(&mut self, state: Term, value: Term) -> Result<(), Error> {
        let position = self.position_of(state)?;
        let sort = self.sort(state)?;
        let given = self.sort(value)?;
        if sort != given {
            return Err(mismatch(&sort, &given));
        }
        Arc::make_mut(&mut self.system).states[position].next = Some(value);
        Ok(())
    }

    /// A constant.
    pub fn constant(&mut self, value: Bv) -> Result<Term, Error> {
        Arc::make_mut(&mut self.system).terms.constant(value).map_err(Error::sort)
    }

    /// An operator applied to operands.
    pub fn apply(&mut self, op: Op, args: &[Term]) -> Result<Term, Error> {
        Arc::make_mut(&mut self.system).terms.verbatim(op, args).map_err(Error::sort)
    }

    /// Keeps only the paths on which a 1-bit term is 1 in every frame.
    pub fn assume(&mut self, condition: Term) -> Result<(), Error> {
        self.check_condition(condition)?;
        Arc::make_mut(&mut self.system).add_constraint(condition, Label::default());
        Ok(())
    }

    /// Adds a property that fails where the 1-bit term `bad` is 1, and returns its index.
    pub fn property(&mut self, name: &str, bad: Term) -> Result<usize, Error> {
        self.check_condition(bad)?;
        let properties = &mut Arc::make_mut(&mut self.system).properties;
        properties.push(Label { symbol: Some(name.into()), source: None }.on(bad));
        Ok(properties.len() - 1)
    }

    /// Gives the signal of this name any value in each frame. A proof then holds without the cut too, and a failure
    /// may not. A design in Verilog takes its cuts in [`Verilog::cuts`](crate::Verilog::cuts).
    pub fn cut(&mut self, name: &str) -> Result<(), Error> {
        if self.is_verilog() {
            return Err(Error::Usage("the signals of a design in Verilog are cut while it is read".into()));
        }
        let signal = self.signal(name)?;
        Arc::make_mut(&mut self.system).cut(name, signal).map_err(Error::Usage)?;
        self.abstracted.push(name.into());
        Ok(())
    }

    /// The input, state or wire of this name; the first, if several share it.
    pub fn signal(&self, name: &str) -> Result<Term, Error> {
        let found = self.system.signals().find(|(known, _)| known == name);
        found.map(|(_, term)| term).ok_or_else(|| Error::Usage(format!("{} has no signal `{name}`", self.name)))
    }

    /// The names of the inputs, states and wires. One without a name is `input3` or `state0`, by its position.
    pub fn signals(&self) -> Vec<String> {
        self.system.signals().map(|(name, _)| name).collect()
    }

    /// Each property's name, by index.
    pub fn properties(&self) -> Vec<Option<String>> {
        self.system.properties.iter().map(|property| property.name().map(String::from)).collect()
    }

    /// The sort of a term.
    pub fn sort(&self, term: Term) -> Result<Sort, Error> {
        if term.index() >= self.system.terms.len() {
            return Err(Error::Usage("a term of another model was used".into()));
        }
        Ok(self.system.terms.sort(term))
    }
}

impl Model {
    pub(crate) fn of(name: &str, format: Format, system: System) -> Model {
        let (covers, gates, layout, abstracted, warnings) = Default::default();
        Model { system: Arc::new(system), format, covers, gates, layout, abstracted, warnings, name: name.into() }
    }

    pub(crate) fn is_verilog(&self) -> bool {
        self.covers.is_some()
    }

    /// The same model with an edited system, which has all the variables of this one.
    pub(crate) fn edited(&self, edit: impl FnOnce(&mut System)) -> Model {
        let mut model = self.clone();
        edit(Arc::make_mut(&mut model.system));
        model
    }

    /// The model that traces speak of. Its gates take their values from the path, which so tells of its reset.
    pub(crate) fn with_free_gates(&self) -> Model {
        if self.gates.is_empty() {
            return self.clone();
        }
        self.edited(|system| {
            for gate in &self.gates {
                let position = system.state_of(gate.state).expect("a gate is a state");
                (system.states[position].init, system.states[position].next) = (None, None);
            }
        })
    }

    /// The system, made ready for a variable of this sort.
    fn admit(&mut self, sort: &Sort) -> Result<&mut System, Error> {
        sort.validate().map_err(Error::sort)?;
        if *sort != Sort::Bits(1) {
            // An AIGER witness has no place for it.
            self.format = Format::Btor2;
        }
        Ok(Arc::make_mut(&mut self.system))
    }

    fn position_of(&self, state: Term) -> Result<usize, Error> {
        self.system.state_of(state).ok_or_else(|| Error::Usage("only a state has an initial and a next value".into()))
    }

    fn check_condition(&self, term: Term) -> Result<(), Error> {
        match self.sort(term)? {
            Sort::Bits(1) => Ok(()),
            sort => Err(Error::Usage(format!("a condition must have 1 bit, but this one is {sort}"))),
        }
    }
}

fn mismatch(state: &Sort, value: &Sort) -> Error {
    Error::Usage(format!("the state is {state}, but the value is {value}"))
}
