//! Linear equations and bounds over the rationals: the simplex method of Dutertre and de Moura, with Bland's rule.

use dashu_ratio::RBig;
use std::collections::BTreeMap;

pub(super) type Var = usize;

/// What a bound or a contradiction rests on, as sets of positions.
#[derive(Clone, Copy, Default)]
pub(super) struct Reasons {
    pub constraints: u128,
    /// The case splits, by their depth.
    pub splits: u128,
}

impl Reasons {
    pub fn join(self, other: Reasons) -> Reasons {
        Reasons { constraints: self.constraints | other.constraints, splits: self.splits | other.splits }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Lower,
    Upper,
}

impl Side {
    fn opposite(self) -> Side {
        if self == Side::Lower { Side::Upper } else { Side::Lower }
    }

    /// Whether a value lies beyond a limit on this side.
    fn is_beyond(self, value: &RBig, limit: &RBig) -> bool {
        if self == Side::Lower { value < limit } else { value > limit }
    }
}

#[derive(Clone)]
pub(super) struct Bound {
    pub var: Var,
    pub side: Side,
    pub limit: RBig,
}

struct Limit {
    value: RBig,
    reasons: Reasons,
}

struct Variable {
    value: RBig,
    /// By side.
    limits: [Limit; 2],
}

type Row = BTreeMap<Var, RBig>;

#[derive(Default)]
pub(super) struct Simplex {
    variables: Vec<Variable>,
    /// Each basic variable, as a combination of the others.
    rows: BTreeMap<Var, Row>,
    /// The limits that were replaced, oldest first.
    trail: Vec<(Var, Side, Limit)>,
    /// The operations on numbers so far.
    pub steps: u64,
}

fn add_scaled(row: &mut Row, other: &Row, factor: &RBig) {
    for (&var, coefficient) in other {
        let entry = row.entry(var).or_default();
        *entry += coefficient * factor;
        if entry.is_zero() {
            row.remove(&var);
        }
    }
}

impl Simplex {
    /// A variable, with a range that rests on nothing.
    pub fn add_variable(&mut self, lowest: RBig, highest: RBig) -> Var {
        let value = RBig::ZERO.clamp(lowest.clone(), highest.clone());
        let limits = [lowest, highest].map(|value| Limit { value, reasons: Reasons::default() });
        self.variables.push(Variable { value, limits });
        self.variables.len() - 1
    }

    /// Makes the newest variable equal to a combination of older ones.
    pub fn define_newest(&mut self, sum: impl Iterator<Item = (Var, RBig)>) {
        let mut row = Row::new();
        for (var, coefficient) in sum {
            let itself = Row::from([(var, RBig::ONE)]);
            add_scaled(&mut row, self.rows.get(&var).unwrap_or(&itself), &coefficient);
        }
        self.steps += 2 * row.len() as u64;
        let newest = self.variables.len() - 1;
        let value = row.iter().fold(RBig::ZERO, |sum, (&var, coefficient)| sum + coefficient * self.value(var));
        self.variables[newest].value = value;
        self.rows.insert(newest, row);
    }

    pub fn value(&self, var: Var) -> &RBig {
        &self.variables[var].value
    }

    pub fn satisfies(&self, bound: &Bound) -> bool {
        !bound.side.is_beyond(self.value(bound.var), &bound.limit)
    }

    fn limit(&self, var: Var, side: Side) -> &Limit {
        &self.variables[var].limits[side as usize]
    }

    pub fn assert(&mut self, bound: &Bound, reasons: Reasons) -> Result<(), Reasons> {
        let Bound { var, side, ref limit } = *bound;
        let opposite = self.limit(var, side.opposite());
        if side.is_beyond(&opposite.value, limit) {
            return Err(reasons.join(opposite.reasons));
        }
        if side.is_beyond(&self.limit(var, side).value, limit) {
            let tighter = Limit { value: limit.clone(), reasons };
            self.trail.push((var, side, std::mem::replace(&mut self.variables[var].limits[side as usize], tighter)));
            if !self.rows.contains_key(&var) && !self.satisfies(bound) {
                self.shift(var, &(limit - self.value(var)));
            }
        }
        Ok(())
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Takes back the bounds since a mark.
    pub fn undo(&mut self, mark: usize) {
        for (var, side, limit) in self.trail.drain(mark..).rev() {
            self.variables[var].limits[side as usize] = limit;
        }
    }

    /// Mends one broken bound, and says whether there was any.
    pub fn improve(&mut self) -> Result<bool, Reasons> {
        self.steps += self.rows.len() as u64 / 2;
        let is_broken = |&(var, side): &(Var, Side)| side.is_beyond(self.value(var), &self.limit(var, side).value);
        let mut limits = self.rows.keys().flat_map(|&basic| [(basic, Side::Lower), (basic, Side::Upper)]);
        let Some((basic, side)) = limits.find(is_broken) else { return Ok(false) };
        let entering = self.movable(basic, side)?;
        let missing = &self.limit(basic, side).value - self.value(basic);
        self.shift(entering, &(missing / &self.rows[&basic][&entering]));
        self.pivot(basic, entering);
        Ok(true)
    }

    /// The first variable of a row that can bring its basic variable back from beyond a limit.
    fn movable(&self, basic: Var, side: Side) -> Result<Var, Reasons> {
        let mut reasons = self.limit(basic, side).reasons;
        for (&var, coefficient) in &self.rows[&basic] {
            let towards = if *coefficient > RBig::ZERO { side.opposite() } else { side };
            let limit = self.limit(var, towards);
            if *self.value(var) != limit.value {
                return Ok(var);
            }
            reasons = reasons.join(limit.reasons);
        }
        Err(reasons)
    }

    /// Adds to a variable that is not basic.
    fn shift(&mut self, var: Var, by: &RBig) {
        self.variables[var].value += by;
        for (&basic, row) in &self.rows {
            if let Some(coefficient) = row.get(&var) {
                self.variables[basic].value += coefficient * by;
                self.steps += 1;
            }
        }
    }

    fn pivot(&mut self, leaving: Var, entering: Var) {
        let mut rest = self.rows.remove(&leaving).expect("it is basic");
        let coefficient = rest.remove(&entering).expect("it is in the row");
        rest.insert(leaving, RBig::NEG_ONE);
        let mut solved = Row::new();
        add_scaled(&mut solved, &rest, &(RBig::NEG_ONE / coefficient));
        for row in self.rows.values_mut() {
            if let Some(factor) = row.remove(&entering) {
                add_scaled(row, &solved, &factor);
                self.steps += solved.len() as u64;
            }
        }
        self.steps += solved.len() as u64;
        self.rows.insert(entering, solved);
    }
}
