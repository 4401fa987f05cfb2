//! What the drop-ins do for SymbiYosys beyond the output of the tools that they stand in for.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use wordbmc_frontends::names::printable;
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
        let is_outside = |index: &wordbmc_engine::Bv| index.to_u64().is_none_or(|index| index >= size);
        let Some(outside) = cells.iter().find(|(index, _)| is_outside(index)).map(|(_, cell)| cell.clone()) else {
            continue;
        };
        cells.retain(|index, cell| !is_outside(index) || *cell != outside);
        *fill = Some(Box::new(outside));
    }
}

/// Puts warnings in front of the user of a SymbiYosys that has started this process.
///
/// Its `aiger` engine shows no line of a checker's but `u<frame>`. So they go straight to the task's log, and to the
/// standard output of `sby` where Linux allows that.
pub(super) fn show_warnings(warnings: &[String]) {
    if !Path::new("config.sby").is_file() {
        return;
    }
    let Some(sby) = running_sby() else { return };
    // A second writer to a plain file would be overwritten by the first.
    let console = Some(sby.join("fd/1")).filter(|stream| !stream.is_file());
    let text: String = warnings.iter().map(|warning| format!("wordbmc: warning: {}\n", printable(warning))).collect();
    for path in console.into_iter().chain([PathBuf::from("logfile.txt")]) {
        let _ = fs::OpenOptions::new().append(true).open(path).and_then(|mut out| out.write_all(text.as_bytes()));
    }
}

/// The folder under `/proc` of the `sby` whose child or grandchild this process is. A shell may stand between.
fn running_sby() -> Option<PathBuf> {
    let parent = |process: &PathBuf| {
        let status = fs::read_to_string(process.join("status")).ok()?;
        let number = status.lines().find_map(|line| line.strip_prefix("PPid:"))?;
        Some(Path::new("/proc").join(number.trim()))
    };
    let is_sby = |process: &PathBuf| {
        let line = fs::read_to_string(process.join("cmdline")).unwrap_or_default();
        line.split('\0').take(2).any(|word| word.ends_with("sby") || word.ends_with("sby.py"))
    };
    std::iter::successors(parent(&"/proc/self".into()), parent).take(2).find(is_sby)
}
