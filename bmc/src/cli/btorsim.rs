//! `wordbmc btorsim`: checks witnesses and draws them, with the flags and the output of btorsim.

use super::output::{self, Exit, print};
use super::source;
use crate::error::Error;
use crate::model::Layout;
use crate::model::Model;
use crate::trace::{Detail, Trace, rows};
use std::path::{Path, PathBuf};
use wordbmc_frontends::btor2::{self, Info};
use wordbmc_frontends::names::printable;
use wordbmc_frontends::{Format, input};

#[derive(clap::Args)]
pub(super) struct Flags {
    /// BTOR2
    model: PathBuf,
    /// One or more witnesses
    witness: PathBuf,
    /// Only check the witnesses, and do not print their traces
    #[arg(short)]
    check: bool,
    /// Say which property each witness reaches
    #[arg(short, action = clap::ArgAction::Count)]
    verbose: u8,
    /// Print each witness with every state
    #[arg(long)]
    states: bool,
    /// Write the first witness as a waveform
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Start a scope at each dot in a name, which is always done
    #[arg(long)]
    hierarchical_symbols: bool,
    /// The top module, the clocks and further assertions, from Yosys's `write_btor -i`
    #[arg(long, value_name = "FILE")]
    info: Option<PathBuf>,
}

pub(super) fn run(flags: &Flags) -> Result<Exit, Error> {
    let inputs: Vec<PathBuf> = [&flags.model, &flags.witness].into_iter().chain(&flags.info).cloned().collect();
    let [vcd] = output::prepare([&flags.vcd], &inputs)?;
    let (model, info) = load(&flags.model, flags.info.as_deref())?;
    let witnesses = source::read(&flags.witness)?;
    let traces = Trace::replay(&model, &source::name(&flags.witness), &witnesses)?;
    for trace in &traces {
        print(|out| {
            let bads: Vec<_> = info.assertions.iter().map(|&(_, bad)| bad).collect();
            for ((name, _), values) in info.assertions.iter().zip(rows(&model.system, trace.whole_path(), &bads)) {
                if let Some(frame) = values.iter().position(|value| value.is_true()) {
                    writeln!(out, "[btorsim] Assert failed in test: {} (step {frame})", printable(name))?;
                }
            }
            for index in trace.properties().iter().filter(|_| flags.verbose > 0) {
                writeln!(out, "[btorsim] reached bad state property b{index}")?;
            }
            match (flags.states, flags.check) {
                (true, true) => Format::Btor2.write_witness(&model.system, &trace.witness(Detail::EveryState), out),
                (true, false) => btor2::write_frames(&model.system, &trace.witness(Detail::EveryState), out),
                (false, false) => btor2::write_frames(&model.system, &trace.witness(Detail::Needed), out),
                (false, true) => Ok(()),
            }
        })?;
    }
    vcd.iter().try_for_each(|vcd| vcd.write(|out| traces[0].write_vcd(out)))?;
    Ok(Exit::Pass)
}

fn load(model: &Path, info: Option<&Path>) -> Result<(Model, Info), Error> {
    let name = source::name(model);
    let bytes = source::read(model)?;
    let read = input::unpack(&bytes).and_then(|text| btor2::read_with_ids(&text));
    let (system, ids) = read.map_err(|error| Error::input(&name, error))?;
    let info = match info {
        Some(path) => {
            Info::read(&source::read(path)?, &system, &ids).map_err(|e| Error::input(&source::name(path), e))?
        }
        None => Info::default(),
    };
    let mut model = Model::of(&name, Format::Btor2, system);
    model.layout = Layout { top: info.top.clone(), clocks: info.clocks.clone(), ..Layout::default() }.into();
    Ok((model, info))
}
