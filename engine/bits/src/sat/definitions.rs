//! A circuit as the solver takes it.

use crate::circuit::ClauseSink;
use crate::lit::Lit;

/// The clauses of each variable, which give it its value from older ones.
pub(crate) struct Definitions {
    pub clauses: Vec<Vec<Lit>>,
    /// By variable: the others in its clauses.
    pub reads: Vec<Vec<u32>>,
}

impl Default for Definitions {
    /// It has only variable 0, the constant.
    fn default() -> Definitions {
        Definitions { clauses: Vec::new(), reads: vec![Vec::new()] }
    }
}

impl ClauseSink for Definitions {
    fn new_variable(&mut self) -> Lit {
        self.reads.push(Vec::new());
        Lit::positive(self.reads.len() - 1)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        let defined = self.reads.len() - 1;
        for var in clause.iter().map(|lit| lit.var() as u32) {
            if var as usize != defined && !self.reads[defined].contains(&var) {
                self.reads[defined].push(var);
            }
        }
        self.clauses.push(clause.to_vec());
    }
}
