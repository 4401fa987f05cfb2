//! Blocks that wait for an edge.

use super::change::Change;
use super::clocks::Trigger;
use super::fault::Outcome;
use super::formal::Formal;
use super::lowering::Lowering;
use super::processes::Changes;
use super::races::ClockedBlock;
use super::run::{Record, Slot, Timing};
use super::tree::{At, Event, Process, Statement, VariableId};
use wordbmc_terms::{Sort, Term};

impl<'a> Lowering<'a> {
    pub fn run_clocked(&mut self, process: &'a Process, events: &'a [Event], body: &'a Statement) -> Outcome<()> {
        let mut runner = self.runner(process, Timing::Combinational);
        let (tick, triggers) = match events {
            [only] => (runner.tick(only)?, Vec::new()),
            _ => (
                runner.draft.placeholder(&Sort::Bits(1)),
                events.iter().map(|event| runner.trigger(event)).collect::<Outcome<_>>()?,
            ),
        };
        let mut runner = self.runner(process, Timing::Clocked(tick));
        runner.statement(body)?;
        let (layer, mut record) = runner.finish();
        let changes = self.changes(&layer);
        let first_formal = self.formals.len();
        if !triggers.is_empty() {
            let (resets, clocks) = self.tell_resets_from_clocks(triggers, &changes, &record);
            let ticks: Vec<Term> =
                clocks.iter().map(|&clock| self.circuit.clocks.tick(&mut self.draft, clock)).collect();
            let happens = self.draft.any(ticks);
            self.draft.define(tick, happens);
            self.add_resets(&resets, &changes, &record.formals, first_formal, process.at);
        }
        for (&variable, change) in &changes {
            self.signal(variable)?;
            self.add_update(variable, change, tick, process.at);
        }
        for (slot, change) in layer {
            if let Slot::Now(variable) = slot {
                self.add_blocking_write(variable, change, &record, process.at);
            }
        }
        self.races.note_reads(&record);
        let effects = self.effects(&changes, &record);
        self.races.add_block(ClockedBlock { reads: std::mem::take(&mut record.reads), effects });
        record.formals.into_iter().try_for_each(|formal| self.add_formal(formal))
    }

    /// A block looks at its resets, and not at its clock.
    fn tell_resets_from_clocks(
        &self,
        triggers: Vec<Trigger>,
        changes: &Changes,
        record: &Record,
    ) -> (Vec<Trigger>, Vec<Trigger>) {
        let of_formals = record.formals.iter().flat_map(Formal::terms);
        let of_reads = record.reads.iter().map(|read| read.term);
        let mut looked_at = self.draft.cone(changes.values().flat_map(Change::terms).chain(of_formals));
        looked_at.extend(of_reads);
        triggers.into_iter().partition(|trigger| {
            let (signal, _) = self.draft.terms.strip_not(trigger.level);
            looked_at.contains(&signal)
        })
    }

    fn add_update(&mut self, variable: VariableId, change: &Change, tick: Term, at: At) {
        let (clocks, writes) = (&mut self.circuit.clocks, &mut self.writes[variable.0]);
        if clocks.is_late(&self.draft, tick) {
            let delayed = change.map(&mut self.draft, |draft, term| clocks.delayed(draft, term));
            writes.at_edge.push((at, delayed.only_if(&mut self.draft, tick)));
        } else {
            writes.next.push((at, change.clone().only_if(&mut self.draft, tick)));
        }
    }
}
