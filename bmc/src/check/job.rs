//! What the threads of one checker share and never change.

use crate::design::Design;
use crate::model::Model;
use crate::options::Options;
use crate::paths::Paths;
use crate::unroll::{Start, Style};
use std::sync::OnceLock;
use wordbmc_engine::{Engine, Interrupt};

/// The design is swept each time a solver's effort passes one of these, with a budget in proportion.
pub(super) const SWEEP_EFFORTS: [u64; 3] = [20_000_000, 200_000_000, 2_000_000_000];

/// A design of fewer terms is cheap to unroll in both styles.
const SMALL_DESIGN: usize = 1000;

pub(super) struct Job {
    pub model: Model,
    pub options: Options,
    /// By slot: the property's index in the model.
    pub properties: Vec<usize>,
    /// Each is made by the first thread that needs it, so that a limit can end a check during simplification.
    design: OnceLock<Design>,
    reduced: OnceLock<Design>,
    swept: [OnceLock<Design>; SWEEP_EFFORTS.len()],
}

impl Job {
    pub fn new(model: Model, options: Options, properties: Vec<usize>) -> Job {
        let (design, reduced, swept) = Default::default();
        Job { model, options, properties, design, reduced, swept }
    }

    pub fn design(&self) -> &Design {
        self.design.get_or_init(|| Design::new(&self.model.system, &self.properties))
    }

    pub fn reduced(&self) -> &Design {
        self.reduced.get_or_init(|| self.design().reduced())
    }

    pub fn swept(&self, round: usize) -> &Design {
        self.swept[round].get_or_init(|| self.reduced().swept(SWEEP_EFFORTS[round] / 2))
    }

    /// The style that an engine begins with. Naming is tried where it may save much or costs little.
    pub fn style(&self, engine: Engine) -> Style {
        let design = self.design();
        let may_pay =
            || !self.options.solver.escalate || design.is_datapath() || design.system.terms.len() < SMALL_DESIGN;
        if engine == Engine::Mcsat && !design.has_arrays() && may_pay() { Style::Named } else { Style::Functional }
    }

    pub fn paths<'a>(
        &self,
        design: &'a Design,
        engine: Engine,
        style: Style,
        start: Start,
        stop: &Interrupt,
    ) -> Paths<'a> {
        let mut options = self.options.solver.clone();
        options.engine = engine;
        Paths::new(design, style, start, &options, stop)
    }
}
