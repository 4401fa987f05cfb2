//! Everything that leaves the program. A file is written whole or not at all, and an earlier run's does not stay.

use super::limits::Limits;
use super::source::is_stdin;
use crate::error::Error;
use crate::evidence::Certificate;
use crate::limits::Stop;
use crate::verilog::Verilog;
use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;
use wordbmc_frontends::names::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Pass = 0,
    Fail = 1,
    BadInput = 2,
    Stopped = 3,
    Internal = 4,
    Overconstrained = 5,
    /// These three are rIC3's.
    Satisfiable = 10,
    Unsatisfiable = 20,
    Undecided = 30,
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(super) fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub(super) fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| note(format_args!("warning: {}", printable(warning))));
}

pub(super) fn stdout_error(error: &io::Error) -> Error {
    Error::Usage(format!("cannot write to standard output: {error}"))
}

/// Writes text for people to standard output. A reader that has left, as `head` does, has seen all that it wanted.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    match buffered(io::stdout().lock(), write) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(stdout_error(&error)),
        _ => Ok(()),
    }
}

fn buffered(out: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    out.flush()
}

#[derive(Clone, PartialEq, Eq)]
enum Place {
    Stdout,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    /// A regular file, by its real path.
    File(PathBuf),
}

/// Opens where the bytes go. For a pipe that lasts until something reads it.
type Opener = Box<dyn FnOnce() -> io::Result<Box<dyn Write>> + Send>;

/// An output that was found writable before any work began.
pub(super) struct Output {
    name: PathBuf,
    place: Place,
    /// Those of the file that had its place.
    permissions: Option<fs::Permissions>,
}

/// Prepares each output that was asked for. None may be an input, or the same as another.
///
/// What an earlier run has left in their places is removed now, so that it is gone however this run ends.
pub(super) fn prepare<const N: usize>(
    paths: [&Option<PathBuf>; N],
    inputs: &[PathBuf],
) -> Result<[Option<Output>; N], Error> {
    let mut outputs = [const { None::<Output> }; N];
    let mut refusals = Vec::new();
    for (at, name) in paths.into_iter().enumerate().filter_map(|(at, path)| Some((at, path.as_ref()?))) {
        let is_taken = |place: &Place| outputs.iter().flatten().any(|other| other.place == *place);
        match claim(name, inputs, is_taken) {
            Ok(output) => outputs[at] = Some(output),
            Err(cause) => refusals.push(Error::Usage(format!("{}: cannot write it: {cause}", name.display()))),
        }
    }
    refusals.into_iter().next().map_or(Ok(outputs), Err)
}

fn claim(name: &Path, inputs: &[PathBuf], is_taken: impl Fn(&Place) -> bool) -> io::Result<Output> {
    let place = locate(name)?;
    if !matches!(place, Place::Stream(_)) && is_taken(&place) {
        return Err(io::Error::other("two outputs go there"));
    }
    let mut permissions = None;
    if let Place::File(path) = &place {
        if inputs.iter().any(|input| is_input(path, input)) {
            return Err(io::Error::other("it is an input of this command"));
        } else if Verilog::has_extension(path) {
            return Err(io::Error::other("it is named as a source file is"));
        } else if let Ok(old) = fs::metadata(path) {
            permissions = Some(old.permissions());
            fs::remove_file(path)?;
        }
    }
    Ok(Output { name: name.into(), place, permissions })
}

fn is_input(file: &Path, input: &Path) -> bool {
    // Opening a pipe to compare it would take its writer away.
    let handle = match is_stdin(input) {
        true => same_file::Handle::stdin().ok(),
        false => input.is_file().then(|| same_file::Handle::from_path(input).ok()).flatten(),
    };
    handle.is_some_and(|input| same_file::Handle::from_path(file).is_ok_and(|file| file == input))
}

fn is_stdout(file: &Path) -> bool {
    file.is_file() && same_file::Handle::from_path(file).ok() == Some(same_file::Handle::stdout().ok()).flatten()
}

fn locate(name: &Path) -> io::Result<Place> {
    if name.as_os_str() == "-" || name == Path::new("/dev/stdout") || is_stdout(name) {
        return Ok(Place::Stdout);
    }
    let path = match fs::metadata(name) {
        Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Ok(found) if !found.is_file() || name.starts_with("/dev/fd") || name == Path::new("/dev/stderr") => {
            return Ok(Place::Stream(name.into()));
        }
        Ok(found) if found.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        Ok(_) => name.canonicalize()?,
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
        Err(error) => match (fs::read_link(name), name.file_name()) {
            (Ok(target), _) => return locate(&folder_of(name).join(target)),
            (_, Some(file)) if !name.to_string_lossy().ends_with('/') => folder_of(name).canonicalize()?.join(file),
            _ => return Err(error),
        },
    };
    sibling(&path).map(|_| Place::File(path))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A temporary file beside `path`, with the permissions that a new file gets.
fn sibling(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".wordbmc-").make_in(folder_of(path), |path| fs::File::create_new(path))
}

impl Output {
    pub fn name(&self) -> impl Display {
        printable(&self.name.to_string_lossy())
    }

    pub fn is_stdout(&self) -> bool {
        self.place == Place::Stdout
    }

    /// Writes a report. It goes into a file whatever limit has come, but a pipe that nobody reads is given up.
    pub fn write_text(&self, limits: &Limits, text: impl Into<Vec<u8>>) -> Result<(), Error> {
        let bytes = text.into();
        let write = move |out: &mut dyn Write| out.write_all(&bytes);
        match self.place {
            Place::File(_) => self.write(write),
            _ => self
                .write_within(limits, write)?
                .map_err(|stop| self.error(&io::Error::other(format!("nothing has read it ({stop})")))),
        }
    }

    /// One in AIGER is binary if the name ends in `.aig`.
    pub fn write_certificate(&self, limits: &Limits, certificate: &Certificate) -> Result<(), Error> {
        let wants_binary = self.name.extension().is_some_and(|extension| extension == "aig");
        let binary = wants_binary.then(|| certificate.to_binary_aiger()).flatten();
        self.write_text(limits, binary.unwrap_or_else(|| certificate.text().into()))
    }

    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        let (open, partial) = self.opener().map_err(|error| self.error(&error))?;
        let written = open().and_then(|sink| buffered(sink, write));
        written.and_then(|()| self.put_in_place(partial)).map_err(|error| self.error(&error))
    }

    /// The same for what may take long. If a limit comes first, no file is left.
    pub fn write_within(
        &self,
        limits: &Limits,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static,
    ) -> Result<Result<(), Stop>, Error> {
        let (open, partial) = self.opener().map_err(|error| self.error(&error))?;
        match limits.finish(move || buffered(open()?, write))? {
            Ok(written) => {
                written.and_then(|()| self.put_in_place(partial)).map(Ok).map_err(|error| self.error(&error))
            }
            Err(stop) => {
                note(format_args!("stopped ({stop}) before {} was written", self.name()));
                Ok(Err(stop))
            }
        }
    }

    /// For a file, the bytes go into a temporary one.
    fn opener(&self) -> io::Result<(Opener, Option<NamedTempFile>)> {
        Ok(match self.place.clone() {
            Place::Stdout => (Box::new(|| Ok(Box::new(io::stdout()))), None),
            Place::Stream(path) => (Box::new(|| Ok(Box::new(fs::OpenOptions::new().append(true).open(path)?))), None),
            Place::File(path) => {
                let partial = sibling(&path)?;
                let file = partial.as_file().try_clone()?;
                (Box::new(|| Ok(Box::new(file))), Some(partial))
            }
        })
    }

    fn put_in_place(&self, partial: Option<NamedTempFile>) -> io::Result<()> {
        let (Place::File(path), Some(partial)) = (&self.place, partial) else { return Ok(()) };
        self.permissions.iter().try_for_each(|old| partial.as_file().set_permissions(old.clone()))?;
        partial.as_file().sync_data()?;
        partial.persist(path).map(drop).map_err(|error| error.error)
    }

    fn error(&self, error: &io::Error) -> Error {
        match self.place {
            Place::Stdout => stdout_error(error),
            _ => Error::Usage(format!("{}: cannot write it: {error}", self.name.display())),
        }
    }
}
