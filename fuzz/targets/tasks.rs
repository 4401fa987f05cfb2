#![no_main]

use std::path::Path;
use wordbmc_frontends::sby::{self, Block, Interpreter, TaskFile};
use wordbmc_frontends::verilog::Fault;

/// No code is run. A block writes its own lines.
struct Echo;

impl Interpreter for Echo {
    fn run(&mut self, block: &Block) -> Result<Vec<String>, Fault> {
        Ok(block.code.lines().map(|line| line.replace("\\n", "\n")).collect())
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let file = TaskFile::new(text.into());
    let Ok(names) = file.default_tasks(&mut Echo) else { return };
    for name in names.iter().map(|name| Some(name.as_str())).chain([None]).take(8) {
        match file.task(name, &mut Echo) {
            // A pattern for files would search this machine.
            Ok(task) if task.script.iter().any(|line| line.text.contains(['*', '?', '['])) => {}
            Ok(task) => drop(sby::route(&task, Path::new("/nowhere"))),
            Err(Fault::Refused(None, error)) => assert!(error.line.is_none_or(|line| line <= text.lines().count())),
            Err(fault) => panic!("a task that the file lists is not found: {fault:?}"),
        }
    }
});
