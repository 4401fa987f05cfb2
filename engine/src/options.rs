//! The solver's switches and counters.

use crate::tuning::Tuning;
use std::fmt;
use std::str::FromStr;
use wordbmc_terms::MAX_WIDTH;

/// Which engine answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// MCSAT: a CDCL solver whose trail also holds words.
    Mcsat,
    /// Everything bit-blasted to CaDiCaL.
    Bitblast,
    /// Both, on two threads. The first answer wins.
    #[default]
    Portfolio,
}

/// Which explainers the MCSAT engine may use beside the bit-level one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Explain {
    /// Every one.
    #[default]
    All,
    /// None.
    Bitblast,
    /// Those for equalities, slices and concatenations.
    Equality,
    /// Those for linear arithmetic and order.
    Arithmetic,
}

impl Explain {
    pub(crate) fn equality(self) -> bool {
        matches!(self, Explain::All | Explain::Equality)
    }

    pub(crate) fn arithmetic(self) -> bool {
        matches!(self, Explain::All | Explain::Arithmetic)
    }
}

macro_rules! named {
    ($type:ident: $($variant:ident $name:literal)*) => {
        impl $type {
            /// The names that [`FromStr`] reads and [`Display`](fmt::Display) writes.
            pub const NAMES: &[&str] = &[$($name),*];
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $($type::$variant => $name,)* })
            }
        }

        impl FromStr for $type {
            type Err = String;

            fn from_str(name: &str) -> Result<$type, String> {
                match name {
                    $($name => Ok($type::$variant),)*
                    _ => Err(format!("`{name}` is none of {}", $type::NAMES.join(", "))),
                }
            }
        }
    };
}

named!(Engine: Mcsat "mcsat" Bitblast "bitblast" Portfolio "portfolio");
named!(Explain: All "all" Bitblast "bb" Equality "bb+eq" Arithmetic "bb+arith");

/// How to solve. No setting changes an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SolverOptions {
    /// Which engine answers.
    pub engine: Engine,
    /// Which explainers may run.
    pub explain: Explain,
    /// Propagate a word that has one feasible value, and explain that by substitution.
    pub propagate: bool,
    /// Carry lemmas from one frame to others.
    pub reuse: bool,
    /// Hand an operator to the Boolean core when the word level does not pay for it.
    pub escalate: bool,
    /// Start every word in the Boolean core, which shows what the search on words earns.
    pub bits_only: bool,
    /// Verify each explanation, shifted lemma and model independently.
    pub self_check: bool,
    /// The seed of every random choice.
    pub seed: u64,
    #[doc(hidden)]
    pub tuning: Tuning,
}

impl Default for SolverOptions {
    fn default() -> SolverOptions {
        SolverOptions {
            engine: Engine::default(),
            explain: Explain::default(),
            propagate: true,
            reuse: true,
            escalate: true,
            bits_only: false,
            self_check: false,
            seed: 0,
            tuning: Tuning::DEFAULT,
        }
    }
}

impl SolverOptions {
    /// The widest word that the MCSAT engine only ever sees as bits.
    #[doc(hidden)]
    pub fn narrow_width(&self) -> u32 {
        match (self.bits_only, self.escalate) {
            (true, _) => MAX_WIDTH,
            (false, true) => self.tuning.narrow_width as u32,
            (false, false) => 1,
        }
    }

    /// Whether the MCSAT engine first leaves wide products free, and multiplies them out.
    pub(crate) fn sketches_products(&self) -> bool {
        self.explain.arithmetic() && self.tuning.polynomial_steps > 0
    }
}

/// What the MCSAT engine has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Conflicts, among clauses or on words.
    pub conflicts: u64,
    /// Words given a value by choice.
    pub word_decisions: u64,
    /// Words given their only feasible value.
    pub word_propagations: u64,
    /// Conflicts explained by substitution, slicing or a chain of equalities.
    pub equality_explanations: u64,
    /// Conflicts explained by forbidden intervals or a chain of comparisons.
    pub arithmetic_explanations: u64,
    /// Conflicts explained by bit-blasting their core.
    pub bitblast_explanations: u64,
    /// Clauses copied to another frame.
    pub reused_lemmas: u64,
    /// Operators handed to the Boolean core after a start at word level. Copies in other frames do not count.
    pub escalated_operators: u64,
    /// Comparisons and arithmetic operators that are still at word level, counted in the same way.
    pub word_operators: u64,
}

impl Stats {
    /// Adds the work of another solver on the same operators.
    #[doc(hidden)]
    pub fn absorb(&mut self, other: &Stats) {
        self.conflicts += other.conflicts;
        self.word_decisions += other.word_decisions;
        self.word_propagations += other.word_propagations;
        self.equality_explanations += other.equality_explanations;
        self.arithmetic_explanations += other.arithmetic_explanations;
        self.bitblast_explanations += other.bitblast_explanations;
        self.reused_lemmas += other.reused_lemmas;
        self.escalated_operators = self.escalated_operators.max(other.escalated_operators);
        self.word_operators = self.word_operators.max(other.word_operators);
    }
}
