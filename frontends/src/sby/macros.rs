//! The macros that a script defines. Under Yosys those after `-D` hold only in the files of their command.
//!
//! slang reads all files as one text, so each gets a prelude that turns the macros of the file before into its own.

use std::collections::{BTreeMap, BTreeSet};

/// Each one's text, by its name.
pub type Definitions = BTreeMap<String, String>;

#[derive(Default)]
pub struct Macros {
    /// They hold in every later file, and come before those of a command.
    pub global: Definitions,
    /// Those of the last file.
    current: Option<Definitions>,
    /// The names that differ between files.
    changed: BTreeSet<String>,
}

impl Macros {
    /// The prelude of the next file, which has these macros of its own.
    pub fn prelude(&mut self, own: &Definitions) -> String {
        let mut wanted = own.clone();
        wanted.extend(self.global.clone());
        let before = self.current.replace(wanted.clone());
        let is_first = before.is_none();
        let before = before.unwrap_or_default();
        let names: BTreeSet<&String> = before.keys().chain(wanted.keys()).collect();
        let mut prelude = String::from("`default_nettype wire\n");
        for name in names.into_iter().filter(|&name| before.get(name) != wanted.get(name)) {
            prelude += &format!("`undef {name}\n");
            prelude.extend(wanted.get(name).map(|text| format!("`define {name} {text}\n")));
            self.changed.extend((!is_first).then(|| name.clone()));
        }
        prelude
    }

    pub fn differ_between_files(&self) -> bool {
        !self.changed.is_empty()
    }

    /// A macro that a text defines itself, which a prelude would undo. Under Yosys it would hold for all later files.
    pub fn contested_in(&self, text: &str) -> Option<&String> {
        let directives = ["`define", "`undef"].into_iter().flat_map(|directive| text.split(directive).skip(1));
        let is_outside_name = |letter: char| !letter.is_ascii_alphanumeric() && letter != '_';
        directives
            .filter_map(|rest| rest.trim_start().split(is_outside_name).next())
            .find_map(|it| self.changed.get(it))
    }
}
