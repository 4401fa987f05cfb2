//! What a strategy can find out, and how that is entered.

use super::Knowledge;
use std::sync::Arc;
use wordbmc_engine::Engine;
use wordbmc_frontends::Assignments;

/// A path of the model as it was read. It has been replayed there.
pub(crate) type Path = Arc<[Assignments]>;

/// Properties are given by their positions among the chosen ones.
#[derive(Debug)]
pub(crate) enum Finding {
    /// These hold in every frame before `frames`.
    Cleared { properties: Vec<usize>, frames: usize },
    /// These fail in the last frame of the path.
    Failed { properties: Vec<usize>, path: Path },
    /// Paths of this many frames were looked for. `dead_end` is the first of them that none reaches.
    Explored { frames: usize, dead_end: Option<usize> },
    /// These are all that an induction step of this depth proves.
    Inductive { properties: Vec<usize>, depth: usize },
}

impl Knowledge {
    /// Strategies that contradict each other are an error.
    pub fn enter(&mut self, finding: Finding, engine: Engine) -> Result<(), String> {
        let mut settles = false;
        match finding {
            Finding::Cleared { properties, frames } => {
                for position in properties {
                    let property = &mut self.properties[position];
                    settles |= frames > property.cleared;
                    property.cleared = frames.max(property.cleared);
                }
            }
            Finding::Failed { properties, path } => {
                for position in properties {
                    let known = &mut self.properties[position].failure;
                    if known.as_ref().is_none_or(|known| path.len() < known.len()) {
                        *known = Some(path.clone());
                        settles = true;
                    }
                }
            }
            Finding::Explored { frames, dead_end } if frames > self.explored => {
                self.explored = frames;
                self.dead_end = dead_end;
            }
            Finding::Inductive { properties, depth } if depth == self.depth => {
                self.depth += 1;
                for position in properties {
                    self.properties[position].induction = Some(depth);
                    self.properties[position].cleared = usize::MAX;
                    settles = true;
                }
            }
            _ => {}
        }
        if settles {
            self.engine = Some(engine);
        }
        let clash = self.properties.iter().find_map(|known| known.failing_frame().filter(|&at| at < known.cleared));
        clash.map_or(Ok(()), |frame| Err(format!("a property fails in frame {frame}, where it was found to hold")))
    }
}
