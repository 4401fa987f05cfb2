//! Stopping a solver from another thread, and counting its work.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// A flag that makes a running check give up. Clones share the flag.
#[derive(Clone, Default)]
pub struct Interrupt {
    flag: Arc<AtomicBool>,
    meter: Option<Arc<Meter>>,
    /// The work that is left before it acts as if raised.
    allowance: Option<Arc<AtomicU64>>,
}

/// Counts the work of one thread, and ends its turn after each `turn` of it.
pub(crate) struct Meter {
    pub turn: u64,
    /// The work in this turn so far.
    pub spent: AtomicU64,
    /// Returns when the next turn begins.
    pub end_turn: Box<dyn Fn(u64) + Send + Sync + RefUnwindSafe>,
}

impl Interrupt {
    /// A flag that is not raised.
    pub fn new() -> Interrupt {
        Interrupt::default()
    }

    /// Raises the flag. It stays up until it is cleared.
    pub fn raise(&self) {
        self.flag.store(true, Ordering::SeqCst);
    }

    /// Lowers the flag.
    pub fn clear(&self) {
        self.flag.store(false, Ordering::SeqCst);
    }

    /// Whether the flag is up.
    pub fn is_raised(&self) -> bool {
        self.flag.load(Ordering::Relaxed) || self.is_used_up()
    }

    /// The same flag, for work that must end after this much.
    #[doc(hidden)]
    pub fn limited(&self, work: u64) -> Interrupt {
        let left = self.allowance.as_ref().map_or(u64::MAX, |left| left.load(Ordering::Relaxed));
        Interrupt { allowance: Some(Arc::new(work.min(left).into())), ..self.clone() }
    }

    /// The same budget, in a form that [`attempt`](Self::attempt) can limit.
    #[doc(hidden)]
    pub fn for_attempts(&self) -> Interrupt {
        if self.allowance.is_some() { self.clone() } else { self.limited(u64::MAX) }
    }

    /// Runs something that spends from this budget or a clone of it. Gives `None` if that takes more than `work`.
    #[doc(hidden)]
    pub fn attempt<T>(&self, work: u64, run: impl FnOnce() -> Result<T, Halt>) -> Result<Option<T>, Halt> {
        let left = self.allowance.as_ref().expect("it was made for attempts");
        let reserve = left.load(Ordering::Relaxed).saturating_sub(work);
        left.fetch_sub(reserve, Ordering::Relaxed);
        let outcome = run();
        let has_run_out = left.fetch_add(reserve, Ordering::Relaxed) == 0;
        match outcome {
            Err(Halt::Interrupted) if has_run_out => self.spend(0).map(|()| None),
            outcome => outcome.map(Some),
        }
    }

    #[doc(hidden)]
    pub fn is_used_up(&self) -> bool {
        self.allowance.as_ref().is_some_and(|left| left.load(Ordering::Relaxed) == 0)
    }

    /// Every long loop calls this, with its work in steps of about ten nanoseconds. Under a scheduler the call may
    /// last until the caller's next turn.
    #[doc(hidden)]
    #[inline]
    pub fn spend(&self, work: u64) -> Result<(), Halt> {
        if let Some(left) = &self.allowance {
            left.store(left.load(Ordering::Relaxed).saturating_sub(work), Ordering::Relaxed);
        }
        if let Some(meter) = &self.meter {
            let spent = meter.spent.load(Ordering::Relaxed) + work;
            meter.spent.store(if spent < meter.turn { spent } else { 0 }, Ordering::Relaxed);
            if spent >= meter.turn {
                (meter.end_turn)(spent);
            }
        }
        if self.is_raised() { Err(Halt::Interrupted) } else { Ok(()) }
    }

    pub(crate) fn metered(&self, meter: Meter) -> Interrupt {
        Interrupt { meter: Some(Arc::new(meter)), ..self.clone() }
    }
}

impl fmt::Debug for Interrupt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Interrupt").field(&self.flag).finish()
    }
}

/// The flag is the given one, which a signal handler can set.
impl From<Arc<AtomicBool>> for Interrupt {
    fn from(flag: Arc<AtomicBool>) -> Interrupt {
        Interrupt { flag, ..Interrupt::default() }
    }
}

/// Why work ended without an answer.
#[derive(Clone, Debug)]
pub enum Halt {
    /// Its flag was raised, or its budget is used up.
    Interrupted,
    /// The program caught itself in a mistake.
    Fault(String),
}
