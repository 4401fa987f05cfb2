//! Which properties belong to a shard. That depends only on the model and on the chosen properties.

use super::parts::parts;
use crate::options::Shard;
use crate::passes::Roots;
use wordbmc_frontends::System;

/// By property of the roots: whether the shard has it. Those whose cones overlap stay together as far as they can.
pub(super) fn members(system: &System, roots: &Roots, shard: Shard) -> Vec<bool> {
    let count = roots.properties.len();
    let in_order = parts(system, roots, usize::MAX).into_iter().flat_map(|part| part.properties);
    let mut is_member = vec![false; count];
    for (rank, property) in in_order.enumerate() {
        let number = rank as u128 * shard.count() as u128 / count as u128 + 1;
        is_member[property] = number == shard.number() as u128;
    }
    is_member
}
