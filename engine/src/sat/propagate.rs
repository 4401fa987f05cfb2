//! Unit propagation with two watched literals and blockers. Most of a run is spent here.

use super::clauses::{ClauseRef, Clauses, HEADER, Watch};
use super::trail::{Reason, Trail};
use wordbmc_bits::Lit;

/// Returns a false clause, if one is found.
pub(super) fn propagate(trail: &mut Trail, clauses: &mut Clauses) -> Option<ClauseRef> {
    while let Some(&lit) = trail.lits().get(trail.propagated) {
        trail.propagated += 1;
        let mut watches = std::mem::take(&mut clauses.watches[(!lit).index()]);
        clauses.visits += 1 + watches.len() as u64;
        let conflict = visit(trail, clauses, !lit, &mut watches);
        clauses.watches[(!lit).index()] = watches;
        if conflict.is_some() {
            return conflict;
        }
    }
    None
}

#[inline]
fn visit(trail: &mut Trail, clauses: &mut Clauses, falsified: Lit, watches: &mut Vec<Watch>) -> Option<ClauseRef> {
    let mut read = 0;
    let mut kept = 0;
    let mut conflict = None;
    let list = &mut watches[..];
    while let Some(&watch) = list.get(read) {
        read += 1;
        list[kept] = watch;
        kept += 1;
        let mut other = watch.blocker;
        let mut sign = trail.sign(watch.blocker);
        if sign > 0 {
            continue;
        }
        let clause = watch.clause();
        if !watch.is_binary() {
            let length = clauses.len(clause);
            let (watched, rest) = clauses.arena[clause.0 as usize + HEADER..][..length].split_at_mut(2);
            other = Lit(watched[0] ^ watched[1] ^ falsified.0);
            sign = trail.sign(other);
            if sign > 0 {
                list[kept - 1].blocker = other;
                continue;
            }
            if let Some(slot) = rest.iter_mut().find(|code| trail.sign(Lit(**code)) >= 0) {
                let replacement = Lit(*slot);
                if trail.is_true(replacement) {
                    list[kept - 1].blocker = replacement;
                } else {
                    watched[0] = other.0;
                    watched[1] = replacement.0;
                    *slot = falsified.0;
                    clauses.watches[replacement.index()].push(Watch::new(other, clause, false));
                    kept -= 1;
                }
                continue;
            }
        }
        if sign < 0 {
            conflict = Some(clause);
            break;
        }
        match trail.level() {
            0 => fix(trail, clauses, other, clause),
            level => trail.assign(other, level, Reason::clause(clause)),
        }
    }
    if kept < read {
        watches.drain(kept..read);
    }
    conflict
}

#[cold]
fn fix(trail: &mut Trail, clauses: &Clauses, unit: Lit, clause: ClauseRef) {
    let others = clauses.lits(clause).filter(|&lit| lit != unit);
    let premises = others.fold(clauses.premises(clause), |premises, lit| premises.join(trail.premises(lit)));
    trail.fix(unit, premises);
}
