//! Finds a node by its contents, in a graph whose nodes are numbered as they are made.
//!
//! A node is listed under its youngest operand, which was most likely touched a moment ago. So a lookup stays in the
//! cache, where one in a hash table of millions would not. Only the readers of a much-read node go to such a table.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// The most nodes that are listed under one operand.
const MAX_LISTED: usize = 3;
/// Node 0 reads no other, so it is never listed.
const END: u32 = 0;

#[derive(Clone, Copy)]
struct Links {
    first_reader: u32,
    next_sibling: u32,
}

#[doc(hidden)]
#[derive(Clone, Default)]
pub struct Interner {
    links: Vec<Links>,
    overflow: HashTable<u32>,
}

impl Interner {
    /// The node with this key, or else `new`, which the caller must then make. A leaf has no `youngest` operand.
    #[inline]
    pub fn find_or_enter<K: Hash + Eq>(
        &mut self,
        key: K,
        youngest: Option<u32>,
        new: u32,
        key_of: impl Fn(u32) -> K,
    ) -> u32 {
        self.links.resize(new as usize + 1, Links { first_reader: END, next_sibling: END });
        if let Some(operand) = youngest {
            let first = self.links[operand as usize].first_reader;
            let mut reader = first;
            for _ in 0..MAX_LISTED {
                if reader == END {
                    self.links[new as usize].next_sibling = first;
                    self.links[operand as usize].first_reader = new;
                    return new;
                } else if key_of(reader) == key {
                    return reader;
                }
                reader = self.links[reader as usize].next_sibling;
            }
        }
        let hash = FxBuildHasher.hash_one(&key);
        if let Some(&node) = self.overflow.find(hash, |&node| key_of(node) == key) {
            return node;
        }
        self.overflow.insert_unique(hash, new, |&node| FxBuildHasher.hash_one(key_of(node)));
        new
    }
}
