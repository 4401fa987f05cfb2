//! Guesses which of a revision's variables, or properties, are those of an earlier one. A wrong guess costs only time.

use super::colours::Colour;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

const KEYS: usize = 5;
/// The order of declaration is followed past at most so many new items.
const MOST_INSERTED: usize = 16;

/// What a variable or a property can be known by.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Features {
    /// The surest comes first. 0 stands for none.
    keys: [u32; KEYS],
    /// Its kind and sort.
    label: u32,
    /// Rises with the order of declaration.
    declared: u32,
}

impl Features {
    /// The `colours` follow the name, the surest first.
    pub fn new(name: Option<Colour>, colours: &[Colour], label: Colour, declared: usize) -> Features {
        let mut keys = [0; KEYS];
        let given = [name.unwrap_or(0)].into_iter().chain(colours.iter().copied());
        keys.iter_mut().zip(given).for_each(|(key, colour)| *key = colour as u32);
        Features { keys, label: label as u32, declared: declared as u32 }
    }

    fn has_name(&self) -> bool {
        self.keys[0] != 0
    }
}

/// No item has two partners.
pub(super) struct Matching {
    /// By old item: the new one.
    pub partners: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Matching {
    /// Each item with the one in the same place.
    pub fn in_place(old: usize, new: usize) -> Matching {
        let partners = (0..old).map(|place| (place < new).then_some(place)).collect();
        Matching { partners, is_taken: (0..new).map(|place| place < old).collect() }
    }

    /// Joins the items that have a key in common which no other unmatched item has.
    pub fn by_keys(old: &[&Features], new: &[&Features]) -> Matching {
        let mut matching = Matching { partners: vec![None; old.len()], is_taken: vec![false; new.len()] };
        for key in 0..KEYS {
            let olds = sole_holders(old, key, |item| matching.partners[item].is_none());
            let news = sole_holders(new, key, |item| !matching.is_taken[item]);
            for (value, item) in olds {
                if let Some((item, partner)) = item.zip(news.get(&value).copied().flatten()) {
                    matching.join(item, partner);
                }
            }
        }
        matching
    }

    /// Gives each old item that is left the next like one after the partner of the item before it.
    pub fn fill_in_order(&mut self, old: &[&Features], new: &[&Features]) {
        let untaken = (0..new.len()).filter(|&item| !self.is_taken[item]);
        let mut left: BTreeSet<(u32, usize)> = untaken.map(|item| (new[item].declared, item)).collect();
        let mut in_order: Vec<usize> = (0..old.len()).collect();
        in_order.sort_by_key(|&item| old[item].declared);
        let mut after = 0;
        for item in in_order {
            let is_alike = |&(_, other): &(u32, usize)| {
                new[other].label == old[item].label && new[other].has_name() == old[item].has_name()
            };
            if self.partners[item].is_none()
                && let Some(found) = left.range((after, 0)..).take(MOST_INSERTED).copied().find(is_alike)
            {
                left.remove(&found);
                self.join(item, found.1);
            }
            after = self.partners[item].map_or(after, |partner| new[partner].declared);
        }
    }

    pub fn count(&self) -> usize {
        self.partners.iter().flatten().count()
    }

    fn join(&mut self, old: usize, new: usize) {
        self.partners[old] = Some(new);
        self.is_taken[new] = true;
    }
}

/// By value of a key among the free items: the one that has it, unless several do.
fn sole_holders(items: &[&Features], key: usize, is_free: impl Fn(usize) -> bool) -> FxHashMap<u32, Option<usize>> {
    let mut holders = FxHashMap::default();
    for item in (0..items.len()).filter(|&item| is_free(item) && items[item].keys[key] != 0) {
        holders.entry(items[item].keys[key]).and_modify(|holder| *holder = None).or_insert(Some(item));
    }
    holders
}
