//! File lists, as simulators take them after `-f`.

use super::Sources;
use super::fault::{Fault, Outcome};
use super::text::{self, Comments};
use crate::{InputError, quoted};
use std::path::{Path, PathBuf};

/// The most lists inside one another. A list that names itself goes past it.
const MAX_DEPTH: usize = 32;
/// These say only which language the files are in.
const IDLE_OPTIONS: [&str; 3] = ["-sv", "-sverilog", "+v2k"];

impl Sources {
    /// Adds what a list names. Its paths start from the working folder, or else from the list's own.
    pub fn add_list(&mut self, path: &Path) -> Outcome<()> {
        self.add_nested_list(path, false, 0)
    }

    fn add_nested_list(&mut self, path: &Path, is_relative: bool, depth: usize) -> Outcome<()> {
        let name = path.display().to_string();
        let in_list = |error| Fault::in_file(&name, error);
        let words = text::read(path).and_then(|text| text::words(&text, Comments::FileList)).map_err(in_list)?;
        let expand =
            |(line, word): (usize, String)| Ok((line, expanded(&word).map_err(|cause| InputError::at(line, cause))?));
        let mut words = words.into_iter().map(expand).collect::<Result<Vec<_>, _>>().map_err(in_list)?.into_iter();
        let locate = |given: &str| {
            let beside = path.with_file_name(given);
            if is_relative || (!Path::new(given).exists() && beside.exists()) { beside } else { PathBuf::from(given) }
        };
        self.lists.push(path.into());
        while let Some((line, word)) = words.next() {
            let wrong = |cause: String| in_list(InputError::at(line, cause));
            let mut operand = || {
                words.next().map(|(_, operand)| locate(&operand)).ok_or_else(|| wrong(format!("`{word}` needs a path")))
            };
            let values =
                |option: &str| word.strip_prefix(option).map(|rest| rest.split('+').filter(|value| !value.is_empty()));
            match word.as_str() {
                "-f" | "-F" if depth == MAX_DEPTH => {
                    return Err(wrong(format!("lists nest deeper than the limit of {MAX_DEPTH}")));
                }
                "-f" | "-F" => self.add_nested_list(&operand()?, word == "-F", depth + 1)?,
                "-y" => self.library_folders.push(operand()?),
                "-v" => self.library_files.push(operand()?),
                _ if IDLE_OPTIONS.contains(&word.as_str()) => {}
                _ if let Some(folders) = values("+incdir+") => self.includes.extend(folders.map(locate)),
                _ if let Some(defines) = values("+define+") => self.defines.extend(defines.map(String::from)),
                _ if let Some(endings) = values("+libext+") => {
                    self.library_extensions.extend(endings.map(String::from))
                }
                _ if let Some(folder) = word.strip_prefix("-I").filter(|rest| !rest.is_empty()) => {
                    self.includes.push(locate(folder))
                }
                _ if let Some(define) = word.strip_prefix("-D").filter(|rest| !rest.is_empty()) => {
                    self.defines.push(define.into())
                }
                _ if word.starts_with(['-', '+']) => {
                    return Err(wrong(format!("the option {} is not supported", quoted(&word))));
                }
                _ if !locate(&word).exists() => return Err(wrong(format!("there is no file `{word}`"))),
                _ => self.files.push(locate(&word)),
            }
        }
        Ok(())
    }
}

/// A word with `$NAME`, `${NAME}` and `$(NAME)` taken from the environment. Only a define keeps its quotes.
fn expanded(word: &str) -> Result<String, String> {
    let is_define = word.starts_with("+define+") || word.starts_with("-D");
    let word = if is_define { word.replace("\\\"", "\"") } else { word.replace('"', "") };
    let mut parts = word.split('$');
    let mut result = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let in_brackets = |open, close| part.strip_prefix(open)?.split_once(close);
        let end = part.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_').unwrap_or(part.len());
        let (name, rest) = in_brackets('{', '}').or_else(|| in_brackets('(', ')')).unwrap_or(part.split_at(end));
        result += &std::env::var(name).map_err(|_| format!("the variable {} is not set", quoted(name)))?;
        result += rest;
    }
    Ok(result)
}
