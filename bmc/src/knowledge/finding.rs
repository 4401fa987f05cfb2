//! What a strategy can find out, and how that is entered.

use super::{Counters, Knowledge};
use crate::evidence::Certificate;
use crate::evidence::{Evidence, LIVENESS_HAS_NO_CERTIFICATE};
use crate::trace::Path;
use std::sync::Arc;
use wordbmc_engine::Engine;

/// Properties are given by their positions among the chosen ones.
pub(crate) enum Finding {
    /// These hold in every frame before `frames`.
    Cleared { properties: Vec<usize>, frames: usize },
    /// These fail in the last frame of the path.
    Failed { properties: Vec<usize>, path: Path },
    /// Paths of this many frames were looked for. `dead_end` is the first of them that none reaches.
    Explored { frames: usize, dead_end: Option<usize> },
    /// These are all that an induction step of this depth proves.
    Inductive { properties: Vec<usize>, depth: usize, evidence: Arc<Evidence> },
    /// These hold in every frame.
    Proved { properties: Vec<usize>, evidence: Arc<Evidence> },
    /// The indices of a minimal set of constraints that leave no path, or none if that took too long.
    Clash(Vec<usize>),
    /// The certificate of their proofs, or why there is none.
    Certified { properties: Vec<usize>, certificate: Result<Certificate, String> },
}

impl Finding {
    pub fn proof_of_liveness(property: usize) -> Finding {
        Finding::Proved {
            properties: vec![property],
            evidence: Arc::new(Evidence::Lacking(LIVENESS_HAS_NO_CERTIFICATE)),
        }
    }
}

impl Knowledge {
    /// Enters what came of a worker's task. Strategies that contradict each other are an error.
    pub fn take_report(&mut self, worker: usize, finding: Option<Finding>) -> Result<(), String> {
        let Counters { strategy, engine, ref mut account, .. } = self.counters[worker];
        finding.iter().for_each(|finding| account.note_finding(finding));
        let is_news = finding.map_or(Ok(false), |finding| self.enter(finding, strategy, engine))?;
        self.counters[worker].account.note_report(is_news);
        Ok(())
    }

    /// Says whether the finding is news.
    fn enter(&mut self, finding: Finding, strategy: &'static str, engine: Engine) -> Result<bool, String> {
        let depth_before = self.depth;
        let mut changed = Vec::new();
        match finding {
            Finding::Cleared { properties, frames } => {
                for position in properties {
                    let property = &mut self.properties[position];
                    changed.extend((frames > property.cleared && property.failure.is_none()).then_some(position));
                    property.cleared = frames.max(property.cleared);
                }
            }
            Finding::Failed { properties, path } => {
                changed = properties;
                changed.retain(|&at| self.properties[at].failure.as_ref().is_none_or(|known| path.len() < known.len()));
                changed.iter().for_each(|&at| self.properties[at].failure = Some(path.clone()));
            }
            Finding::Explored { frames, dead_end } if frames > self.explored => {
                self.explored = frames;
                self.dead_end = dead_end;
            }
            Finding::Inductive { properties, depth, evidence } if depth >= self.depth => {
                self.depth = depth + 1;
                changed = properties;
                changed.retain(|&at| !self.properties[at].is_proved);
                changed.iter().for_each(|&at| self.properties[at].induction = Some(depth));
                self.enter_proof(&changed, &evidence);
            }
            Finding::Proved { properties, evidence } => {
                changed = properties;
                changed.retain(|&at| self.properties[at].proof.is_none());
                self.enter_proof(&changed, &evidence);
            }
            Finding::Clash(constraints) => self.clash = Some(constraints),
            Finding::Certified { properties, certificate } => self.certified = Some((properties, certificate)),
            _ => {}
        }
        let is_news = !changed.is_empty() || self.depth > depth_before;
        for position in changed {
            self.properties[position].strategy = Some(strategy);
            self.engine = Some(engine);
        }
        let clash = self.properties.iter().find_map(|known| known.failing_frame().filter(|&at| at < known.cleared));
        clash.map_or(Ok(is_news), |frame| Err(format!("a property fails in frame {frame}, where it was found to hold")))
    }

    fn enter_proof(&mut self, properties: &[usize], evidence: &Arc<Evidence>) {
        for &position in properties {
            let property = &mut self.properties[position];
            property.cleared = usize::MAX;
            property.proof.get_or_insert_with(|| evidence.clone());
            property.is_proved = self.is_unbounded || property.induction.is_some();
        }
    }
}
