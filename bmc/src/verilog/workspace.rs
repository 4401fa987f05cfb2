//! A scratch folder through which Yosys sees the user's files.
//!
//! Yosys expands patterns in file names, and its scripts cannot quote every name. So each folder gets a link with a
//! plain name, and a file whose name or encoding is not plain gets a copy. The Yosys from PyPI runs in a sandbox with a
//! `/tmp` of its own, which follows only relative links. So all paths go by way of the root, with `..`.

use super::Verilog;
use crate::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use tempfile::TempDir;
use wordbmc_frontends::input;

pub(super) struct Workspace {
    folder: TempDir,
    /// Where Yosys runs, and how it gets from there to the folder.
    pub working_folder: PathBuf,
    prefix: String,
    pub sources: Vec<Source>,
    pub includes: Vec<String>,
    /// Each path that Yosys may print, with the user's name for it. Files come before folders.
    aliases: Vec<(String, String)>,
    /// That of the first file.
    pub name: String,
}

/// A file and its folder, as Yosys finds them.
pub(super) struct Source {
    pub file: String,
    pub folder: String,
}

fn plain(path: &Path) -> Option<&str> {
    path.to_str().filter(|text| text.chars().all(|c| c.is_ascii_alphanumeric() || "_-./".contains(c)))
}

/// The way from one absolute path to another.
fn by_way_of_root(from: &Path, to: &Path) -> PathBuf {
    let up = from.components().skip(1).map(|_| Path::new(".."));
    up.chain(to.iter().skip(1).map(Path::new)).collect()
}

/// Yosys takes a lone CR for no end of a line, so a comment before it would hide the statements after it.
fn with_line_feeds(text: &[u8]) -> Vec<u8> {
    let is_lone_return = |at: usize| text[at] == b'\r' && text.get(at + 1) != Some(&b'\n');
    (0..text.len()).map(|at| if is_lone_return(at) { b'\n' } else { text[at] }).collect()
}

fn trouble(error: std::io::Error) -> Error {
    Error::Usage(format!("cannot use a temporary folder for Yosys: {error}"))
}

fn refusal(path: &Path, line: Option<usize>, cause: impl ToString) -> Error {
    Error::Input { file: path.to_string_lossy().into(), line, cause: cause.to_string() }
}

impl Workspace {
    pub fn new(design: &Verilog) -> Result<Workspace, Error> {
        let first = design.files.first().ok_or_else(|| Error::Usage("a design needs at least one file".into()))?;
        let usual = std::env::temp_dir().canonicalize().ok().filter(|path| plain(path).is_some());
        let parent = usual.map_or_else(|| Path::new("/tmp").canonicalize(), Ok).map_err(trouble)?;
        let folder = tempfile::Builder::new().prefix("wordbmc-").tempdir_in(parent).map_err(trouble)?;
        let current = std::env::current_dir().ok().filter(|current| current.parent().is_some());
        let working_folder = current.unwrap_or_else(|| folder.path().into());
        let prefix = by_way_of_root(&working_folder, folder.path()).display().to_string();
        let (sources, includes, aliases) = Default::default();
        let name = first.to_string_lossy().into();
        let mut workspace = Workspace { folder, working_folder, prefix, sources, includes, aliases, name };
        design.files.iter().try_for_each(|file| workspace.add_source(file))?;
        for folder in &design.includes {
            fs::read_dir(folder).map_err(|error| refusal(folder, None, format!("cannot include from it: {error}")))?;
            let link = workspace.link_folder(folder)?;
            workspace.includes.push(link);
        }
        Ok(workspace)
    }

    fn add_source(&mut self, path: &Path) -> Result<(), Error> {
        let unreadable = |error| Error::input(&path.to_string_lossy(), error);
        let saved = input::read_file(path).map_err(unreadable)?;
        let text = with_line_feeds(&input::unpack(&saved).map_err(unreadable)?);
        let folder = self.link_folder(path.parent().unwrap_or(Path::new("")))?;
        let file = match path.file_name().map(Path::new).and_then(plain) {
            Some(name) if !path.is_symlink() && text == saved => format!("{folder}/{name}"),
            _ => {
                let copy = format!("{}.sv", self.aliases.len());
                fs::write(self.folder().join(&copy), text).map_err(trouble)?;
                self.for_yosys(&copy)
            }
        };
        self.aliases.insert(0, (file.clone(), path.to_string_lossy().into()));
        self.sources.push(Source { file, folder });
        Ok(())
    }

    fn link_folder(&mut self, path: &Path) -> Result<String, Error> {
        let target = Path::new(".").join(path).canonicalize();
        let target = target.map_err(|error| refusal(path, None, format!("cannot find it: {error}")))?;
        let name = self.aliases.len().to_string();
        link(by_way_of_root(self.folder(), &target), self.folder().join(&name)).map_err(trouble)?;
        self.aliases.push((self.for_yosys(&format!("{name}/")), path.join("").to_string_lossy().into()));
        Ok(self.for_yosys(&name))
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// The path by which Yosys finds a file in the folder.
    pub fn for_yosys(&self, name: &str) -> String {
        format!("{}/{name}", self.prefix)
    }

    pub fn write(&self, name: &str, text: &str) -> Result<(), Error> {
        fs::write(self.folder().join(name), text).map_err(trouble)
    }

    pub fn read(&self, name: &str) -> Result<String, Error> {
        Ok(String::from_utf8_lossy(&fs::read(self.folder().join(name)).map_err(trouble)?).into())
    }

    /// Text from Yosys, with the user's names for the files.
    pub fn with_given_names(&self, text: &str) -> String {
        let mut restored = String::new();
        let mut rest = text;
        while let Some(at) = rest.find(&self.prefix) {
            restored += &rest[..at];
            rest = &rest[at..];
            let alias = self.aliases.iter().find_map(|(link, given)| Some((&**given, rest.strip_prefix(link)?)));
            let (given, after) = alias.unwrap_or_else(|| ("", rest[self.prefix.len()..].trim_start_matches('/')));
            restored += given;
            rest = after;
        }
        restored + rest
    }

    /// An error of the whole design.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        Error::Input { file: self.name.clone(), line: None, cause: cause.into() }
    }

    /// An error at a position as Yosys gives it, such as `top.sv:31.5-31.20`.
    pub fn error_at(&self, position: &str, cause: impl Into<String>) -> Error {
        let first = position.split('|').next().unwrap_or_default();
        let is_given = |(file, _): &(&str, &str)| self.aliases.iter().any(|(link, _)| file.starts_with(link));
        let Some((file, place)) = first.rsplit_once(':').filter(is_given) else { return self.error(cause) };
        let line = place.split(['.', '-']).next().and_then(|line| line.parse().ok()).filter(|&line| line > 0);
        Error::Input { file: self.with_given_names(file), line, cause: cause.into() }
    }
}

#[cfg(unix)]
use std::os::unix::fs::symlink as link;

#[cfg(not(unix))]
fn link(_: PathBuf, _: PathBuf) -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}
