//! Standard error: diagnostics and progress.

use crate::{Diagnostic, Item, Observer, Stage, Statistics};
use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{IsTerminal, Write};
use std::time::{Duration, Instant};

/// Whether to colour what goes to `stream`.
fn wants_colour(stream: &impl IsTerminal) -> bool {
    let set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    let forced = set("CLICOLOR_FORCE").is_some_and(|value| value != "0");
    set("NO_COLOR").is_none()
        && (forced || stream.is_terminal() && set("TERM").is_none_or(|term| term != "dumb"))
}

/// Writes to standard error. If that is closed there is nobody to tell.
pub(super) fn say(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
}

pub(super) fn report<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
    for diagnostic in diagnostics {
        if wants_colour(&std::io::stderr()) {
            say(&diagnostic.to_ansi());
        } else {
            say(&diagnostic.to_string());
        }
    }
}

/// A pass that reached a limit may leave millions of rules.
const MOST_UNFINISHED_BYTES: usize = 20_000;

/// `item` as text, cut short after `most` bytes.
fn beginning(item: &Item, most: usize) -> String {
    struct Bounded(String, usize);
    impl std::fmt::Write for Bounded {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            let room = self.1 - self.0.len();
            let end = (0..=room.min(text.len())).rfind(|&at| text.is_char_boundary(at));
            self.0.push_str(&text[..end.unwrap_or(0)]);
            if text.len() <= room {
                Ok(())
            } else {
                Err(std::fmt::Error)
            }
        }
    }
    let mut text = Bounded(String::new(), most);
    match std::fmt::write(&mut text, format_args!("{item}")) {
        Ok(()) => text.0,
        Err(_) => text.0 + " …\n// The rest is not shown.\n",
    }
}

/// Shows what the work has to say. A run's line of progress lasts until this is dropped.
#[derive(Default)]
pub(super) struct Terminal {
    pub(super) shows_working: bool,
    pub(super) shows_items: bool,
    /// If there is a list, diagnostics go there and are not shown.
    pub(super) kept: Option<Vec<Diagnostic>>,
    progress: Option<Progress>,
    /// What the last pass left. It waits for another pass, since the result is printed anyway.
    conclusion: Option<String>,
}

impl Observer for Terminal {
    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        self.progress = None;
        match &mut self.kept {
            Some(kept) => kept.push(diagnostic),
            None => report([&diagnostic]),
        }
    }

    fn stage(&mut self, stage: &Stage<'_>) {
        if self.shows_working
            && let Some(explanation) = stage.explanation()
        {
            let before = self.conclusion.take().map(|text| text + "\n");
            say(&format!("{}{explanation}\n", before.unwrap_or_default()));
            self.conclusion = stage.conclusion().filter(|_| !self.shows_items);
        }
        if self.shows_items {
            let most = if stage.has_failed() {
                MOST_UNFINISHED_BYTES
            } else {
                usize::MAX
            };
            say(&format!(
                "// after {}\n{}\n",
                stage.title(),
                beginning(stage.after(), most)
            ));
        }
    }

    fn shown(&mut self, line: &str) {
        say(&format!("{line}\n"));
    }

    fn statistics(&mut self, statistics: &Statistics) {
        say(&statistics.to_string());
    }

    fn progress(&mut self, steps: u64) {
        self.progress.get_or_insert_with(Progress::new).show(steps);
    }
}

impl Terminal {
    pub(super) fn tell(&mut self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            self.diagnostic(diagnostic.clone());
        }
    }
}

/// A line of steps and time, shown on a terminal once a run has lasted long enough to wonder about.
struct Progress {
    began: Instant,
    line: Option<ProgressBar>,
}

impl Progress {
    const PATIENCE: Duration = Duration::from_millis(500);

    fn new() -> Self {
        Progress {
            began: Instant::now(),
            line: None,
        }
    }

    fn show(&mut self, steps: u64) {
        let elapsed = self.began.elapsed();
        if elapsed > Self::PATIENCE {
            // This target draws nothing unless standard error is a terminal.
            let new = || ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr());
            let line = self
                .line
                .get_or_insert_with(|| new().with_style(ProgressStyle::default_spinner()));
            line.set_message(format!(
                "{} steps in {:.1} s",
                HumanCount(steps),
                elapsed.as_secs_f32()
            ));
            line.tick();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.line.iter().for_each(ProgressBar::finish_and_clear);
    }
}
