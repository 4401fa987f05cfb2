//! Which operators are at word level, and when one is handed to the Boolean core.
//!
//! Each conflict on words is charged to the operators behind it. Once an operator has cost more than its circuit
//! would, it gets the circuit, at every step and permanently. That bounds the loss against bit-blasting.

use crate::options::SolverOptions;
use crate::products::is_product;
use rustc_hash::FxHashMap;
use std::ops::Range;
use wordbmc_terms::{Op, Term, Terms};

/// The identity that the copies of one operator share.
pub(super) type Origin = u32;

struct Account {
    /// The gates of one copy.
    gates: u64,
    spent: u64,
    escalated: bool,
}

pub(super) struct Escalation {
    /// The widest word that is only ever bits.
    pub narrow: u32,
    sketches_products: bool,
    grace: u64,
    gate_cost: u64,
    pool: u64,
    accounts: FxHashMap<Origin, Account>,
    /// Effort spent at word level in all.
    spent: u64,
    /// Operators of at most this many gates no longer start at word level.
    given_up: u64,
    pub escalated: u64,
}

/// The size of an operator's circuit, if it is one that the word level can keep.
fn gates(terms: &Terms, term: Term) -> Option<u64> {
    let op = terms.op(term)?;
    let width = u64::from(terms.width(terms.args(term)[0]));
    match op {
        Op::Eq | Op::Ult | Op::Redxor | Op::Add | Op::Sub | Op::Sll | Op::Srl | Op::Sra => Some(width),
        Op::Mul if let Some(factor) = terms.as_const(terms.args(term)[1]) => {
            Some(width * u64::from(factor.count_ones()))
        }
        Op::Mul | Op::Udiv | Op::Urem => Some(width * width),
        _ => None,
    }
}

/// Whether a term is a slice, of a byte or more, of a wide word.
pub(super) fn is_field(terms: &Terms, term: Term, narrow: u32) -> bool {
    terms.width(term) >= 8 && terms.width(terms.as_slice(term).0) > narrow
}

impl Escalation {
    pub fn new(options: &SolverOptions, recurring: bool) -> Escalation {
        let tuning = &options.tuning;
        Escalation {
            narrow: options.narrow_width(),
            sketches_products: options.sketches_products(),
            grace: if options.escalate { tuning.escalation_grace } else { u64::MAX },
            gate_cost: if recurring { tuning.recurring_gate_cost } else { tuning.gate_cost },
            pool: tuning.escalation_pool,
            accounts: FxHashMap::default(),
            spent: 0,
            given_up: 0,
            escalated: 0,
        }
    }

    /// Whether the Boolean core sees these bits of a term as atoms, and not as a circuit.
    pub fn is_word_level(&self, terms: &Terms, term: Term, bits: Range<u32>) -> bool {
        let Some(op) = terms.op(term) else { return false };
        let args = terms.args(term);
        // Fields of wide words that are compared with each other are data. Against a constant they are control.
        let compares_fields =
            op == Op::Eq && terms.as_const(args[1]).is_none() && args.iter().any(|&a| is_field(terms, a, self.narrow));
        if terms.width(args[0]) <= self.narrow && !compares_fields {
            return false;
        }
        // A sum or a shift that is read as a whole goes with its reader, and the low bits of a sum are cheap.
        let few = bits.len() as u32 <= self.narrow;
        let wanted = match op {
            Op::Add | Op::Sub => few && bits.end > self.narrow,
            Op::Sll | Op::Srl | Op::Sra => few,
            _ => true,
        };
        wanted && self.is_atom(terms, term)
    }

    /// Whether a wide operator's bits are atoms. Those of a product stay so beside its circuit, which can be switched off.
    pub fn is_atom(&self, terms: &Terms, term: Term) -> bool {
        self.may_be_free(terms, term) || self.keeps(terms, term)
    }

    pub fn may_be_free(&self, terms: &Terms, term: Term) -> bool {
        self.sketches_products && is_product(terms, term)
    }

    /// Whether a wide operator has not been escalated.
    pub fn keeps(&self, terms: &Terms, term: Term) -> bool {
        gates(terms, term).is_some_and(|gates| gates > self.given_up)
            && self.accounts.get(&terms.origin(term)).is_none_or(|account| !account.escalated)
    }

    /// Notes an operator that is at word level.
    pub fn enrol(&mut self, terms: &Terms, term: Term) {
        let gates = gates(terms, term).unwrap_or(0);
        self.accounts.entry(terms.origin(term)).or_insert(Account { gates, spent: 0, escalated: false });
    }

    pub fn word_operators(&self) -> u64 {
        self.accounts.len() as u64 - self.escalated
    }

    /// Closes the accounts. What has been escalated stays so.
    pub fn forgive(&mut self) {
        if std::mem::take(&mut self.spent) > 0 {
            self.accounts.values_mut().for_each(|account| account.spent = 0);
        }
    }

    /// Charges effort to the operators behind a conflict. Says whether that escalates any.
    pub fn charge(&mut self, blamed: &[Origin], effort: u64) -> bool {
        let before = (self.escalated, self.given_up);
        self.spent += effort;
        for origin in blamed {
            if let Some(account) = self.accounts.get_mut(origin) {
                account.spent += effort;
            }
        }
        if self.spent < self.grace {
            return false;
        }
        // Finding out one by one that many operators do not pay is itself a cost, so the smallest go together.
        self.given_up = self.given_up.max(self.spent / (self.pool * self.gate_cost));
        let accounts: Vec<&mut Account> = match self.given_up > before.1 {
            true => self.accounts.values_mut().collect(),
            false => self.accounts.iter_mut().filter(|(origin, _)| blamed.contains(origin)).map(|(_, a)| a).collect(),
        };
        for account in accounts.into_iter().filter(|account| !account.escalated) {
            account.escalated = account.gates <= self.given_up || account.spent > account.gates * self.gate_cost;
            self.escalated += u64::from(account.escalated);
        }
        self.escalated > before.0
    }
}
