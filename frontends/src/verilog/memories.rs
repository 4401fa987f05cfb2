//! Where the words of an unpacked array lie: in a memory by their addresses, and in a long word by their bits.

use super::draft::Draft;
use super::tree::{Bounds, Tree, VariableId};
use wordbmc_terms::{Bv, Sort, Term};

/// An address has a field for each dimension. That is the index itself, unless indices can be negative.
pub struct Dimension {
    pub bounds: Bounds,
    pub base: i64,
    pub width: u32,
}

pub struct Addressing {
    pub dimensions: Vec<Dimension>,
    pub word_width: u32,
}

impl Addressing {
    pub fn of(tree: &Tree, array: VariableId) -> Addressing {
        let (bounds, word) = tree.dimensions(tree[array].data_type);
        let dimension = |bounds: Bounds| {
            let base = bounds.lowest().min(0);
            Dimension { bounds, base, width: (bounds.highest() - base).max(1).ilog2() + 1 }
        };
        let word_width = u32::try_from(tree[word].width).unwrap_or(u32::MAX);
        Addressing { dimensions: bounds.into_iter().map(dimension).collect(), word_width }
    }

    pub fn address_width(&self) -> u32 {
        self.dimensions.iter().map(|dimension| dimension.width).sum()
    }

    pub fn sort(&self) -> Sort {
        Sort::array(self.address_width(), Sort::Bits(self.word_width))
    }

    pub fn words(&self) -> u64 {
        self.dimensions.iter().fold(1, |words, dimension| words.saturating_mul(dimension.bounds.count() as u64))
    }

    pub fn has_every_address(&self) -> bool {
        self.dimensions.iter().all(|it| it.bounds.lowest() == 0 && it.bounds.count() == 1 << it.width)
    }

    /// The indices of a word, by its position from the low end of the array.
    pub fn indices(&self, mut position: u64) -> Vec<i64> {
        let mut indices = Vec::new();
        for Dimension { bounds, .. } in self.dimensions.iter().rev() {
            let steps = (position % bounds.count() as u64) as i64;
            indices.insert(0, bounds.right + steps * (bounds.left - bounds.right).signum());
            position /= bounds.count() as u64;
        }
        indices
    }

    /// The indices of the word at an address, if there is one.
    pub fn indices_at(&self, address: &Bv) -> Option<Vec<i64>> {
        let mut high = self.address_width();
        let index = |dimension: &Dimension| {
            high -= dimension.width;
            let field = address.extract(high + dimension.width - 1, high).to_u64()?;
            let index = dimension.base.checked_add_unsigned(field)?;
            (dimension.bounds.lowest()..=dimension.bounds.highest()).contains(&index).then_some(index)
        };
        self.dimensions.iter().map(index).collect()
    }

    pub fn position(&self, indices: &[i64]) -> u64 {
        let descend = |position: u64, (dimension, index): (&Dimension, &i64)| {
            position * dimension.bounds.count() as u64 + index.abs_diff(dimension.bounds.right)
        };
        self.dimensions.iter().zip(indices).fold(0, descend)
    }

    pub fn address(&self, draft: &mut Draft, indices: &[i64]) -> Term {
        let field = |(dimension, index): (&Dimension, &i64)| draft.integer(dimension.width, index - dimension.base);
        let fields: Vec<Term> = self.dimensions.iter().zip(indices).rev().map(field).collect();
        draft.concat(&fields)
    }
}
