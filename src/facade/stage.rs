//! What an observer sees of a pipeline.

use crate::diagnostics::{indented, table};
use crate::ir::Item;
use crate::pipeline;
use indexmap::IndexSet;
use std::fmt;
use std::time::Duration;

/// One run of one pass on one item.
pub struct Stage<'a>(pub(super) &'a pipeline::Stage<'a>);

impl Stage<'_> {
    /// The pass's name, with the options that are not at their defaults.
    pub fn label(&self) -> &str {
        &self.0.label
    }

    /// Such as `cnf on Expr`, with why the pass ran if nobody asked for it.
    pub fn title(&self) -> String {
        self.0.title()
    }

    /// The item that the pass was given.
    pub fn before(&self) -> &Item {
        self.0.before
    }

    /// The item that it left.
    pub fn after(&self) -> &Item {
        self.0.after
    }

    /// Whether the pass broke a promise or reached a limit. The stage then shows the work so far.
    pub fn has_failed(&self) -> bool {
        self.0.has_failed
    }

    /// The pass's working under a heading, if [that was asked for](crate::TransformOptions::explain).
    pub fn explanation(&self) -> Option<String> {
        let explanation = self.0.explanation.as_ref()?;
        let heading = format!("== {}: {}", self.title(), self.0.summary());
        Some(format!(
            "{}\n{explanation}",
            heading.trim_end_matches([' ', ':'])
        ))
    }

    /// What ends that working, if the pass changed the item: its size, and its text unless that is long.
    pub fn conclusion(&self) -> Option<String> {
        let explanation = self.0.explanation.as_ref().filter(|it| it.has_steps())?;
        Some(explanation.left(self.after()).to_string())
    }
}

/// The rules, size and time of each stage. `Display` gives a table.
#[derive(Clone, Debug)]
pub struct Statistics {
    rows: Vec<[String; 5]>,
    /// What follows the table.
    details: String,
    /// The remark for each pass that has not fired on an item, in any round of a `fixpoint`, and for each that has.
    idle: IndexSet<String>,
    fired: IndexSet<String>,
}

impl Statistics {
    pub(super) fn new(input: &[Item]) -> Self {
        let heading = ["pass", "item", "rules", "size", "time"].map(String::from);
        let mut statistics = Statistics {
            rows: vec![heading],
            details: String::new(),
            idle: IndexSet::new(),
            fired: IndexSet::new(),
        };
        for item in input {
            statistics.add("(input)", item, None);
        }
        statistics
    }

    pub(super) fn add_stage(&mut self, stage: &pipeline::Stage<'_>) {
        if !stage.has_failed {
            self.add(&stage.label, stage.after, Some(stage.elapsed));
        }
        if !stage.profile.is_empty() {
            let mut rows = vec![["line", "statement", "matches", "time"].map(String::from)];
            let own = stage.profile.last().map(|last| &last.place.0);
            rows.extend(stage.profile.iter().map(|statement| {
                let (file, line) = &statement.place;
                let place = if Some(file) == own {
                    line.to_string()
                } else {
                    format!("{file}:{line}")
                };
                [
                    place,
                    statement.text.clone(),
                    statement.tally.matches.to_string(),
                    milliseconds(statement.tally.elapsed),
                ]
            }));
            self.details += &format!("\n{}:\n{}", stage.title(), indented(&table(&rows, 2)));
        }
        // A standard pass that finds its work done is no news.
        let has_fired = stage.has_changed() || stage.has_failed || !stage.messages.is_empty();
        let remark = format!("{} never fired: it changed nothing\n", stage.title());
        if !has_fired && !stage.is_standard && !self.fired.contains(&remark) {
            self.idle.insert(remark);
        } else if has_fired {
            self.idle.shift_remove(&remark);
            self.fired.insert(remark);
        }
    }

    fn add(&mut self, label: &str, item: &Item, elapsed: Option<Duration>) {
        let time = elapsed.map(milliseconds);
        self.rows.push([
            label.to_owned(),
            item.name().to_owned(),
            item.len().to_string(),
            item.size().to_string(),
            time.unwrap_or_default(),
        ]);
    }
}

fn milliseconds(time: Duration) -> String {
    format!("{:.2} ms", time.as_secs_f64() * 1e3)
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", table(&self.rows, 2), self.details)?;
        self.idle.iter().try_for_each(|remark| f.write_str(remark))
    }
}
