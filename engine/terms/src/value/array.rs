//! Array values: one fill value and the cells that differ from it.

use super::{Bv, Value};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The contents of an array. Equality is extensional.
#[derive(Clone, Debug)]
pub struct ArrayValue(Arc<Contents>);

#[derive(Clone, Debug)]
struct Contents {
    index_width: u32,
    fill: Value,
    cells: BTreeMap<Bv, Value>,
}

impl ArrayValue {
    /// The array that holds `fill` in every cell.
    pub fn filled(index_width: u32, fill: Value) -> ArrayValue {
        ArrayValue(Arc::new(Contents { index_width, fill, cells: BTreeMap::new() }))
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
        let only_other = other.cells().filter(|(index, _)| !self.0.cells.contains_key(index)).count();
        let named = (self.0.cells.len() + only_other) as u64;
        let fill_is_hidden = self.index_width() < 64 && named == 1 << self.index_width();
        self.index_width() == other.index_width()
            && (fill_is_hidden || self.fill() == other.fill())
            && self.cells().chain(other.cells()).all(|(index, _)| self.read(index) == other.read(index))
    }
}

impl Eq for ArrayValue {}
