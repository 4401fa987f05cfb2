//! A path, in a form that outlasts its model.

use super::comparison::Comparison;
use super::outline::Survey;
use crate::trace::{self, Frame, Path};
use serde::{Deserialize, Serialize};
use wordbmc_frontends::Assignments;
use wordbmc_terms::{ArrayValue, Bv, Sort, Value};

/// The least significant byte comes first. It is cut to the width that its variable has when it is read.
type Number = Vec<u8>;

/// The value of the variable with this number.
#[derive(Serialize, Deserialize)]
struct Given {
    variable: u32,
    /// A word, or all cells of a memory but the listed ones.
    fill: Number,
    cells: Vec<[Number; 2]>,
}

/// By frame: the free values that are not 0. It lacks those of memories of memories.
#[derive(Serialize, Deserialize)]
pub(crate) struct StoredPath(Vec<Vec<Given>>);

impl StoredPath {
    pub fn new(path: &[Assignments], survey: &Survey) -> StoredPath {
        let frame = |frame| {
            let values = trace::values(&survey.system, frame);
            values.filter_map(|(variable, value)| Given::new(survey.number_of(variable)?, &value)).collect()
        };
        StoredPath(path.iter().map(frame).collect())
    }

    /// The values that a later revision can take.
    pub fn restored(&self, survey: &Survey, comparison: &Comparison) -> Option<Path> {
        let system = &survey.system;
        let frame = |(number, stored): (usize, &Vec<Given>)| {
            let restore = |given: &Given| {
                let variable = comparison.variable(given.variable).filter(|&it| system.is_free(it, number))?;
                Some((variable, given.value(&system.terms.sort(variable))?))
            };
            trace::assignments(system, &stored.iter().filter_map(restore).collect::<Frame>())
        };
        (!self.0.is_empty()).then(|| self.0.iter().enumerate().map(frame).collect())
    }
}

impl Given {
    fn new(variable: u32, value: &Value) -> Option<Given> {
        let number = |value: &Value| value.as_bits().map(Bv::to_le_bytes);
        let Some(array) = value.as_array() else {
            return Some(Given { variable, fill: number(value).filter(|_| value.is_true())?, cells: Vec::new() });
        };
        let cells = array.cells().map(|(index, cell)| Some([index.to_le_bytes(), number(cell)?]));
        Some(Given { variable, fill: number(array.fill())?, cells: cells.collect::<Option<_>>()? })
    }

    fn value(&self, sort: &Sort) -> Option<Value> {
        let Sort::Array(index_width, element) = sort else {
            return Some(Bv::from_le_bytes(sort.width()?, &self.fill).into());
        };
        let width = element.width()?;
        let mut array = ArrayValue::filled(*index_width, Bv::from_le_bytes(width, &self.fill).into());
        for [index, cell] in &self.cells {
            array.write(Bv::from_le_bytes(*index_width, index), Bv::from_le_bytes(width, cell).into());
        }
        Some(Value::Array(array))
    }
}
