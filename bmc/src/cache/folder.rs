//! The folder of entries.
//!
//! An entry is written under another name and then renamed, so that runs need no lock and a kill leaves nothing half
//! done. A file that goes missing has been removed by another run, which is no fault.

use super::entry::Entry;
use super::name::Name;
use crate::error::Error;
use std::cmp::Reverse;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

const DEFAULT_MIB: u64 = 512;
const DRAFT_PREFIX: &str = ".wordbmc-draft-";
/// A draft of this age is that of a run that was killed.
const ABANDONED: Duration = Duration::from_secs(600);
/// So many entries of the same design are read, and so many of those that resemble it most.
const MOST_SAME: usize = 8;
const MOST_RESEMBLING: usize = 2;
/// In hundredths.
const LEAST_RESEMBLANCE: usize = 12;

pub(crate) struct Folder {
    path: PathBuf,
    most_bytes: u64,
}

struct File {
    name: String,
    bytes: u64,
    written: SystemTime,
}

impl Folder {
    pub fn open(path: &Path, most_mib: Option<u64>) -> Result<Folder, Error> {
        let refused = |cause| Error::Usage(format!("{} cannot be the cache's folder: {cause}", path.display()));
        let path = std::path::absolute(path).map_err(refused)?;
        fs::create_dir_all(&path).map_err(refused)?;
        Ok(Folder { path, most_bytes: most_mib.unwrap_or(DEFAULT_MIB).saturating_mul(1 << 20) })
    }

    /// The entries that may help the run with this name, and a note for each that had to be passed over.
    pub fn read(&self, own: &Name) -> (Vec<Entry>, Vec<String>) {
        let (mut entries, mut notes) = (Vec::new(), Vec::new());
        for name in self.choose(own) {
            let path = self.path.join(name.to_string());
            let entry = match fs::read(&path) {
                Ok(bytes) => Entry::decode(&bytes).map_err(|flaw| flaw.to_string()),
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                Err(error) => Err(error.to_string()),
            };
            match entry {
                Ok(entry) => entries.push(entry),
                Err(cause) => notes.push(format!("{} was passed over: {cause}", path.display())),
            }
        }
        (entries, notes)
    }

    /// Those of the same design. Unless this kind of run has left one of them: also its latest, and the most alike.
    fn choose(&self, own: &Name) -> Vec<Name> {
        let names = self.newest_first().into_iter().filter_map(|file| Name::parse(&file.name));
        let (mut chosen, mut others): (Vec<Name>, Vec<Name>) = names.partition(|it| it.fingerprint == own.fingerprint);
        chosen.sort_by_key(|name| name.kind != own.kind);
        chosen.truncate(MOST_SAME);
        if chosen.first().is_some_and(|name| name.kind == own.kind) {
            return chosen;
        }
        chosen.extend(others.iter().position(|name| name.kind == own.kind).map(|latest| others.remove(latest)));
        others.retain(|name| name.resemblance(own) >= LEAST_RESEMBLANCE);
        others.sort_by_key(|name| Reverse(name.resemblance(own)));
        chosen.extend(others.into_iter().take(MOST_RESEMBLING));
        chosen
    }

    /// Gives a note if the entry could not be written.
    pub fn write(&self, name: &Name, entry: &Entry) -> Result<(), String> {
        let bytes = entry.encode();
        let written = match bytes.len() as u64 <= self.most_bytes {
            true => self.put(name, &bytes).map_err(|error| error.to_string()),
            false => Err(format!("its {} bytes are more than the whole cache may have", bytes.len())),
        };
        self.trim();
        written.map_err(|cause| format!("this run left no entry in {}: {cause}", self.path.display()))
    }

    fn put(&self, name: &Name, bytes: &[u8]) -> io::Result<()> {
        fs::create_dir_all(&self.path)?;
        // The umask decides who may read it, as for any other file.
        let create = |path: &Path| fs::File::create_new(path);
        let mut draft = tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(&self.path, create)?;
        draft.write_all(bytes)?;
        draft.persist(self.path.join(name.to_string()))?;
        Ok(())
    }

    /// Removes abandoned drafts, and the oldest entries that are past the limit. Other files are left alone.
    fn trim(&self) {
        let mut total = 0;
        for file in self.newest_first() {
            let is_entry = Name::parse(&file.name).is_some();
            total += if is_entry { file.bytes } else { 0 };
            let is_old = file.written.elapsed().is_ok_and(|age| age > ABANDONED);
            if (is_entry && total > self.most_bytes) || (file.name.starts_with(DRAFT_PREFIX) && is_old) {
                _ = fs::remove_file(self.path.join(file.name));
            }
        }
    }

    fn newest_first(&self) -> Vec<File> {
        let file = |found: fs::DirEntry| {
            let metadata = found.metadata().ok().filter(fs::Metadata::is_file)?;
            let name = found.file_name().into_string().ok()?;
            Some(File { name, bytes: metadata.len(), written: metadata.modified().ok()? })
        };
        let mut files: Vec<File> = fs::read_dir(&self.path).into_iter().flatten().flatten().filter_map(file).collect();
        files.sort_by_key(|file| Reverse(file.written));
        files
    }
}
