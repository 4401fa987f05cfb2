//! What the caller is told while a check runs.

use crate::knowledge::{Knowledge, Property};
use crate::trace::Path;
use rustc_hash::FxHashSet;
use std::time::{Duration, Instant};

/// The longest time between two reports of progress.
const HEARTBEAT: Duration = Duration::from_millis(100);
/// Of more frames than this that are settled at once, only the last is named.
const MAX_FRAMES_NAMED: usize = 100_000;

/// How far a running check is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The last frame that is settled for every property.
    pub checked: Option<usize>,
    /// How many properties have neither failed nor been proved.
    pub open: usize,
    /// The time since this check began.
    pub elapsed: Duration,
}

/// In the order of their frames: a failure comes before the progress that settles its frame.
pub(crate) enum News {
    Progress(Progress),
    /// The first failure of the property at this position among the chosen ones.
    Failure(usize, Path),
    /// What a pass found.
    Note(String),
}

pub(super) struct Follower {
    began: Instant,
    next_heartbeat: Duration,
    /// The frames before this one have been named.
    frames: usize,
    notes: usize,
    failures: FxHashSet<usize>,
}

/// The first frame that is not settled. Once none is open, it is the one after the last that was needed.
fn settled(known: &Knowledge) -> usize {
    let needed = |(position, property): (usize, &Property)| match property.induction {
        _ if !property.is_wanted => 0,
        Some(depth) => known.horizon(position).min(known.first_frame + depth),
        None if property.is_proved => 0,
        None => known.horizon(position),
    };
    let end = || known.properties.iter().enumerate().map(needed).max().unwrap_or(0);
    known.frontier().unwrap_or_else(|| known.leading_failure().map_or_else(end, |(frame, _)| frame.min(end())))
}

impl Follower {
    pub fn new(known: &Knowledge) -> Follower {
        Follower {
            began: Instant::now(),
            next_heartbeat: HEARTBEAT,
            frames: settled(known),
            notes: 0,
            failures: FxHashSet::default(),
        }
    }

    /// What has happened since the last call.
    pub fn news(&mut self, known: &Knowledge, is_last: bool) -> Vec<News> {
        let elapsed = self.began.elapsed();
        let is_heartbeat = elapsed >= self.next_heartbeat && !is_last;
        let settled = settled(known);
        let mut news: Vec<News> = known.notes[self.notes..].iter().cloned().map(News::Note).collect();
        self.notes = known.notes.len();

        // A failure waits a little for others in its frame, so that they come in the order of their properties.
        let is_due =
            |path: &Path| is_last || path.len() <= settled || (is_heartbeat && known.leading_failure().is_none());
        let mut failures =
            if known.failure_count() > self.failures.len() { known.final_failures() } else { Vec::new() };
        failures.retain(|(position, path)| is_due(path) && self.failures.insert(*position));
        failures.sort_by_key(|(_, path)| path.len());
        let mut failures = failures.into_iter().peekable();

        let open = known.unsettled();
        let progress = |frames: usize| {
            let checked = frames.checked_sub(1).filter(|&frame| frame >= known.first_frame);
            News::Progress(Progress { checked, open, elapsed })
        };
        let named = if settled.saturating_sub(self.frames) > MAX_FRAMES_NAMED { settled - 1 } else { self.frames };
        for frame in named..settled {
            while let Some((position, path)) = failures.next_if(|(_, path)| path.len() <= frame + 1) {
                news.push(News::Failure(position, path));
            }
            news.push(progress(frame + 1));
        }
        news.extend(failures.map(|(position, path)| News::Failure(position, path)));
        if is_heartbeat && self.frames >= settled {
            news.push(progress(self.frames));
        }
        if is_heartbeat {
            self.next_heartbeat = elapsed + HEARTBEAT;
        }
        self.frames = settled.max(self.frames);
        news
    }
}
