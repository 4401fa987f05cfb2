//! The part of a value that something depends on.

use std::collections::BTreeMap;
use wordbmc_terms::{Bv, Sort, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Demand {
    /// The bits of a word that are 1 in this mask.
    Bits(Bv),
    /// Some cells of an array.
    Cells(BTreeMap<Bv, Demand>),
    /// Every cell of an array.
    AllCells,
}

impl Demand {
    pub fn all(sort: &Sort) -> Demand {
        sort.width().map_or(Demand::AllCells, |width| Demand::Bits(Bv::ones(width)))
    }

    pub fn cell(index: Bv, demand: Demand) -> Demand {
        Demand::Cells(BTreeMap::from([(index, demand)]))
    }

    /// The lowest bit, in the lowest cell, that tells two unequal values apart.
    pub fn difference(a: &Value, b: &Value) -> Demand {
        let (Some(a), Some(b)) = (a.as_array(), b.as_array()) else {
            let differing = a.bits().xor(b.bits());
            return Demand::Bits(Bv::power_of_two(differing.width(), differing.trailing_zeros()));
        };
        let written: Vec<Bv> = a.cells().chain(b.cells()).map(|(index, _)| index.clone()).collect();
        // If no written cell differs then the fills do, and one of these indices shows them.
        let lowest = (0..=written.len() as u64).map(|number| Bv::new(a.index_width(), number));
        let differing = lowest.chain(written).filter(|index| a.read(index) != b.read(index));
        let index = differing.min().expect("the arrays are unequal");
        let within = Demand::difference(a.read(&index), b.read(&index));
        Demand::cell(index, within)
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Demand::Bits(mask) => mask.is_zero(),
            Demand::Cells(cells) => cells.is_empty(),
            Demand::AllCells => false,
        }
    }

    /// Takes in another demand on the same value, and says whether that added anything.
    pub fn merge(&mut self, other: Demand) -> bool {
        match (&mut *self, other) {
            (Demand::Bits(mask), Demand::Bits(more)) => {
                let merged = mask.or(&more);
                std::mem::replace(mask, merged.clone()) != merged
            }
            (Demand::Cells(cells), Demand::Cells(more)) => {
                let mut grew = false;
                for (index, demand) in more {
                    grew |= match cells.get_mut(&index) {
                        Some(known) => known.merge(demand),
                        None => cells.insert(index, demand).is_none(),
                    };
                }
                grew
            }
            (Demand::Cells(_), _) => {
                *self = Demand::AllCells;
                true
            }
            _ => false,
        }
    }
}
