//! The model of a task, from our own reader or from Yosys.

use super::TaskFile;
use crate::model::{Layout, Model};
use std::sync::Arc;
use wordbmc_frontends::InputError;
use wordbmc_frontends::sby::{self, Folder, Route, Synthesized, Task, Yosys};
use wordbmc_frontends::verilog::{self, Fault, Host, Sources};

/// If Yosys is the reader, `yosys` gets the reason, however the reading ends.
pub(super) fn read(
    file: &TaskFile,
    task: &Task,
    yosys: &mut Option<String>,
    host: &mut dyn Host,
) -> Result<Model, Fault> {
    let folder = Folder::fill(task, file.folder(), host)?;
    let route = if file.yosys { Route::Yosys("it was asked for".into()) } else { sby::route(task, folder.path()) };
    match route {
        Route::Own(sources) => {
            let sources = Sources { python: file.python.clone(), ..*sources };
            let design = verilog::read(&sources, host).map_err(with_way_out)?;
            if let Some(instance) = design.black_boxes.first() {
                let cause =
                    format!("`{instance}` is a black box; `cutpoint -blackbox` would give its outputs any value");
                return Err(Fault::Refused(None, InputError::whole(cause)));
            }
            Ok(Model::of_design(&file.name(), design))
        }
        Route::Yosys(reason) => {
            let design = Yosys::find(host)?.run(task, &folder, yosys.insert(reason), host)?;
            Ok(of_yosys(&file.name(), design))
        }
    }
}

/// Yosys takes much that has no sure meaning. Its proofs can then be false, so the choice is the user's.
fn with_way_out(mut fault: Fault) -> Fault {
    if let Fault::Refused(Some(_), error) = &mut fault {
        error.cause += " (`--yosys` has Yosys read the design, as under SymbiYosys)";
    }
    fault
}

fn of_yosys(name: &str, Synthesized { format, system, goals, info }: Synthesized) -> Model {
    let mut model = Model::of(name, format, system);
    model.layout = Arc::new(Layout { top: info.top, clocks: info.clocks, ..Layout::default() });
    model.covers = Some(goals.into());
    model
}
