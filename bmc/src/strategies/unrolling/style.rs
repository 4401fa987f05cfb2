//! The two ways to unroll, and which a design starts with.

use crate::design::Design;
use crate::options::Options;
use crate::passes::data_width;
use wordbmc_engine::Engine;
use wordbmc_terms::{Op, Terms};

/// What stands for a register in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// Its value, as a term over the inputs so far. Constants fold, and equal logic is shared across frames.
    Functional,
    /// A variable of its own, with a definition. Lemmas can name it, and so can be shifted to other frames.
    Named,
}

impl Style {
    /// Naming is tried where it may save much or costs little.
    pub fn suiting(design: &Design, engine: Engine, options: &Options) -> Style {
        let terms = &design.system.terms;
        let is_small = (terms.len() as u64) < options.tuning.small_design;
        let may_pay = || !options.solver.escalate || is_small || is_datapath(terms, options);
        if engine == Engine::Mcsat && can_be_named(terms) && may_pay() { Style::Named } else { Style::Functional }
    }
}

/// Reads of memories have names. Equalities of memories, and memories of memories, have none.
fn can_be_named(terms: &Terms) -> bool {
    let is_about_whole_arrays = |term| match terms.op(term) {
        Some(Op::Eq) => terms.is_array(terms.args(term)[0]),
        _ => terms.is_array(term) && data_width(terms, term) == 0,
    };
    !terms.since(0).any(is_about_whole_arrays)
}

/// Whether most of the circuit would be wide words, so that the word level has something to save.
fn is_datapath(terms: &Terms, options: &Options) -> bool {
    let mut wide_bits = 0;
    let mut narrow_operators = 0;
    for term in terms.since(0) {
        match terms.args(term).iter().map(|&arg| u64::from(terms.width(arg))).max() {
            Some(width) if width > options.solver.tuning.narrow_width => wide_bits += width,
            Some(_) => narrow_operators += 1,
            None => {}
        }
    }
    wide_bits > options.tuning.datapath_bits * (narrow_operators + 1)
}
