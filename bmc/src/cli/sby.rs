//! What the drop-ins do for SymbiYosys beyond the output of the tools that they stand in for.

use crate::error::Error;
use crate::report::{Report, Status};
use std::fmt::Display;
use std::fs;
use std::io::Write;
use std::path::Path;
use wordbmc_frontends::{Listing, Witness};

/// Restates the cells past the end of a Verilog memory as its array's fill, since `wit2yw` refuses them by index.
///
/// A design may well read there. The sizes come from the map that Yosys writes beside the model.
pub(super) fn keep_within_memories(model: &Path, witness: &mut Witness) {
    let map = fs::read(model.with_extension("ywb")).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    let map: serde_json::Value = map.unwrap_or_default();
    for (&position, listing) in witness.frames.iter_mut().flat_map(|frame| &mut frame.states) {
        let (Some(size), Listing::Cells { fill: fill @ None, cells }) =
            (map["states"][position]["size"].as_u64(), listing)
        else {
            continue;
        };
        let is_outside = |index: &wordbmc_terms::Bv| index.to_u64().is_none_or(|index| index >= size);
        let Some(outside) = cells.iter().find(|(index, _)| is_outside(index)).map(|(_, cell)| cell.clone()) else {
            continue;
        };
        cells.retain(|index, cell| !is_outside(index) || *cell != outside);
        *fill = Some(Box::new(outside));
    }
}

/// SymbiYosys's engine `aiger` drops every line that is no answer. So where this runs in a task's folder, the cause of a
/// missing answer is added to each log of an engine there that has stayed empty.
pub(super) fn leave_in_engine_log(cause: &impl Display) {
    let logs = (0..).map(|engine| format!("engine_{engine}/logfile.txt"));
    let logs = logs.map_while(|log| fs::OpenOptions::new().append(true).open(log).ok());
    for mut log in logs.filter(|log| Path::new("config.sby").is_file() && log.metadata().is_ok_and(|it| it.len() == 0))
    {
        let _ = writeln!(log, "wordbmc: {cause}");
    }
}

/// Those tools have no answer for it, and SymbiYosys shows no warning, so it is an error.
pub(super) fn refuse_dead_end(report: &Report) -> Result<(), Error> {
    match report.result {
        Status::Overconstrained => Err(Error::Usage("the assumptions are unsatisfiable".into())),
        _ => Ok(()),
    }
}
