//! Verilog as a model.

use crate::error::Error;
use crate::limits::Stop;
use crate::model::Layout;
use crate::model::Model;
use crate::reading;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use wordbmc_frontends::verilog::{self, Design, Fault, Sources};
use wordbmc_frontends::{Format, input};

/// A design in Verilog or SystemVerilog.
///
/// Its `assert` statements become properties, `assume` constraints, and `cover` goals. Those that ask for something to
/// happen at last become justice properties and fairness. A frame is one cycle of its one clock, unless it is [`multiclock`](Self::multiclock).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verilog {
    /// They are read in this order, after those of the lists.
    pub files: Vec<PathBuf>,
    /// File lists, as simulators take them after `-f`.
    pub file_lists: Vec<PathBuf>,
    /// The top module. Without it, only one module may be instantiated by no other.
    pub top: Option<String>,
    /// Where included files are looked for, after the folder of the file that includes them.
    pub includes: Vec<PathBuf>,
    /// Each is `NAME` or `NAME=VALUE`. `FORMAL` is always defined.
    pub defines: Vec<String>,
    /// Each is `NAME=VALUE` for a parameter of the top module, with a Verilog number or a string in double quotes.
    pub params: Vec<String>,
    /// A frame is a step of a global clock, and the design's clocks are inputs like any other.
    pub multiclock: bool,
    /// The modules whose contents are left out. Their outputs have any value.
    pub blackboxes: Vec<String>,
    /// The signals that have any value, each by its path from the top module.
    pub cuts: Vec<String>,
    /// The Python that has `pyslang`. Without it, that in `WORDBMC_PYTHON` is taken, or one is looked for.
    pub python: Option<PathBuf>,
}

impl Verilog {
    /// The design in these files, with no other setting.
    pub fn new(files: impl IntoIterator<Item = impl Into<PathBuf>>) -> Verilog {
        Verilog { files: files.into_iter().map(Into::into).collect(), ..Verilog::default() }
    }

    /// Reads the design. Whatever has no sure meaning in it is an error.
    pub fn load(&self) -> Result<Model, Error> {
        self.load_until(&mut |_| None)?.map_err(|_| Error::Internal("reading was stopped for no reason".into()))
    }

    /// The same, unless `limit` ends it. That is asked every few milliseconds, with the MiB that this process and
    /// slang hold together.
    #[doc(hidden)]
    pub fn load_until(&self, limit: &mut dyn FnMut(u64) -> Option<Stop>) -> Result<Result<Model, Stop>, Error> {
        let design = reading::until(&self.name(), limit, |host| verilog::read(&self.sources()?, host))?;
        Ok(design.map(|design| {
            let mut model = Model::of_design(&self.name(), design);
            model.abstracted.extend_from_slice(&self.cuts);
            model
        }))
    }

    /// Whether a file's name says that it is Verilog, and its content does not say otherwise.
    #[doc(hidden)]
    pub fn is_source(path: &Path) -> bool {
        // A pipe can be read only once.
        let is_model = || path.is_file() && input::read_file(path).is_ok_and(|text| Format::read_model(&text).is_ok());
        Verilog::has_extension(path) && !is_model()
    }

    pub(crate) fn has_extension(path: &Path) -> bool {
        let extension = path.extension().and_then(OsStr::to_str).unwrap_or_default();
        ["v", "sv", "vh", "svh"].iter().any(|known| extension.eq_ignore_ascii_case(known))
    }

    /// What reports and errors call it: its first file, or else its first list.
    #[doc(hidden)]
    pub fn name(&self) -> String {
        self.files.iter().chain(&self.file_lists).next().map(|path| path.display().to_string()).unwrap_or_default()
    }

    /// The files that are named, here or in a list, and the lists.
    pub(crate) fn named_files(&self) -> Vec<PathBuf> {
        // A pipe can be read only once, and that is for `load`.
        let sources = self.file_lists.iter().all(|list| list.is_file()).then(|| self.sources().ok()).flatten();
        let listed = sources.map(|sources| [sources.files, sources.library_files, sources.lists].concat());
        listed.unwrap_or_else(|| [&self.files[..], &self.file_lists].concat())
    }

    fn sources(&self) -> Result<Sources, Fault> {
        let mut sources = Sources {
            top: self.top.clone(),
            includes: self.includes.clone(),
            params: self.params.clone(),
            black_boxes: self.blackboxes.clone(),
            cuts: self.cuts.clone(),
            is_multiclock: self.multiclock,
            python: self.python.clone(),
            ..Sources::default()
        };
        self.file_lists.iter().try_for_each(|list| sources.add_list(list))?;
        sources.files.extend_from_slice(&self.files);
        sources.defines.extend_from_slice(&self.defines);
        Ok(sources)
    }
}

impl Model {
    pub(crate) fn of_design(name: &str, design: Design) -> Model {
        let mut model = Model::of(name, Format::Btor2, design.system);
        let (top, clocks) = (Some(design.top), Vec::from_iter(design.clock));
        model.layout = Arc::new(Layout { top, clocks, memories: design.memories, pairs: Vec::new() });
        model.covers = Some(design.covers.into());
        model.gates = design.gates;
        model.abstracted = design.black_boxes;
        model.warnings = design.warnings;
        model
    }

    /// Reads a BTOR2 or AIGER file, which may be gzipped, or a `.v` or `.sv` file as [`Verilog`] does.
    pub fn load(path: impl AsRef<Path>) -> Result<Model, Error> {
        if Verilog::is_source(path.as_ref()) {
            return Verilog::new([path.as_ref()]).load();
        }
        let name = path.as_ref().to_string_lossy();
        Model::from_bytes(&name, &input::read_file(path.as_ref()).map_err(|error| Error::input(&name, error))?)
    }
}
