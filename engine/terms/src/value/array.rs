//! Array values: one fill value and the cells that differ from it.

use super::{Bv, Value};
use imbl::OrdMap;
use imbl::ordmap::DiffItem;
use std::sync::Arc;

/// The contents of an array. Equality is extensional.
#[derive(Clone, Debug)]
pub struct ArrayValue(Arc<Contents>);

#[derive(Clone, Debug)]
struct Contents {
    index_width: u32,
    fill: Value,
    /// A copy with one more write shares nearly all of its memory with this one.
    cells: OrdMap<Bv, Value>,
}

impl ArrayValue {
    /// The array that holds `fill` in every cell.
    pub fn filled(index_width: u32, fill: Value) -> ArrayValue {
        ArrayValue(Arc::new(Contents { index_width, fill, cells: OrdMap::new() }))
    }

    /// The width of an index.
    pub fn index_width(&self) -> u32 {
        self.0.index_width
    }

    /// The value of every cell that [`cells`](Self::cells) does not list.
    pub fn fill(&self) -> &Value {
        &self.0.fill
    }

    /// The cells that were written, by rising index.
    pub fn cells(&self) -> impl Iterator<Item = (&Bv, &Value)> {
        self.0.cells.iter()
    }

    /// The value of one cell.
    pub fn read(&self, index: &Bv) -> &Value {
        self.0.cells.get(index).unwrap_or(&self.0.fill)
    }

    /// The indices at which the two do not list the same cell. It takes no time for what one has kept of the other.
    #[doc(hidden)]
    pub fn listed_otherwise<'a>(&'a self, other: &'a ArrayValue) -> impl Iterator<Item = &'a Bv> {
        self.0.cells.diff(&other.0.cells).map(|difference| match difference {
            DiffItem::Add(index, _) | DiffItem::Remove(index, _) | DiffItem::Update { new: (index, _), .. } => index,
        })
    }

    /// Changes one cell.
    pub fn write(&mut self, index: Bv, value: Value) {
        Arc::make_mut(&mut self.0).cells.insert(index, value);
    }

    /// Changes every cell that was not written.
    pub fn set_fill(&mut self, fill: Value) {
        Arc::make_mut(&mut self.0).fill = fill;
    }
}

impl PartialEq for ArrayValue {
    fn eq(&self, other: &ArrayValue) -> bool {
        let is_fill_hidden = || {
            let only_other = self.listed_otherwise(other).filter(|&index| !self.0.cells.contains_key(index)).count();
            1u64.checked_shl(self.index_width()) == Some((self.0.cells.len() + only_other) as u64)
        };
        self.index_width() == other.index_width()
            && (self.fill() == other.fill() || is_fill_hidden())
            && self.listed_otherwise(other).all(|index| self.read(index) == other.read(index))
    }
}

impl Eq for ArrayValue {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_that_share_memory_differ_exactly_where_they_were_written() {
        let mut random = fastrand::Rng::with_seed(1);
        let index = |number| Bv::new(12, number);
        let mut versions = vec![ArrayValue::filled(12, Bv::zero(2).into())];
        for _ in 0..400 {
            let mut array = versions[random.usize(versions.len().saturating_sub(3)..versions.len())].clone();
            (0..random.u32(1..40))
                .for_each(|_| array.write(index(random.u64(..4096)), Bv::new(2, random.u64(1..4)).into()));
            let other = &versions[random.usize(..versions.len())];
            let differing: Vec<Bv> = (0..4096).map(index).filter(|at| array.read(at) != other.read(at)).collect();
            assert_eq!(Vec::from_iter(array.listed_otherwise(other).cloned()), differing);
            versions.push(array);
        }
    }
}
