//! Finds the files that tests read. The benchmark data lies outside the project, and tests do without it.

use std::io::Write;
use std::path::{Path, PathBuf};

pub fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(name)
}

/// Says that the running test leaves something out. It bypasses the test runner's capture, so that it is seen.
pub fn skip(reason: &str) {
    let _ = writeln!(std::io::stderr(), "skipped {}: {reason}", std::thread::current().name().unwrap_or("a test"));
}

/// The folder `shared` beside the project.
pub fn shared() -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    if !folder.join("models").is_dir() {
        skip("there is no folder ../shared");
        return None;
    }
    Some(folder)
}

/// The rows of a table with tabs, without its heading.
pub fn rows(path: &Path) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}
