//! Shows how far a check is: one changing line on a terminal, a line for each frame with `-v`, and else nothing.

use super::output::note;
use crate::check::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::IsTerminal;
use wordbmc_frontends::names::printable;

pub(super) enum Display {
    Silent,
    Line(ProgressBar),
    /// With the last frame that was logged.
    Log(Option<usize>),
}

impl Display {
    pub fn new(quiet: bool, verbose: bool) -> Display {
        if verbose {
            return Display::Log(None);
        } else if quiet || !std::io::stderr().is_terminal() {
            return Display::Silent;
        }
        let style = ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is valid");
        Display::Line(ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear))
    }

    /// How far one of the `open` tasks is.
    pub fn show_task(&mut self, task: Option<&str>, progress: Progress, open: usize) {
        let Display::Line(line) = self else { return };
        let frame = progress.checked.map_or(0, |frame| frame + 1);
        let task = task.map(|name| format!("{open} to go; {}: ", printable(name))).unwrap_or_default();
        line.set_message(format!("{task}frame {frame}, {:.1} s", progress.elapsed.as_secs_f64()));
        line.tick();
    }

    /// A line that stays in the log.
    pub fn tell(&self, text: &str) {
        if let Display::Log(_) = self {
            note(text);
        }
    }

    pub fn show(&mut self, bound: Option<usize>, Progress { checked, open, elapsed, .. }: Progress) {
        let seconds = elapsed.as_secs_f64();
        let left = if open == 1 { "property left" } else { "properties left" };
        match self {
            Display::Line(line) => {
                let frame = checked.map_or(0, |frame| bound.unwrap_or(usize::MAX).min(frame + 1));
                let of = bound.map(|bound| format!(" of {bound}")).unwrap_or_default();
                line.set_message(format!("frame {frame}{of}, {seconds:.1} s, {open} {left}"));
                line.tick();
            }
            Display::Log(logged) if let Some(frame) = checked.filter(|_| checked > *logged) => {
                *logged = checked;
                note(format_args!("frame {frame} settled, {seconds:.2} s, {open} {left}"));
            }
            _ => {}
        }
    }
}
