//! Continuous assignments, and blocks with no clock.

use super::change::{Change, Piece};
use super::fault::Outcome;
use super::lowering::Lowering;
use super::nets::{Driver, Join, Pull};
use super::processes::Changes;
use super::run::{Record, Timing};
use super::tree::VariableId;
use super::tree::{At, Direction, Expression, ExpressionKind, NetKind, Process, Sensitivity, Statement, Storage};
use super::walk::Node;
use wordbmc_terms::{Sort, Term};

impl<'a> Lowering<'a> {
    pub fn run_assignment(
        &mut self,
        process: &'a Process,
        whole: &'a Expression,
        port: Option<Direction>,
    ) -> Outcome<()> {
        let mut runner = self.runner(process, Timing::Combinational);
        let ExpressionKind::Assign(assignment) = &whole.kind else { return runner.value(whole).map(drop) };
        let value = runner.value(&assignment.value)?;
        let places = runner.places(&assignment.target)?;
        let (layer, record) = runner.finish();
        if let Some(mut sleeper) = self.with_hidden_read(Node::Expression(&assignment.value), &record) {
            sleeper.results = vec![value];
            self.sleepers.push(sleeper);
        }
        let changes = self.changes(&layer);
        self.finish_combinational(process.at, changes, record)?;
        if places.iter().any(|place| !self.draft.is_ones(place.when)) {
            return self.refuse(process.at, "the target of a continuous assignment needs a constant index");
        }
        let is_net = |variable: VariableId| matches!(self.tree[variable].storage, Storage::Net(_));
        let is_whole = places.iter().map(|place| place.width).sum::<u32>() == self.draft.width(value);
        let inner = assignment.value.as_variable().filter(|&inner| self.can_be_joined(inner));
        match (port, inner.filter(|_| is_whole && places.iter().all(|place| is_net(place.variable)))) {
            (Some(Direction::Out | Direction::InOut), Some(inner)) => {
                self.joins.push(Join { inner, places, at: process.at })
            }
            (Some(Direction::InOut), None) if inner.is_none() && self.is_cut_port(&assignment.value) => {}
            (Some(Direction::InOut), None) => {
                return self.refuse(process.at, "an `inout` port has to join plain nets of the same width");
            }
            _ => {
                for place in places {
                    let value = self.draft.slice(value, place.from, place.width);
                    self.writes[place.variable.0].drivers.push(Driver { low: place.low, value, at: process.at });
                }
            }
        }
        Ok(())
    }

    fn is_cut_port(&self, inner: &Expression) -> bool {
        inner.as_variable().is_some_and(|inner| self.sources.cuts.contains(&self.tree[inner].name))
    }

    fn can_be_joined(&self, inner: VariableId) -> bool {
        let is_plain = matches!(self.tree[inner].storage, Storage::Net(NetKind::Wire));
        is_plain && !self.sources.cuts.contains(&self.tree[inner].name) && !self.is_marked_free(inner)
    }

    pub fn run_pull(&mut self, process: &'a Process, net: &'a Expression, level: bool) -> Outcome<()> {
        for place in self.runner(process, Timing::Combinational).places(net)? {
            self.writes[place.variable.0].pulls.push(Pull { low: place.low, width: place.width, level });
        }
        Ok(())
    }

    pub fn run_combinational(
        &mut self,
        process: &'a Process,
        sensitivity: &'a Sensitivity,
        body: &'a Statement,
    ) -> Outcome<()> {
        let mut runner = self.runner(process, Timing::Combinational);
        if let Sensitivity::Events(events) = sensitivity {
            let plain = events.iter().filter(|event| event.gate.is_none() && !event.signal.targets().is_empty());
            plain.into_iter().try_for_each(|event| runner.value(&event.signal).map(drop))?;
        }
        let listed = std::mem::take(&mut runner.record.reads);
        runner.statement(body)?;
        let (layer, record) = runner.finish();
        let changes = self.changes(&layer);
        self.races.of_blocks.extend(changes.keys().filter(|&&written| !self.circuit.is_scratch(written)));
        let sleeper = match sensitivity {
            Sensitivity::AllReads => None,
            Sensitivity::OwnReads => self.with_hidden_read(Node::Statement(body), &record),
            Sensitivity::Events(_) => self.with_unlisted_read(&listed, &record),
        };
        if let Some(mut sleeper) = sleeper {
            sleeper.results = self.effects(&changes, &record).into_iter().flat_map(|effect| effect.terms).collect();
            self.sleepers.push(sleeper);
        }
        self.finish_combinational(process.at, changes, record)
    }

    fn finish_combinational(&mut self, at: At, mut changes: Changes, record: Record) -> Outcome<()> {
        self.races.note_reads(&record);
        for (&variable, change) in &mut changes {
            *change = self.drive(variable, change, at)?;
        }
        for (variable, entry) in record.entries {
            let signal = self.signal(variable)?;
            let value = match changes.get(&variable).filter(|_| record.first_writes.contains_key(&variable)) {
                None => signal,
                Some(change) => self.with_bits(signal, change, |lowering, piece| {
                    let name = &lowering.tree[variable].name;
                    let cause = format!("this block reads `{name}` before it writes it, and so sees a stale value");
                    let stale = lowering.draft.doubt(&Sort::Bits(piece.width), at, cause);
                    lowering.draft.ite(piece.when, stale, piece.value)
                }),
            };
            self.draft.define(entry, value);
        }
        record.formals.into_iter().try_for_each(|formal| self.add_formal(formal))
    }

    /// Bits that are not written in every case are a latch. Returns the pieces with the values that they hold.
    fn drive(&mut self, variable: VariableId, change: &Change, at: At) -> Outcome<Change> {
        let signal = self.signal(variable)?;
        let is_scratch = self.circuit.is_scratch(variable);
        let (mut holding, mut open) = (Change::default(), Change::default());
        for mut piece in change.pieces() {
            let is_closed = self.draft.not(piece.when);
            let mut held = piece.value;
            if !is_scratch && !self.can_be_closed(is_closed)? {
                piece.when = self.draft.bit(true);
            } else if self.sources.is_multiclock && !is_scratch {
                open.write(&mut self.draft, piece);
                let value = self.draft.slice(signal, piece.low, piece.width);
                holding.write(&mut self.draft, Piece { value, ..piece });
                continue;
            } else if !self.draft.is_ones(piece.when) {
                let name = &self.tree[variable].name;
                let cause =
                    format!("`{name}` is a latch; write it in every case, or {}", self.sources.advice_on_clocks());
                held = self.draft.doubt(&Sort::Bits(piece.width), at, cause);
                piece.value = self.draft.ite(piece.when, piece.value, held);
                self.latches.insert(held, piece.value);
            }
            self.writes[variable.0].drivers.push(Driver { low: piece.low, value: piece.value, at });
            holding.write(&mut self.draft, Piece { value: held, ..piece });
        }
        if !open.is_empty() {
            self.writes[variable.0].asynchronous.push((at, open));
        }
        Ok(holding)
    }

    /// Many variables of a block are written under the same condition, so the answers are kept.
    fn can_be_closed(&mut self, is_closed: Term) -> Outcome<bool> {
        if let Some(&known) = self.closings.get(&is_closed) {
            return Ok(known);
        }
        let answer = self.circuit.can_be_true(&self.draft, is_closed)?;
        Ok(*self.closings.entry(is_closed).or_insert(answer))
    }
}
