//! The temporary folder in which a task's script runs, with a copy of each of its files.

use super::Task;
use super::sections::Copied;
use crate::child::{Scratch, unwritable};
use crate::quoted;
use crate::verilog::{Fault, Host};
use std::path::{Path, PathBuf};
use std::{fs, io};
use walkdir::WalkDir;

/// Under SymbiYosys this leads from a script's folder to that of the task file.
const WAY_BACK: &str = "../..";

pub struct Folder {
    path: PathBuf,
    scratch: Scratch,
}

impl Folder {
    /// `home` is the folder of the task file.
    pub fn fill(task: &Task, home: &Path, host: &mut dyn Host) -> Result<Folder, Fault> {
        let scratch = match task.script.iter().find(|line| line.text.contains(WAY_BACK)) {
            Some(line) => Scratch::within(home).map_err(|error| {
                line.fault(format!("a path with `{WAY_BACK}` needs a folder beside the task file: {error}"))
            })?,
            None => Scratch::new()?,
        };
        let folder = Folder { path: scratch.path().join("src"), scratch };
        fs::create_dir(&folder.path).map_err(unwritable)?;
        for file in &task.texts {
            let written = with_parents(&folder.path.join(&file.name), |path| fs::write(path, &file.text));
            written.map_err(|error| file.line.fault(format!("cannot write this file: {error}")))?;
        }
        task.copies.iter().try_for_each(|copied| folder.copy(copied, home, host))?;
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A folder beside it, for what is no file of the task's.
    pub(super) fn outside(&self) -> &Path {
        self.scratch.path()
    }

    fn copy(&self, copied: &Copied, home: &Path, host: &mut dyn Host) -> Result<(), Fault> {
        let source = copied.find(home)?;
        let wrong = |error: io::Error| copied.line.fault(format!("cannot copy {}: {error}", quoted(&copied.source)));
        let entries = WalkDir::new(&source).follow_links(true).into_iter();
        for entry in entries.filter_entry(|entry| entry.file_name() != self.outside().file_name().unwrap_or_default()) {
            let entry = entry.map_err(|error| wrong(error.into()))?;
            let inner = entry.path().strip_prefix(&source).expect("the walk began there");
            let target: PathBuf = self.path.join(&copied.name).components().chain(inner.components()).collect();
            if host.is_stopped(None) {
                return Err(Fault::Stopped);
            } else if entry.file_type().is_file() {
                // A copy of a file that is read-only has to be writable, as a later line may replace it.
                let copy = |path: &Path| io::copy(&mut fs::File::open(entry.path())?, &mut fs::File::create(path)?);
                with_parents(&target, copy).map_err(wrong)?;
            }
        }
        Ok(())
    }
}

impl Copied {
    /// From the working folder, as under SymbiYosys, or else from that of the task file.
    pub(super) fn find(&self, home: &Path) -> Result<PathBuf, Fault> {
        let unset = |error: shellexpand::LookupError<_>| format!("the variable {} is not set", quoted(&error.var_name));
        let user_folder = || std::env::home_dir()?.into_os_string().into_string().ok();
        let source = shellexpand::full_with_context(&self.source, user_folder, |name| std::env::var(name).map(Some));
        let source = source.map_err(|error| self.line.fault(unset(error)))?;
        let found = [PathBuf::from(&*source), home.join(&*source)].into_iter().find(|path| path.exists());
        found.ok_or_else(|| self.line.fault(format!("there is no file `{source}`, here or beside the task file")))
    }
}

impl Task {
    /// The files that it copies, as far as they are there.
    pub fn copied_files(&self, home: &Path) -> Vec<PathBuf> {
        self.copies.iter().filter_map(|copied| copied.find(home).ok()).collect()
    }
}

fn with_parents<T>(path: &Path, write: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
    path.parent().into_iter().try_for_each(fs::create_dir_all)?;
    write(path)
}
