//! The commands and their flags.

use super::solving::Solving;
use crate::options::{Options, Shard};
use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand};
use std::ffi::OsString;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  wordbmc check fifo.sv --top fifo --reset rst_n=0   check the assertions of a design
  wordbmc check design.btor2 -k 30                   look for a failure in frames 0 to 30
  wordbmc check design.btor2 --vcd failure.vcd       and write it as a waveform
  wordbmc check design.aig --all --junit report.xml  one result for each property, for CI
  wordbmc prove design.btor2 --timeout 60            try to prove the properties for all frames
  wordbmc equiv old/fifo.sv --with fifo.sv           prove that a refactoring has changed no output
  wordbmc run fifo.sby                               run the tasks of a SymbiYosys file

Exit codes of `check`, `prove`, `live` and `equiv`:
  0  no property fails      1  a property fails    2  wrong call, input or output
  3  stopped early          4  internal error      5  the constraints end every path";

/// A bounded model checker for hardware that reasons on whole words
#[derive(Parser)]
#[command(name = "wordbmc", bin_name = "wordbmc", version, after_help = EXAMPLES)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Find the first frame in which a property fails
    #[command(after_help = EXAMPLES)]
    Check(Check),
    /// Prove the properties for all frames, or find a failure at any depth
    Prove(Prove),
    /// Find the shortest path that breaks a liveness property for ever, or prove that there is none
    Live(Either),
    /// Reach each goal as early as possible; exit with 0 only if all are reached
    Cover(Either),
    /// Prove that two versions of a design give the same outputs in every frame
    #[command(override_usage = "wordbmc equiv [OPTIONS] <OLD>... --with <NEW>...")]
    #[command(mut_arg("model", |files| files.value_name("OLD").help("The files of the old version")))]
    Equiv(Equiv),
    /// Run the tasks of a SymbiYosys file; exit with 0 only if each ends as it expects
    Run(Tasks),
    /// Check a certificate; exit with 0 only if it shows the model safe
    #[command(override_usage = "wordbmc certify [OPTIONS] <MODEL>... <CERTIFICATE>")]
    #[command(mut_arg("model", |files| files.help("The model, and last a certificate in its format")))]
    Certify(Certify),
    /// Run a witness on a model; exit with 0 only if it is a real failure
    #[command(override_usage = "wordbmc replay [OPTIONS] <MODEL>... <WITNESS>")]
    #[command(mut_arg("model", |files| files.help("The model, and last a file of witnesses; \"-\" is standard input")))]
    Replay(Replay),
    /// Answer an SMT-LIB 2.6 script in QF_BV or QF_ABV
    Solve(Solve),
    /// Print a check's queries as an incremental SMT-LIB script
    Unroll(Unroll),
    /// List a model's inputs, states and properties, and what the passes find
    Info(Source),
    /// Answer as the Hardware Model Checking Competition wants: `sat` with a witness, or `unsat` with a certificate
    Hwmcc(super::hwmcc::Files),
    /// Stand in for btormc, with its flags, output and exit codes
    #[command(disable_help_flag = true)]
    Btormc {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Stand in for aigbmc, with its flags, output and exit codes
    #[command(disable_help_flag = true)]
    Aigbmc {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Stand in for rIC3, as SymbiYosys calls it
    Ric3(super::ric3::Flags),
    /// Stand in for suprove, as SymbiYosys calls it
    #[command(disable_help_flag = true)]
    Suprove {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Stand in for btorsim: check witnesses and write a waveform
    Btorsim(super::btorsim::Flags),
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub bound: Bound,
    /// Also try k-induction
    #[arg(long)]
    pub prove: bool,
    /// Write a path on which the deepest induction step fails
    #[arg(long, value_name = "FILE", requires = "prove", help_heading = "Outputs")]
    pub induction_vcd: Option<PathBuf>,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub(super) struct Prove {
    /// Go on after a failure until its frame is known to be the first
    #[arg(long)]
    pub shortest: bool,
    /// Run only this strategy (repeatable)
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(crate::strategies::names()))]
    pub strategy: Vec<String>,
    #[command(flatten)]
    pub run: Run,
}

/// A run with a bound or without.
#[derive(Args)]
pub(super) struct Either {
    /// Look at frames 0 to N only, and prove nothing
    #[arg(short = 'k', long, value_name = "N", allow_negative_numbers = true)]
    pub bound: Option<usize>,
    /// Run only this strategy (repeatable)
    #[arg(long, value_name = "NAME", conflicts_with = "bound")]
    #[arg(value_parser = PossibleValuesParser::new(crate::strategies::names()))]
    pub strategy: Vec<String>,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args)]
pub(super) struct Equiv {
    /// Compare frames 0 to N only, and prove nothing
    #[arg(short = 'k', long, value_name = "N", allow_negative_numbers = true)]
    pub bound: Option<usize>,
    /// Go on after a difference until its frame is known to be the first
    #[arg(long, conflicts_with = "bound")]
    pub shortest: bool,
    /// Run only this strategy (repeatable)
    #[arg(long, value_name = "NAME", conflicts_with = "bound")]
    #[arg(value_parser = PossibleValuesParser::new(crate::strategies::names()))]
    pub strategy: Vec<String>,
    #[command(flatten)]
    pub run: Run,
    #[command(flatten)]
    pub new: NewVersion,
}

#[derive(Args)]
#[command(next_help_heading = "The new version, which has the flags of the old one but for these")]
pub(super) struct NewVersion {
    /// Its files
    #[arg(long, value_name = "NEW", num_args = 1.., required_unless_present = "with_file_list")]
    pub with: Vec<PathBuf>,
    /// Its file lists, in the place of those after -f (repeatable)
    #[arg(long, value_name = "FILE")]
    pub with_file_list: Vec<PathBuf>,
    /// Its top module
    #[arg(long, value_name = "NAME")]
    pub with_top: Option<String>,
    /// Look for its included files there first (repeatable)
    #[arg(long, value_name = "FOLDER")]
    pub with_include: Vec<PathBuf>,
    /// Define a macro for it alone (repeatable)
    #[arg(long, value_name = "NAME[=VALUE]")]
    pub with_define: Vec<String>,
    /// Set a parameter for it alone (repeatable)
    #[arg(long, value_name = "NAME=VALUE")]
    pub with_param: Vec<String>,
}

/// What `check`, `prove`, `live`, `cover` and `equiv` share.
#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    pub query: Query,
    #[command(flatten)]
    pub start: Start,
    #[command(flatten)]
    pub search: Search,
    /// Write the failure in the model's witness format; with --all, one after another
    #[arg(long, value_name = "FILE", help_heading = "Outputs")]
    pub witness: Option<PathBuf>,
    /// Write the earliest failure as a waveform
    #[arg(long, value_name = "FILE", help_heading = "Outputs")]
    pub vcd: Option<PathBuf>,
    /// Write a waveform and a witness for each failure or goal into this folder
    #[arg(long, value_name = "FOLDER", help_heading = "Outputs")]
    pub traces: Option<PathBuf>,
    /// If every property is proved, write a certificate in the model's format; FILE.aig gets binary AIGER
    #[arg(long, value_name = "FILE", help_heading = "Outputs")]
    pub certificate: Option<PathBuf>,
    #[command(flatten)]
    pub reports: Reports,
    #[command(flatten)]
    pub solving: Solving,
}

/// Where the properties begin to count.
#[derive(Args)]
#[command(next_help_heading = None)]
pub(super) struct Start {
    /// Do not check the frames before N
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    from: usize,
    /// Hold an input at a value in the first N frames (1), and check only the later ones (repeatable)
    #[arg(long, value_name = "NAME=VALUE[:N]")]
    reset: Vec<String>,
}

impl Start {
    /// Adds its own to the other options.
    pub fn options(&self, others: Options) -> Options {
        Options { first_frame: self.from, resets: self.reset.clone(), ..others }
    }
}

#[derive(Args)]
pub(super) struct Certify {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub start: Start,
}

#[derive(Args)]
pub(super) struct Tasks {
    /// A task file of SymbiYosys. It can hold Python and commands for Yosys, which are run
    #[arg(value_name = "FILE.sby")]
    pub file: PathBuf,
    /// The tasks to run [default: those that the file runs by default]
    pub task: Vec<String>,
    /// Have Yosys read every design, whatever its script is
    #[arg(long)]
    pub yosys: bool,
    /// Accepted, with no effect: an earlier run is never in the way
    #[arg(short)]
    force: bool,
    #[command(flatten)]
    pub search: Search,
    /// Put each task's folder of waveforms there, and not beside the task file
    #[arg(long, value_name = "FOLDER", help_heading = "Outputs")]
    pub traces: Option<PathBuf>,
    #[command(flatten)]
    pub reports: Reports,
    #[command(flatten)]
    pub solving: Solving,
}

/// How the properties are searched, in a model or in a task.
#[derive(Args)]
#[command(next_help_heading = None)]
pub(super) struct Search {
    /// Go on after a failure until every property has its own result
    #[arg(long)]
    all: bool,
    /// Check only the I-th of N even parts of the properties, from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Paths are meant to end, so constraints that end them all are no error
    #[arg(long)]
    allow_dead_ends: bool,
    /// How many threads search at once [default: the cores, at most 8; with one engine, 1]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
    /// Leave a pass out (repeatable)
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(crate::passes::names()))]
    no_pass: Vec<String>,
    /// Use what earlier runs have left in this folder, and add to it
    #[arg(long, value_name = "FOLDER")]
    cache: Option<PathBuf>,
    /// Remove the oldest entries of the cache past this size [default: 512]
    #[arg(long, value_name = "MIB", requires = "cache", value_parser = clap::value_parser!(u64).range(1..))]
    cache_size: Option<u64>,
    /// Print no summary and no progress
    #[arg(short, long, conflicts_with = "verbose")]
    pub quiet: bool,
}

impl Search {
    /// Adds its own to the other options.
    pub fn options(&self, others: Options) -> Options {
        let Search { all, shard, allow_dead_ends, jobs, cache_size: cache_mib, .. } = *self;
        let (skipped_passes, cache) = (self.no_pass.clone(), self.cache.clone());
        Options { all, shard, allow_dead_ends, jobs, skipped_passes, cache, cache_mib, ..others }
    }
}

#[derive(Args)]
pub(super) struct Reports {
    /// Write a JUnit report
    #[arg(long, value_name = "FILE", help_heading = "Outputs")]
    pub junit: Option<PathBuf>,
    /// Write a JSON report; "-" is standard output, and then nothing else goes there
    #[arg(long, value_name = "FILE", help_heading = "Outputs")]
    pub json: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Unroll {
    #[command(flatten)]
    pub bound: Bound,
    #[command(flatten)]
    pub query: Query,
}

#[derive(Args)]
pub(super) struct Bound {
    /// Check frames 0 to N
    #[arg(short = 'k', long = "bound", value_name = "N", default_value_t = 20, allow_negative_numbers = true)]
    pub last_frame: usize,
}

#[derive(Args)]
pub(super) struct Query {
    #[command(flatten)]
    pub source: Source,
    /// Check only these properties (repeatable)
    #[arg(long, value_name = "NAME|GLOB|FILE:LINE|INDEX")]
    pub property: Vec<String>,
}

#[derive(Args, Clone)]
pub(super) struct Source {
    /// BTOR2 or AIGER, gzipped or not, with "-" for standard input; or one or more .v or .sv files
    #[arg(required_unless_present = "file_list")]
    pub model: Vec<PathBuf>,
    /// Give this signal any value in each frame (repeatable)
    #[arg(long, value_name = "SIGNAL")]
    pub cut: Vec<String>,
    /// Read a file list, as simulators take it (repeatable)
    #[arg(short = 'f', long, value_name = "FILE", help_heading = "Verilog")]
    pub file_list: Vec<PathBuf>,
    /// The top module
    #[arg(long, value_name = "NAME", help_heading = "Verilog")]
    pub top: Option<String>,
    /// Look for included files there too (repeatable)
    #[arg(short = 'I', long, value_name = "FOLDER", help_heading = "Verilog")]
    pub include: Vec<PathBuf>,
    /// Define a macro (repeatable)
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]", help_heading = "Verilog")]
    pub define: Vec<String>,
    /// Set a parameter of the top module to a number, or to a string in double quotes (repeatable)
    #[arg(long, value_name = "NAME=VALUE", help_heading = "Verilog")]
    pub param: Vec<String>,
    /// A frame is a step of a global clock: for several clocks, both edges and latches
    #[arg(long, help_heading = "Verilog")]
    pub multiclock: bool,
    /// Leave a module's contents out, and give its outputs any value (repeatable)
    #[arg(long, value_name = "MODULE", help_heading = "Verilog")]
    pub blackbox: Vec<String>,
}

#[derive(Args)]
pub(super) struct Replay {
    #[command(flatten)]
    pub source: Source,
    /// Write the first witness as a waveform
    #[arg(long, value_name = "FILE")]
    pub vcd: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Solve {
    /// The script; with "-", each command on standard input is answered as it comes
    pub file: PathBuf,
    #[command(flatten)]
    pub solving: Solving,
}
