//! Verilog and SystemVerilog as a system. slang elaborates the source, and the meaning is given here.
//!
//! Each process is run once on terms (`run`), with a placeholder for every signal that it reads. All that is written
//! to a variable then defines its placeholder (`signals`), and `link` puts the definitions in. What has no sure
//! meaning is refused (`doubts`, `races`, `sensitivity`, `one_clock`). Concurrent statements become
//! `monitors`. `lowering` has the steps in their order.

mod change;
mod circuit;
mod clocked;
mod clocks;
mod combinational;
mod doubts;
mod draft;
mod emit;
mod fault;
mod file_list;
mod formal;
mod formula;
mod gates;
mod link;
mod lowering;
mod many_clocks;
mod memories;
mod monitors;
mod nets;
mod one_clock;
mod pasts;
mod processes;
mod races;
mod registers;
pub(crate) mod request;
mod resets;
mod run;
mod sensitivity;
mod signals;
mod slang;
mod task_rules;
pub(crate) mod text;
mod tree;
mod usage;
mod walk;

pub use fault::Fault;
pub use gates::Gate;
pub use memories::Addressing;
pub use task_rules::{Shift, TaskRules};

use crate::btor2::Clock;
use crate::{Property, System};
use rustc_hash::FxHashMap;
use std::path::PathBuf;
use wordbmc_terms::{Term, Terms};

/// The tree is read and run by recursion, on a stack of this size. Only the part that is used takes memory.
const STACK_BYTES: usize = 128 << 20;

#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// Where relative paths start, if not in the working folder.
    pub folder: PathBuf,
    pub files: Vec<PathBuf>,
    /// The file lists that have been added.
    pub lists: Vec<PathBuf>,
    pub top: Option<String>,
    pub includes: Vec<PathBuf>,
    pub defines: Vec<String>,
    pub params: Vec<String>,
    /// Their modules are part of the design only where they are instantiated.
    pub library_files: Vec<PathBuf>,
    pub library_folders: Vec<PathBuf>,
    pub library_extensions: Vec<String>,
    pub black_boxes: Vec<String>,
    pub cuts: Vec<String>,
    pub is_multiclock: bool,
    pub task: Option<TaskRules>,
    /// Lets tests have monitors count even in short waits.
    pub shortest_chain: Option<usize>,
    /// The Python that has pyslang.
    pub python: Option<PathBuf>,
}

impl Sources {
    fn advice_on_clocks(&self) -> &'static str {
        if self.task.is_some() { "give the task `multiclock on`" } else { "check the design with --multiclock" }
    }
}

/// What reading needs from its caller.
pub trait Host {
    /// Asked every few milliseconds, with the process that works for this one, if there is any.
    fn is_stopped(&mut self, child: Option<u32>) -> bool;

    /// False only if no values of its variables make a bit 1. The effort is limited by a count.
    fn can_be_true(&mut self, terms: &Terms, bit: Term) -> bool;
}

#[derive(Default)]
pub struct Design {
    pub system: System,
    pub top: String,
    /// The names of its input ports.
    pub inputs: Vec<String>,
    pub clock: Option<Clock>,
    pub covers: Vec<Property>,
    pub gates: Vec<Gate>,
    /// By name.
    pub memories: FxHashMap<String, Addressing>,
    /// The instances whose outputs have any value.
    pub black_boxes: Vec<String>,
    pub warnings: Vec<String>,
}

/// Whether an input or a state only serves the statements. Without an alias it tells a reader nothing.
pub fn is_internal(name: &str) -> bool {
    [monitors::NAME, gates::NAME, clocks::PREVIOUS, clocks::PAST].iter().any(|prefix| name.starts_with(prefix))
}

pub fn read(sources: &Sources, host: &mut dyn Host) -> Result<Design, Fault> {
    stacker::grow(STACK_BYTES, || {
        let tree = slang::elaborate(sources, host)?;
        lowering::lower(&tree, sources, host)
    })
}
