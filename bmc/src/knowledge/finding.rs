//! What a strategy can find out, and how that is entered.

use super::{Credit, GroupId, Knowledge, Readings};
use crate::evidence::{Certificate, Evidence, LIVENESS_HAS_NO_CERTIFICATE};
use crate::problem::Constraints;
use crate::trace::Path;
use std::iter::repeat;
use std::sync::Arc;

/// Properties are given by their places in the group.
pub(crate) enum Finding {
    /// These hold in every frame before `frames`.
    Cleared { properties: Vec<usize>, frames: usize },
    /// Paths, each with the properties that fail in its last frame. They have been replayed on the model as it was read.
    Failed(Vec<(Vec<usize>, Path)>),
    /// A failure in the group may be none of the model, whose other constraints were not seen to hold along with it.
    Incomplete,
    /// Paths of this many frames were looked for. `dead_end` is the first of them that none reaches.
    Explored { frames: usize, dead_end: Option<usize> },
    /// These are all that an induction step of this depth proves.
    Inductive { properties: Vec<usize>, depth: usize, evidence: Evidence },
    /// These hold in every frame.
    Proved { properties: Vec<usize>, evidence: Evidence },
    /// The indices of a minimal set of constraints that leave no path, or none if that took too long.
    Clash(Vec<usize>),
    /// The certificate of the proofs of all the group's properties, or why there is none.
    Certified(Result<Certificate, String>),
}

impl Finding {
    pub fn proof_of_liveness(property: usize) -> Finding {
        Finding::Proved { properties: vec![property], evidence: Evidence::Lacking(LIVENESS_HAS_NO_CERTIFICATE) }
    }
}

impl Knowledge {
    /// Enters what came of a worker's task. Strategies that contradict each other are an error.
    pub fn take_report(&mut self, worker: usize, finding: Option<Finding>, readings: Readings) -> Result<(), String> {
        let Some(record) = self.workers.get_mut(&worker) else { return Ok(()) };
        record.readings = readings;
        finding.iter().for_each(|finding| record.account.note_finding(finding));
        let (id, strategy, engine) = (record.group, record.strategy, record.engine);
        let credit = Credit { strategy, engine, solver: readings.solver, work: record.account.work };
        self.rests_on_all_constraints |= self.group(id).scope.constraints == Constraints::Restored;
        let depth_before = self.group(id).depth;
        let leader_before = self.leading_failure();

        let only_clears = matches!(finding, Some(Finding::Cleared { .. }));
        let changed = finding.map_or(Vec::new(), |finding| self.enter(finding, id));
        for &position in &changed {
            // A failure stays the credit of whoever found it.
            if !only_clears || self.properties[position].failure.is_none() {
                self.properties[position].settled_by = Some(credit);
                self.engine = Some(engine);
            }
            if only_clears {
                self.properties[position].cleared_by = Some(credit);
            }
        }
        let is_news = !changed.is_empty() || (self.group(id).depth > depth_before && self.wants_proofs());
        if self.leading_failure() != leader_before {
            self.update_agendas();
        } else if is_news {
            self.overlapping(id).into_iter().for_each(|id| self.update_agenda(id));
        }
        self.workers.entry(worker).and_modify(|record| record.account.note_report(is_news));

        let mut changed = changed.iter().map(|&position| &self.properties[position]);
        let clash = changed.find_map(|known| known.failing_frame().filter(|&frame| frame < known.cleared));
        clash.map_or(Ok(()), |frame| Err(format!("a property fails in frame {frame}, where it was found to hold")))
    }

    /// Returns the positions of the properties for which the finding is news.
    fn enter(&mut self, finding: Finding, id: GroupId) -> Vec<usize> {
        let scope = self.group(id).scope.clone();
        let positions = |places: Vec<usize>| places.into_iter().map(|place| scope.positions[place]);
        match finding {
            Finding::Cleared { properties, frames } => {
                return positions(properties).filter(|&position| self.enter_frames(position, frames)).collect();
            }
            Finding::Failed(failures) => {
                self.group_mut(id).has_failure = true;
                let each = failures.into_iter().flat_map(|(places, path)| positions(places).zip(repeat(path)));
                return each.filter(|(position, path)| self.enter_failure(*position, path)).map(|(at, _)| at).collect();
            }
            Finding::Inductive { properties, depth, evidence } if depth >= self.group(id).depth => {
                self.group_mut(id).depth = depth + 1;
                scope.positions.iter().for_each(|&position| self.properties[position].next_depth = depth + 1);
                let evidence = Arc::new(evidence);
                let depth = self.wants_proofs().then_some(depth);
                return positions(properties).filter(|&at| self.enter_proof(at, &evidence, depth)).collect();
            }
            Finding::Proved { properties, evidence } => {
                let evidence = Arc::new(evidence);
                return positions(properties).filter(|&at| self.enter_proof(at, &evidence, None)).collect();
            }
            Finding::Incomplete => self.group_mut(id).has_incomplete_failure = true,
            Finding::Explored { frames, dead_end } if frames > self.explored => {
                self.explored = frames;
                self.dead_end = dead_end;
                self.enter_frames_with_paths(if dead_end.is_none() { frames } else { 0 });
            }
            Finding::Clash(constraints) => self.clash = Some(constraints),
            Finding::Certified(certificate) => self.certified = Some((scope.positions.len(), certificate)),
            Finding::Inductive { .. } | Finding::Explored { .. } => {}
        }
        Vec::new()
    }

    /// Like the next two, it says whether this is news.
    fn enter_frames(&mut self, position: usize, frames: usize) -> bool {
        let property = &mut self.properties[position];
        let is_news = frames > property.cleared;
        property.cleared = frames.max(property.cleared);
        is_news
    }

    fn enter_failure(&mut self, position: usize, path: &Path) -> bool {
        if self.properties[position].failure.as_ref().is_some_and(|known| known.len() <= path.len()) {
            return false;
        }
        let has_counted = self.failure_in_bound(&self.properties[position]).is_some();
        self.properties[position].failure = Some(path.clone());
        if let Some(frame) = self.failure_in_bound(&self.properties[position]) {
            self.tally.failures += usize::from(!has_counted);
            self.tally.first_failure = self.tally.first_failure.into_iter().chain([(frame, position)]).min();
        }
        true
    }

    fn enter_proof(&mut self, position: usize, evidence: &Arc<Evidence>, induction: Option<usize>) -> bool {
        let property = &mut self.properties[position];
        let counts = self.is_unbounded || induction.is_some();
        if property.is_proved || (property.proof.is_some() && !counts) {
            return false;
        }
        property.cleared = usize::MAX;
        property.induction = induction;
        property.proof.get_or_insert_with(|| evidence.clone());
        property.is_proved = counts;
        self.tally.proofs += usize::from(counts);
        self.tally.wanted_proofs += usize::from(counts && property.is_wanted);
        true
    }
}
