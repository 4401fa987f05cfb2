//! Says of each variable of a design where it stems from, in terms that an edit of the model seldom changes.

use super::{Design, Step};
use rustc_hash::FxHashMap;
use wordbmc_terms::Term;

/// A variable of the model, or a piece of one, or something that a pass has made up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Anchor {
    pub stem: Option<Term>,
    /// A hash of the passes that have led from there, and of which of their variables it was each time. It is 0 for the
    /// stem itself.
    pub piece: u64,
}

impl Anchor {
    const NOWHERE: Anchor = Anchor { stem: None, piece: 0 };

    pub fn of(variable: Term) -> Anchor {
        Anchor { stem: Some(variable), piece: 0 }
    }

    /// That of its copy in a frame.
    pub fn in_frame(self, frame: usize) -> Anchor {
        self.piece("", frame as u64)
    }

    fn piece(self, pass: &str, number: u64) -> Anchor {
        let text = [&self.piece.to_le_bytes(), &number.to_le_bytes(), pass.as_bytes()].concat();
        let hash = blake3::hash(&text);
        Anchor { piece: u64::from_le_bytes(std::array::from_fn(|at| hash.as_bytes()[at])), ..self }
    }
}

/// By variable.
pub(crate) type Anchors = FxHashMap<Term, Anchor>;

impl Design {
    pub fn anchors(&self) -> Anchors {
        let of_model = self.steps[0].originals.iter().map(|(&variable, &original)| (variable, Anchor::of(original)));
        self.steps[1..].iter().fold(of_model.collect(), |anchors, step| step.carry(anchors))
    }
}

impl Step {
    /// From the anchors of the design before this step.
    fn carry(&self, mut anchors: Anchors) -> Anchors {
        let terms = &self.edited.terms;
        let mut counts = FxHashMap::<Anchor, u64>::default();
        for variable in terms.since(0).filter(|&term| terms.is_var(term)) {
            if !anchors.contains_key(&variable) {
                let stem = self.way_back.stem(variable).and_then(|stem| anchors.get(&stem));
                let stem = stem.copied().unwrap_or(Anchor::NOWHERE);
                let count = counts.entry(stem).or_default();
                *count += 1;
                anchors.insert(variable, stem.piece(self.pass, *count));
            }
        }
        self.originals.iter().map(|(&variable, original)| (variable, anchors[original])).collect()
    }
}
