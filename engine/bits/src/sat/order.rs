//! Which variable to decide next. A query seldom has many conflicts, so a heap would cost more to fill than it gives.
//! Variables wait in buckets instead, by the logarithm of the number of conflicts since they last took part in one.

const BUCKETS: usize = 33;

pub(super) struct Order {
    conflicts: u32,
    /// By variable: its last conflict.
    stamps: Vec<u32>,
    buckets: [Vec<u32>; BUCKETS],
    /// No lower bucket holds anything.
    lowest: usize,
}

impl Order {
    pub fn new(variables: usize) -> Order {
        Order { conflicts: 0, stamps: vec![0; variables], buckets: [const { Vec::new() }; BUCKETS], lowest: BUCKETS }
    }

    pub fn count_conflict(&mut self) {
        self.conflicts = self.conflicts.wrapping_add(1);
    }

    pub fn bump(&mut self, var: usize) {
        self.stamps[var] = self.conflicts;
    }

    #[inline]
    pub fn push(&mut self, var: usize) {
        let bucket = (u32::BITS - self.conflicts.wrapping_sub(self.stamps[var]).leading_zeros()) as usize;
        self.buckets[bucket].push(var as u32);
        self.lowest = self.lowest.min(bucket);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<usize> {
        loop {
            if let Some(var) = self.buckets.get_mut(self.lowest)?.pop() {
                return Some(var as usize);
            }
            self.lowest += 1;
        }
    }

    pub fn clear(&mut self) {
        self.buckets[self.lowest..].iter_mut().for_each(Vec::clear);
        self.lowest = BUCKETS;
    }
}
