//! A value as a witness gives it: a word, or some of an array's cells.

use std::collections::BTreeMap;
use wordbmc_terms::{ArrayValue, Bv, Sort, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Listing {
    Word(Bv),
    Cells {
        /// The value of all other cells. Without it nothing is said of them.
        fill: Option<Box<Listing>>,
        cells: BTreeMap<Bv, Listing>,
    },
}

impl Listing {
    /// The listing that says nothing of an array.
    pub const NO_CELLS: Listing = Listing::Cells { fill: None, cells: BTreeMap::new() };

    /// The listing that says everything of a value.
    pub fn whole(value: &Value) -> Listing {
        let Some(array) = value.as_array() else { return Listing::Word(value.bits().clone()) };
        let cells = array.cells().map(|(index, cell)| (index.clone(), Listing::whole(cell))).collect();
        Listing::Cells { fill: Some(Box::new(Listing::whole(array.fill()))), cells }
    }

    /// The value that is 0 wherever nothing is said.
    pub fn value(&self, sort: &Sort) -> Value {
        self.over(&Value::zero(sort))
    }

    fn over(&self, base: &Value) -> Value {
        let (fill, cells) = match self {
            Listing::Word(bits) => return bits.clone().into(),
            Listing::Cells { fill, cells } => (fill, cells),
        };
        let mut array = base.array().clone();
        if let Some(fill) = fill {
            array = ArrayValue::filled(array.index_width(), fill.over(array.fill()));
        }
        for (index, cell) in cells {
            array.write(index.clone(), cell.over(array.read(index)));
        }
        Value::Array(array)
    }

    /// Whether all that it says is true of a value.
    pub fn agrees_with(&self, real: &Value) -> bool {
        let (fill, cells) = match self {
            Listing::Word(bits) => return real.bits() == bits,
            Listing::Cells { fill, cells } => (fill, cells),
        };
        let real = real.array();
        if !cells.iter().all(|(index, cell)| cell.agrees_with(real.read(index))) {
            return false;
        }
        let Some(fill) = fill else { return true };
        let unlisted: Vec<_> = real.cells().filter(|(index, _)| !cells.contains_key(index)).collect();
        let names_every_cell = 1usize.checked_shl(real.index_width()) == Some(cells.len() + unlisted.len());
        unlisted.iter().all(|(_, cell)| fill.agrees_with(cell)) && (names_every_cell || fill.agrees_with(real.fill()))
    }
}
