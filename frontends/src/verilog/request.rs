//! What slang is asked to elaborate.

use super::Sources;
use super::fault::{Fault, Outcome};
use super::text;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

const LIBRARY_EXTENSIONS: [&str; 2] = [".v", ".sv"];

pub fn request(sources: &Sources) -> Outcome<Value> {
    if sources.files.is_empty() && sources.library_files.is_empty() {
        return Err(Fault::Usage("a design needs at least one file".into()));
    }
    let formal = sources.task.is_none().then_some("FORMAL");
    let defines = sources.defines.iter().map(String::as_str).chain(formal).map(define);
    let extensions = sources.library_extensions.iter().map(String::as_str).chain(LIBRARY_EXTENSIONS);
    Ok(json!({
        "folder": Path::new(".").join(&sources.folder).to_string_lossy(),
        "files": files(sources)?,
        "is_task": sources.task.is_some(),
        "top": sources.top.as_deref().map(top).transpose()?,
        "defines": last_of_each(defines.collect::<Outcome<_>>()?),
        "params": last_of_each(sources.params.iter().map(|text| param(text)).collect::<Outcome<_>>()?),
        "black_boxes": sources.black_boxes,
        "includes": folders(sources, &sources.includes)?,
        "library_folders": folders(sources, &sources.library_folders)?,
        "library_extensions": Vec::from_iter(extensions),
    }))
}

/// A file that is named twice is read once.
fn files(sources: &Sources) -> Outcome<Vec<Value>> {
    let plain = sources.files.iter().map(|path| (path, false));
    let (mut files, mut seen) = (Vec::new(), FxHashSet::default());
    let mut preludes = sources.task.iter().flat_map(|rules| &rules.preludes).enumerate();
    for (path, is_library) in plain.chain(sources.library_files.iter().map(|path| (path, true))) {
        if let Some((position, text)) = preludes.next() {
            files.push(json!({"name": format!("<macros {position}>"), "text": text, "is_library": false}));
        }
        let (name, path) = (path.display().to_string(), sources.folder.join(path));
        if seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
            let text = text::read(&path).map_err(|error| Fault::in_file(&name, error))?;
            files.push(json!({"name": name, "text": text, "is_library": is_library}));
        }
    }
    Ok(files)
}

fn folders(sources: &Sources, paths: &[PathBuf]) -> Outcome<Vec<String>> {
    let name = |path: &PathBuf| match sources.folder.join(path).is_dir() {
        true => Ok(path.display().to_string()),
        false => Err(Fault::Usage(format!("there is no folder `{}`", path.display()))),
    };
    paths.iter().map(name).collect()
}

/// Of several settings `NAME=VALUE` with one name, the last holds.
fn last_of_each(mut settings: Vec<String>) -> Vec<String> {
    let mut seen = FxHashSet::default();
    settings.reverse();
    settings.retain(|setting| seen.insert(setting.split('=').next().map(String::from)));
    settings.reverse();
    settings
}

/// An escaped name begins with a backslash.
fn top(name: &str) -> Outcome<&str> {
    name.strip_prefix('\\').map_or_else(|| identifier(name, "the top module"), Ok)
}

fn identifier<'a>(name: &'a str, role: &str) -> Outcome<&'a str> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '$';
    match name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') && name.chars().all(is_allowed) {
        true => Ok(name),
        false => Err(Fault::Usage(format!("`{name}` is no Verilog identifier, and so cannot name {role}"))),
    }
}

pub fn define(text: &str) -> Outcome<String> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    let name = identifier(name, "a define")?;
    let is_unclosed = value.rfind("/*") > value.rfind("*/") || value.replace("\\\"", "").matches('"').count() % 2 == 1;
    if value.contains(['\n', '\r']) || value.ends_with('\\') || is_unclosed {
        return Err(Fault::Usage(format!("the value of the define `{name}` must end within one line")));
    }
    Ok(format!("{name}={value}"))
}

pub fn param(text: &str) -> Outcome<String> {
    let wrong =
        || Fault::Usage(format!("`{text}` is not NAME=VALUE with a Verilog number or a string in double quotes"));
    let (name, value) = text.split_once('=').ok_or_else(wrong)?;
    let digits = value.strip_prefix('-').unwrap_or(value);
    let is_number = digits.starts_with(|c: char| c.is_ascii_digit() || c == '\'')
        && digits.chars().all(|c| c.is_ascii_alphanumeric() || "_'.".contains(c));
    let constant = match value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(string) => format!("\"{}\"", string.bytes().map(|byte| format!("\\{byte:03o}")).collect::<String>()),
        None if is_number => value.into(),
        None => return Err(wrong()),
    };
    Ok(format!("{}={constant}", identifier(name, "a parameter")?))
}
