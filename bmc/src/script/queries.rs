//! `check-sat`, and the commands that ask about its answer.

use super::cores::{self, Assumed, Refuted};
use super::{Outcome, Reply, Session};
use wordbmc_engine::Answer;
use wordbmc_frontends::smtlib::lexer::{Cursor, Token};
use wordbmc_frontends::smtlib::sorts::{Type, Typed};
use wordbmc_frontends::smtlib::terms;
use wordbmc_terms::Term;

impl Session {
    pub(super) fn check(&mut self, cursor: &mut Cursor, has_list: bool) -> Reply {
        let mut assumptions = Vec::new();
        if has_list {
            cursor.expect(&Token::Open)?;
            while !cursor.accept(&Token::Close) {
                let start = cursor.at;
                let (assumption, _) = self.formula(cursor)?;
                let term = self.definitions.resolve(self.solver.terms(), assumption);
                assumptions.push(Assumed { text: cursor.text_since(start), term });
            }
        }
        cursor.expect(&Token::Close)?;
        let assumed: Vec<Term> = self.named.iter().chain(&assumptions).map(|assumed| assumed.term).collect();
        let answer = self.with_solver(|solver| solver.check(&assumed))?;
        self.refuted = (answer == Answer::Unsat).then(|| Refuted { named: self.named.clone(), assumptions });
        Ok(Some(String::from(match answer {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            _ => {
                self.outcome = self.outcome.max(Outcome::Stopped);
                self.ended = true;
                "unknown"
            }
        })))
    }

    pub(super) fn get_core(&mut self, of_assertions: bool) -> Reply {
        if of_assertions && !self.produce_cores {
            return Err("a core needs `(set-option :produce-unsat-cores true)` before the assertions".into());
        }
        let refuted = self.refuted.take().ok_or("there is a core only right after an unsatisfiable check")?;
        let core = self.with_solver(|solver| match of_assertions {
            true => cores::core(solver, &refuted.named, &refuted.assumptions),
            false => cores::core(solver, &refuted.assumptions, &refuted.named),
        });
        self.refuted = Some(refuted);
        core.map(Some)
    }

    fn value(&mut self, of: &Typed) -> Result<String, String> {
        if self.refuted.is_some() {
            // The search for a core may have left the values of another query.
            return Err("there are values only right after a satisfiable check".into());
        }
        let term = self.definitions.resolve(self.solver.terms(), of.term);
        Ok(of.ty.show(&self.with_solver(|solver| solver.value(term))?))
    }

    pub(super) fn get_value(&mut self, cursor: &mut Cursor) -> Reply {
        cursor.expect(&Token::Open)?;
        let mut pairs = Vec::new();
        while !cursor.accept(&Token::Close) {
            let start = cursor.at;
            let (term, _) = terms::parse(cursor, &mut self.scope, self.solver.terms(), &[])?;
            pairs.push(format!("({} {})", cursor.text_since(start), self.value(&term)?));
        }
        Ok(Some(format!("({})", pairs.join(" "))))
    }

    pub(super) fn get_model(&mut self) -> Reply {
        let truth = Typed { term: self.solver.terms().boolean(true), ty: Type::Bool };
        self.value(&truth)?;
        let declared: Vec<_> =
            self.scope.declared().map(|(name, of)| (Token::name(name.clone()), of.clone())).collect();
        let mut text = String::from("(\n");
        for (name, constant) in declared {
            text.push_str(&format!("  (define-fun {name} () {} {})\n", constant.ty, self.value(&constant)?));
        }
        Ok(Some(text + ")"))
    }
}
