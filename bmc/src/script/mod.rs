//! Runs an SMT-LIB script's commands on a solver.

mod cores;
mod declarations;
mod definitions;
mod queries;
mod settings;

use cores::{Assumed, Refuted};
use definitions::Definitions;
use std::io::{self, BufRead, Write};
use std::rc::Rc;
use wordbmc_engine::{Solver, SolverError, SolverOptions, Stats};
use wordbmc_frontends::smtlib::lexer::{Cursor, Lexer, Token};
use wordbmc_frontends::smtlib::scope::Scope;
use wordbmc_frontends::smtlib::sorts::{Type, Typed};
use wordbmc_frontends::smtlib::terms;
use wordbmc_frontends::{InputError, quoted};
use wordbmc_runtime::Interrupt;
use wordbmc_terms::Term;

/// Commands of the standard that are answered with `unsupported`.
const UNSUPPORTED: &[&str] = &["get-assertions", "get-assignment", "get-proof"];
const MAX_SCOPES: usize = 1 << 20;

/// How a script went, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Answered,
    /// A query was answered with `unknown`.
    Stopped,
    BadCommand,
    InternalError,
}

pub struct Session {
    options: SolverOptions,
    interrupt: Interrupt,
    solver: Solver,
    scope: Scope,
    definitions: Definitions,
    marks: Vec<Mark>,
    /// With cores on, a named assertion is assumed in each query, so that it can be left out.
    named: Vec<Assumed>,
    /// The last query, while its cores can be asked for.
    refuted: Option<Refuted>,
    has_logic: bool,
    produce_cores: bool,
    print_success: bool,
    global_declarations: bool,
    muted: bool,
    outcome: Outcome,
    ended: bool,
}

/// How things stood before a `push`.
struct Mark {
    scope: usize,
    named: usize,
}

/// What to print, or the cause of an error.
type Reply = Result<Option<String>, String>;

impl Session {
    pub fn new(options: &SolverOptions, interrupt: &Interrupt) -> Session {
        Session {
            options: options.clone(),
            interrupt: interrupt.clone(),
            solver: Solver::with_interrupt(options, interrupt.clone(), false),
            scope: Scope::default(),
            definitions: Definitions::default(),
            marks: Vec::new(),
            named: Vec::new(),
            refuted: None,
            has_logic: false,
            produce_cores: false,
            print_success: false,
            global_declarations: false,
            muted: false,
            outcome: Outcome::Answered,
            ended: false,
        }
    }

    /// Answers each command as soon as it has been read. A bad command changes nothing, and the script goes on.
    pub fn run(&mut self, source: impl BufRead, out: &mut dyn Write) -> io::Result<Outcome> {
        let mut lexer = Lexer::new(source);
        while !self.ended {
            let reply = match lexer.command() {
                Ok(None) => break,
                Ok(Some(command)) => {
                    let mut cursor = Cursor::new(&command);
                    let reply = self.command(&mut cursor);
                    self.scope.end_command(reply.is_ok());
                    reply.map_err(|cause| InputError::at(cursor.line(), cause))
                }
                Err(error) => {
                    self.ended = true;
                    Err(error)
                }
            };
            let text = match reply {
                Ok(text) => text.or_else(|| self.print_success.then(|| "success".into())).filter(|_| !self.muted),
                Err(InputError { line, cause }) => {
                    self.outcome = self.outcome.max(Outcome::BadCommand);
                    Some(format!("(error {})", Token::Text(format!("line {}: {cause}", line.unwrap_or(1)).into())))
                }
            };
            if let Some(text) = text {
                out.write_all((text + "\n").as_bytes())?;
                out.flush()?;
            }
        }
        Ok(self.outcome)
    }

    pub fn stats(&self) -> Stats {
        self.solver.stats()
    }

    fn command(&mut self, cursor: &mut Cursor) -> Reply {
        cursor.expect(&Token::Open)?;
        let name = &**cursor.symbol()?;
        match name {
            "set-logic" if std::mem::replace(&mut self.has_logic, true) => {
                return Err("the logic is set already".into());
            }
            "set-logic" | "set-info" => return Ok(None),
            "set-option" => return self.set_option(cursor),
            "get-info" | "get-option" => return Ok(Some(self.describe(cursor.take()))),
            "echo" => return Ok(Some(cursor.take().to_string())),
            "declare-const" | "declare-fun" => self.declare(cursor, name == "declare-fun")?,
            "define-const" | "define-fun" => self.define(cursor, name == "define-fun")?,
            "define-sort" => self.define_sort(cursor)?,
            "assert" => self.assert(cursor)?,
            "push" | "pop" => self.change_level(cursor, name == "push")?,
            "check-sat" | "check-sat-assuming" => return self.check(cursor, name != "check-sat"),
            "get-value" => return self.get_value(cursor),
            "get-model" => return self.get_model(),
            "get-unsat-core" | "get-unsat-assumptions" => return self.get_core(name == "get-unsat-core"),
            "reset" => {
                // Its own answer still follows the options from before it.
                let answer = (self.print_success && !self.muted).then(|| "success".into());
                *self = Session { outcome: self.outcome, ..Session::new(&self.options, &self.interrupt) };
                return Ok(answer);
            }
            "reset-assertions" => {
                let terms = std::mem::take(self.solver.terms());
                self.solver = Solver::with_interrupt(&self.options, self.interrupt.clone(), false);
                *self.solver.terms() = terms;
                self.definitions = Definitions::default();
                self.marks.clear();
                self.forget(&Mark { scope: 0, named: 0 });
            }
            "exit" => self.ended = true,
            _ if UNSUPPORTED.contains(&name) => return Ok(Some("unsupported".into())),
            _ => return Err(format!("unknown or unsupported command {}", quoted(name))),
        }
        Ok(None)
    }

    fn with_solver<T>(&mut self, call: impl FnOnce(&mut Solver) -> Result<T, SolverError>) -> Result<T, String> {
        call(&mut self.solver).map_err(|error| {
            if matches!(error, SolverError::Internal(_)) {
                self.outcome = Outcome::InternalError;
                self.ended = true;
            }
            error.to_string()
        })
    }

    fn assert(&mut self, cursor: &mut Cursor) -> Result<(), String> {
        let (fact, label) = self.formula(cursor)?;
        cursor.expect(&Token::Close)?;
        self.refuted = None;
        let terms = self.solver.terms();
        let mut parts = match label.filter(|_| self.produce_cores) {
            Some(label) => {
                let term = self.definitions.resolve(terms, fact);
                self.named.push(Assumed { text: Token::name(label).to_string(), term });
                Vec::new()
            }
            None if self.marks.is_empty() => self.definitions.absorb(terms, fact),
            None => vec![self.definitions.resolve(terms, fact)],
        };
        // A definition too puts an end to the last model.
        parts.push(terms.boolean(true));
        parts.into_iter().try_for_each(|part| self.with_solver(|solver| solver.assert(part)))
    }

    /// A Boolean term, and the name that `:named` gives to the whole of it.
    fn formula(&mut self, cursor: &mut Cursor) -> Result<(Term, Option<Rc<str>>), String> {
        match terms::parse(cursor, &mut self.scope, self.solver.terms(), &[])? {
            (Typed { term, ty: Type::Bool }, label) => Ok((term, label)),
            (Typed { ty, .. }, _) => Err(format!("expected a term of sort Bool, not {ty}")),
        }
    }

    fn change_level(&mut self, cursor: &mut Cursor, push: bool) -> Result<(), String> {
        let count = if *cursor.peek() == Token::Close { 1 } else { cursor.numeral()? as usize };
        cursor.expect(&Token::Close)?;
        if push && self.marks.len() + count > MAX_SCOPES {
            return Err(format!("that is past the limit of {MAX_SCOPES} open scopes"));
        } else if !push && count > self.marks.len() {
            return Err(format!("cannot pop {count} with {} pushed", self.marks.len()));
        }
        for _ in 0..count {
            if push {
                self.solver.push();
                self.refuted = None;
                self.marks.push(Mark { scope: self.scope.mark(), named: self.named.len() });
            } else if let Some(mark) = self.marks.pop() {
                self.with_solver(Solver::pop)?;
                self.forget(&mark);
            }
        }
        Ok(())
    }

    fn forget(&mut self, mark: &Mark) {
        self.named.truncate(mark.named);
        self.refuted = None;
        if !self.global_declarations {
            self.scope.undo(mark.scope);
        }
    }
}
