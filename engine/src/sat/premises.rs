//! What a clause was derived from, as far as shifting it to later steps needs to know.

const FAMILY_BITS: u32 = 12;
const FAMILIES: u32 = (1 << FAMILY_BITS) - 1;

/// A summary of the facts behind a clause: the latest step at which one of them was asserted, and their families.
///
/// A recurring fact is asserted again, shifted by one, at each step until its family is retired. So a clause whose
/// premises were all there at step n holds, shifted by d, at step n + d.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Premises(pub u32);

impl Premises {
    /// For clauses that are valid on their own.
    pub const NONE: Premises = Premises(0);
    /// For facts that hold only where they stand, such as the initial state.
    pub const PINNED: Premises = Premises(u32::MAX);

    /// Families may share a bit, which only retires more clauses than necessary.
    pub fn recurring(step: u32, family: Option<usize>) -> Premises {
        if step >= Premises::PINNED.step() {
            return Premises::PINNED;
        }
        Premises(step << FAMILY_BITS | family.map_or(0, |family| 1 << (family % FAMILY_BITS as usize)))
    }

    pub fn join(self, other: Premises) -> Premises {
        Premises(self.0.max(other.0) | ((self.0 | other.0) & FAMILIES))
    }

    pub fn step(self) -> u32 {
        self.0 >> FAMILY_BITS
    }

    pub fn is_pinned(self) -> bool {
        self == Premises::PINNED
    }

    pub fn shares_family(self, other: Premises) -> bool {
        self.0 & other.0 & FAMILIES != 0
    }

    pub fn shifted(self, by: u32) -> Premises {
        Premises::recurring(self.step() + by, None).join(Premises(self.0 & FAMILIES))
    }
}
