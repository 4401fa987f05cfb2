//! Why a statement gets no monitor.

use super::sampled::Local;
use super::{MAX_OBLIGATIONS, MAX_WORK};
use wordbmc_terms::Term;

pub type Compiled<T> = Result<T, Obstacle>;

/// A local variable is known by its placeholder.
#[derive(Clone, Copy)]
pub enum Obstacle {
    TooLarge,
    TooMuchWork,
    NoCondition,
    EndlessGoal,
    EndPointWithLocals,
    Unassigned(Term),
    UsedOnBothSides(Term),
    UsedInFirstMatch(Term),
    Collides(Term),
}

impl Obstacle {
    pub fn cause(self, locals: &[Local]) -> String {
        let about = |placeholder: Term, cause: &str| {
            let local = locals.iter().find(|local| local.placeholder == placeholder).expect("it is the statement's");
            format!("the local variable `{}` {cause}", local.name)
        };
        match self {
            Obstacle::TooLarge => format!("this needs a monitor past the limit of {MAX_OBLIGATIONS} obligations"),
            Obstacle::TooMuchWork => format!("building a monitor for this is past the limit of {MAX_WORK} steps"),
            Obstacle::NoCondition => "`[->]` and `[=]` are supported only on a plain condition".into(),
            Obstacle::EndlessGoal => "a `cover` that only an infinite path can satisfy is not supported".into(),
            Obstacle::EndPointWithLocals => "`.triggered` of a sequence with local variables is not supported".into(),
            Obstacle::Unassigned(local) => about(local, "may be read before it is assigned"),
            Obstacle::UsedOnBothSides(local) => about(
                local,
                "is assigned on one side of `and`, `intersect` or `within` and used on the other, which is not supported",
            ),
            Obstacle::UsedInFirstMatch(local) => {
                about(local, "is both assigned and read within `first_match`, which is not supported")
            }
            Obstacle::Collides(local) => about(
                local,
                "may have different values in two threads or attempts that wait for the same thing, which is not supported",
            ),
        }
    }
}
