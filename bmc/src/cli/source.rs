//! Inputs by path, where `-` is standard input.

use super::args::Source;
use super::limits::Limits;
use crate::error::Error;
use crate::limits::Stop;
use crate::model::Model;
use crate::verilog::Verilog;
use std::path::{Path, PathBuf};
use std::time::Duration;
use wordbmc_frontends::input;

pub(super) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy().into() }
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let bytes = if is_stdin(path) { input::read_all(std::io::stdin().lock()) } else { input::read_file(path) };
    bytes.map_err(|error| Error::input(&name(path), error))
}

/// Reads BTOR2 or AIGER.
pub(super) fn load(path: &Path) -> Result<Model, Error> {
    Model::from_bytes(&name(path), &read(path)?)
}

/// Where a run gets its model.
pub(super) trait Input {
    /// The file that the model is called after.
    fn first(&self) -> &Path;

    /// The files that no output may take the place of.
    fn files(&self) -> Vec<PathBuf>;

    fn load_within(&self, limits: &Limits) -> Result<Result<Model, Stop>, Error>;
}

impl Input for Source {
    fn first(&self) -> &Path {
        self.model.iter().chain(&self.file_list).next().expect("the flags ask for one")
    }

    fn files(&self) -> Vec<PathBuf> {
        self.design().named_files()
    }

    fn load_within(&self, limits: &Limits) -> Result<Result<Model, Stop>, Error> {
        if let Some(design) = self.verilog()? {
            return design.load_until(&mut |mib| limits.reached(mib));
        }
        let (path, cuts) = (self.first().to_owned(), self.cut.clone());
        match limits.run(Duration::from_millis(200), || {}, move || load_and_cut(&path, &cuts))? {
            Ok(model) => model.map(Ok),
            Err(stop) => Ok(Err(stop)),
        }
    }
}

impl Source {
    /// Takes the last file off the list, as it is no part of the model. Were it an argument of its own, no flag could
    /// stand before it.
    pub fn take_last(&mut self, what: &str) -> Result<PathBuf, Error> {
        let last = self.model.pop().filter(|_| !self.model.is_empty() || !self.file_list.is_empty());
        let last = last.ok_or_else(|| Error::Usage(format!("give the {what} after the model")))?;
        if is_stdin(self.first()) && is_stdin(&last) {
            return Err(Error::Usage(format!("only one of the model and the {what} can come from standard input")));
        }
        Ok(last)
    }

    pub fn load(&self) -> Result<Model, Error> {
        let Some(design) = self.verilog()? else { return load_and_cut(self.first(), &self.cut) };
        // A signal has to end the reader's processes too.
        let limits = Limits::start(None, None)?;
        let loaded = design.load_until(&mut |mib| limits.reached(mib))?;
        loaded.map_err(|stop| Error::Usage(format!("stopped ({stop}) before the design was read")))
    }

    /// As a design in Verilog, without its cuts.
    fn design(&self) -> Verilog {
        Verilog {
            file_lists: self.file_list.clone(),
            top: self.top.clone(),
            includes: self.include.clone(),
            defines: self.define.clone(),
            params: self.param.clone(),
            multiclock: self.multiclock,
            blackboxes: self.blackbox.clone(),
            ..Verilog::new(&self.model)
        }
    }

    /// `None` for a model in another format.
    fn verilog(&self) -> Result<Option<Verilog>, Error> {
        let design = self.design();
        match self.model.iter().find(|path| !Verilog::is_source(path)) {
            None => Ok(Some(Verilog { cuts: self.cut.clone(), ..design })),
            Some(path) if design == Verilog::new([path]) => Ok(None),
            Some(path) => Err(Error::Usage(format!(
                "{} is no .v or .sv file; only those can be several, or take the flags for Verilog",
                name(path)
            ))),
        }
    }
}

fn load_and_cut(path: &Path, cuts: &[String]) -> Result<Model, Error> {
    let mut model = load(path)?;
    cuts.iter().try_for_each(|signal| model.cut(signal))?;
    Ok(model)
}
