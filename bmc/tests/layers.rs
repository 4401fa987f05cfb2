//! Holds the order of the layers: a module of the library names only those that `lib.rs` lists before it.

use std::fs;
use std::path::{Path, PathBuf};

fn files_of(module: &Path) -> Vec<PathBuf> {
    match fs::read_dir(module) {
        Ok(entries) => entries.flat_map(|entry| files_of(&entry.unwrap().path())).collect(),
        Err(_) => vec![module.with_extension("rs")],
    }
}

/// The word after each path to the crate's root. `depth` is how many `super`s lead there.
fn named_from_root(code: &str, depth: usize) -> Vec<String> {
    let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = Vec::from_iter(lines).join("\n").replace(&"super::".repeat(depth), "crate::");
    let first_word = |path: &str| path.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
    code.split("crate::").skip(1).map(first_word).collect()
}

#[test]
fn each_layer_imports_only_from_those_before_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let list = fs::read_to_string(root.join("lib.rs")).unwrap();
    let declared = |line: &str| Some(line.trim_start_matches("pub ").strip_prefix("mod ")?.replace(';', ""));
    let layers: Vec<String> = list.lines().filter_map(declared).collect();
    let designed = "error options model unroll passes design evidence knowledge strategies plan report check cli";
    let in_design = layers.iter().filter(|layer| designed.split(' ').any(|name| name == *layer));
    assert!(in_design.eq(designed.split(' ')), "{layers:?}");

    let mut imports = 0;
    for (level, layer) in layers.iter().enumerate() {
        for file in files_of(&root.join(layer)) {
            let depth = file.strip_prefix(&root).unwrap().iter().count() - usize::from(file.ends_with("mod.rs"));
            for name in named_from_root(&fs::read_to_string(&file).unwrap(), depth) {
                assert!(layers[..=level].contains(&name), "{} names `crate::{name}`", file.display());
                imports += 1;
            }
        }
    }
    assert!(imports > 100);
}
