//! What every long computation in wordbmc stands on: budgets of work, the scheduler, and tables of tuned constants.
//!
//! This crate is a part of [`wordbmc`](https://docs.rs/wordbmc), which has the public interface. Apart from
//! [`Interrupt`], its items may change in any release.

mod interrupt;
pub mod scheduler;
mod tuning;

pub use interrupt::{Halt, Interrupt};
pub use tuning::NEVER;
