//! What the threads of one checker share and never change.

use crate::design::Design;
use crate::model::Model;
use crate::options::Options;
use crate::paths::Paths;
use crate::unroll::{Start, Style};
use std::sync::OnceLock;
use wordbmc_engine::{Engine, Interrupt};

pub(super) struct Job {
    pub model: Model,
    pub options: Options,
    /// By slot: the property's index in the model.
    pub properties: Vec<usize>,
    /// Made by the first thread that needs it, so that a limit can end a check during simplification.
    design: OnceLock<Design>,
    reduced: OnceLock<Design>,
}

impl Job {
    pub fn new(model: Model, options: Options, properties: Vec<usize>) -> Job {
        Job { model, options, properties, design: OnceLock::new(), reduced: OnceLock::new() }
    }

    pub fn design(&self) -> &Design {
        self.design.get_or_init(|| Design::new(&self.model.system, &self.properties))
    }

    /// The style that suits an engine on this design.
    pub fn style(&self, engine: Engine) -> Style {
        let design = self.design();
        let stays_in_words = || !self.options.solver.escalate || design.is_datapath();
        if engine == Engine::Mcsat && !design.has_arrays() && stays_in_words() { Style::Named } else { Style::Functional }
    }

    pub fn paths(&self, engine: Engine, style: Style, start: Start, stop: &Interrupt) -> Paths<'_> {
        let design = match (style, start) {
            (Style::Functional, Start::Initial) => self.design(),
            _ => self.reduced.get_or_init(|| self.design().reduced()),
        };
        let mut options = self.options.solver.clone();
        options.engine = engine;
        Paths::new(design, style, start, &options, stop)
    }
}
