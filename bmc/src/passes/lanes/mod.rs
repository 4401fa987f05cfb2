//! Asks lanes that are alike only once.
//!
//! A property often fails if any one lane goes wrong. If a renaming of the inputs and registers turns the question
//! about one lane into that about another, then the second can fail only in frames where the first can, and is dropped.

mod matching;
mod shape;
mod way_back;

use super::reliance::{MANY, Needs, Reliance};
use super::views::Relay;
use super::{Setting, Simplified};
use matching::Matching;
use rustc_hash::{FxHashMap, FxHashSet};
use shape::{Shape, Signed, unanimous_value};
use way_back::{FewerLanes, Renaming};
use wordbmc_frontends::System;
use wordbmc_runtime::Halt;
use wordbmc_terms::{Term, TermMap};

/// A lane is compared with at most this many of its colour that were kept.
const MAX_RIVALS: usize = 4;

pub(super) fn run(given: &System, setting: &Setting) -> Result<Option<Simplified>, Halt> {
    let reliance = Reliance::new(given);
    let shape = Shape::new(given, &reliance);
    let mut steps = setting.options.tuning.lane_steps;
    let mut thinned = FxHashMap::default();
    let mut way_back = FewerLanes::default();
    // Dropping lanes spoils the symmetry for any other junction under the same property.
    let mut touched = FxHashSet::default();
    let mut junctions: Vec<Term> = given.terms.since(0).filter(|&term| has_like_leaves(given, &shape, term)).collect();
    junctions.sort_by_key(|&junction| std::cmp::Reverse(shape[junction].operands.len()));
    for junction in junctions {
        if steps == 0 {
            break;
        }
        let bads = properties_on(given, &reliance, junction);
        let spent = reliance.steps.take();
        steps = steps.saturating_sub(spent);
        setting.budget.spend(100 + 10 * spent)?;
        let Some(bads) = bads else { continue };
        if bads.iter().any(|bad| touched.contains(bad)) {
            continue;
        }
        let (kept, renamings) =
            distinct_lanes(Matching::new(given, &shape, junction), &shape, junction, &bads, &mut steps, setting)?;
        if kept.len() < shape[junction].operands.len() {
            thinned.insert(junction, kept);
            way_back.renamings.extend(renamings);
            way_back.relays.extend(relays(given, &reliance, junction, &bads));
            touched.extend(bads);
        }
    }
    if thinned.is_empty() {
        return Ok(None);
    }
    let before: usize = thinned.keys().map(|&junction| shape[junction].operands.len()).sum();
    let found = format!("{} lanes stand for {before}", thinned.values().map(Vec::len).sum::<usize>());
    Ok(Some(Simplified { system: with_lanes(given, &thinned), way_back: Box::new(way_back), found }))
}

fn has_like_leaves(system: &System, shape: &Shape, term: Term) -> bool {
    let mut colours = FxHashSet::default();
    let is_junction = unanimous_value(system, term).is_some() && !shape[term].is_inner;
    is_junction && !shape[term].operands.iter().all(|&(leaf, sign)| colours.insert((shape[leaf].colour, sign)))
}

/// One broken leaf is enough to break a junction.
fn needs_of(system: &System, junction: Term) -> Needs {
    if unanimous_value(system, junction) == Some(true) { [1, MANY] } else { [MANY, 1] }
}

/// A renaming keeps only what these properties read, so no view tells anything of the other relays.
fn relays(system: &System, reliance: &Reliance, junction: Term, bads: &[Term]) -> Vec<Relay> {
    let mut relays = reliance.relays(&[junction], needs_of(system, junction)).expect("its properties need one leaf");
    let read = system.cone(bads.iter().copied());
    relays.iter_mut().filter(|(relay, _)| read.binary_search(relay).is_err()).for_each(|(_, needs)| *needs = [MANY; 2]);
    relays
}

/// The properties that a junction bears on, if each needs only that one of its leaves is broken, once.
fn properties_on(system: &System, reliance: &Reliance, junction: Term) -> Option<Vec<Term>> {
    let needs = needs_of(system, junction);
    let counts = reliance.of_properties(&[junction], needs).filter(|counts| counts.iter().all(|&count| count <= 1))?;
    Some(
        system
            .properties
            .iter()
            .zip(counts)
            .filter(|(_, count)| *count > 0)
            .map(|(property, _)| property.bad)
            .collect(),
    )
}

/// The lanes that are kept, and for each other one the renaming that turns one of those into it.
fn distinct_lanes(
    mut matching: Matching,
    shape: &Shape,
    junction: Term,
    bads: &[Term],
    steps: &mut u64,
    setting: &Setting,
) -> Result<(Vec<Signed>, Vec<Renaming>), Halt> {
    let mut kept: Vec<Signed> = Vec::new();
    let mut renamings = Vec::new();
    for &lane in &shape[junction].operands {
        let rivals = kept.iter().rev().filter(|rival| shape[rival.0].colour == shape[lane.0].colour && *steps > 0);
        if rivals.take(MAX_RIVALS).any(|&rival| matching.finds(rival, lane, bads)) {
            renamings.push(matching.renaming());
        } else {
            kept.push(lane);
        }
        let spent = std::mem::take(&mut matching.steps);
        *steps = steps.saturating_sub(spent);
        setting.budget.spend(10 * spent)?;
    }
    Ok((kept, renamings))
}

fn with_lanes(given: &System, thinned: &FxHashMap<Term, Vec<Signed>>) -> System {
    let mut system = given.clone();
    let terms = &mut system.terms;
    let mut images = TermMap::<Term>::default();
    for term in given.terms.since(0) {
        let image = match thinned.get(&term).zip(unanimous_value(given, term)) {
            Some((lanes, value)) => {
                let leaves: Vec<Term> = lanes.iter().map(|&(leaf, sign)| terms.signed(images[leaf], sign)).collect();
                let all_hold = terms.all(leaves);
                terms.signed(all_hold, value)
            }
            None => terms.rebuild(term, |operand| images[operand]),
        };
        images.insert(term, image);
    }
    system.replace_roots(&images);
    system
}
