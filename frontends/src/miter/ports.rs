//! What two versions are compared by, once their ports are seen to match.

use super::{Pair, Version};
use crate::names::printable;
use crate::system::System;
use rustc_hash::{FxHashMap, FxHashSet};
use wordbmc_terms::Term;

const VERSIONS: [&str; 2] = ["old", "new"];

/// The outputs, and the ports of the black boxes: those can be taken to answer alike only if they are asked alike.
pub(super) fn compared(versions: [Version; 2], pairs: &[Pair]) -> Result<Vec<Pair>, String> {
    let systems = versions.map(|version| version.system);
    if let [Some(old), Some(new)] = systems.map(|system| system.ports.clock.as_ref())
        && old != new
    {
        let [old, new] = [old, new].map(|clock| printable(clock));
        return Err(format!(
            "the old version runs on `{old}` and the new one on `{new}`; `--multiclock` compares those"
        ));
    }
    let mut compared = matched("output", systems, systems.map(|system| system.ports.outputs.clone()))?;
    if compared.is_empty() {
        return Err("the design has no output to compare".into());
    }
    compared.extend(matched("black box's port", systems, versions.map(ports_of_boxes))?);
    let paired: FxHashSet<&str> = pairs.iter().map(|pair| &*pair.name).collect();
    let unpaired = [0, 1].map(|side| {
        let system = systems[side];
        let roots = compared.iter().map(|pair| pair.terms[side]).chain(system.constraints.iter().copied());
        let read: FxHashSet<Term> = system.cone(roots).into_iter().collect();
        let is_port = |name: &String| system.ports.inputs.contains(name) && !paired.contains(&**name);
        let inputs = system.signals().take(system.inputs.len()).filter(|(name, _)| is_port(name));
        // An input that nothing reads may come or go.
        let is_in_other = |name: &String| systems[1 - side].ports.inputs.contains(name);
        inputs.filter(|(name, term)| read.contains(term) || is_in_other(name)).collect()
    });
    matched("input", systems, unpaired)?;
    Ok(compared)
}

/// Whether a signal is a port of one of a version's black boxes, which has no other signals.
pub(super) fn is_of_box(version: Version, name: &str) -> bool {
    version.abstracted.iter().any(|instance| name.strip_prefix(instance).is_some_and(|rest| rest.starts_with('.')))
}

fn ports_of_boxes(version: Version) -> Vec<(String, Term)> {
    version.system.signals().filter(|(name, _)| is_of_box(version, name)).collect()
}

/// Each version has to have each of these ports, with one sort.
fn matched(kind: &str, systems: [&System; 2], ports: [Vec<(String, Term)>; 2]) -> Result<Vec<Pair>, String> {
    let by_name = ports.each_ref().map(|ports| ports.iter().cloned().collect::<FxHashMap<String, Term>>());
    for (side, ports) in ports.iter().enumerate() {
        if let Some((name, _)) = ports.iter().find(|(name, _)| !by_name[1 - side].contains_key(name)) {
            return Err(format!("only the {} version has the {kind} `{}`", VERSIONS[side], printable(name)));
        }
    }
    let pair = |(name, _): &(String, Term)| {
        let terms = [0, 1].map(|side| by_name[side][name]);
        match [0, 1].map(|side| systems[side].terms.sort(terms[side])) {
            [old, new] if old == new => Ok(Pair { name: name.clone(), terms }),
            [old, new] => {
                Err(format!("the {kind} `{}` is {old} in the old version, and {new} in the new", printable(name)))
            }
        }
    };
    ports[0].iter().map(pair).collect()
}
