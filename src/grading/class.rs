//! The grades of a class, with the submissions that are alike, and their table.

use super::grade::{Grade, GradeStatus, one_line};
use crate::diagnostics::{counted, table};
use crate::syntax::spell::is_invisible;
use indexmap::IndexMap;
use std::collections::BTreeMap;
use std::fmt;
use std::hash::Hash;

/// The grades of a class. `Display` gives their table.
#[derive(Clone, Debug)]
pub struct Grades {
    pub(super) model: String,
    pub(super) grades: Vec<Grade>,
}

impl Grades {
    /// Notes which of `grades` are the same up to renaming. `model` is what the report calls the model answer.
    pub fn new(model: &str, grades: Vec<Grade>) -> Self {
        let mut class = Grades {
            model: model.to_owned(),
            grades,
        };
        for group in class.groups(|grade| grade.shape.as_ref()) {
            for &other in &group[1..] {
                class.grades[other].same_as = Some(class.grades[group[0]].file.clone());
            }
        }
        class
    }

    /// In the order in which they were given.
    pub fn grades(&self) -> &[Grade] {
        &self.grades
    }

    /// The places of the grades that share a key with another, the largest group first.
    fn groups<'a, K: Hash + Eq>(&'a self, key: impl Fn(&'a Grade) -> Option<K>) -> Vec<Vec<usize>> {
        let mut groups: IndexMap<K, Vec<usize>> = IndexMap::new();
        for (place, grade) in self.grades.iter().enumerate() {
            if let Some(key) = key(grade) {
                groups.entry(key).or_default().push(place);
            }
        }
        let mut groups = Vec::from_iter(groups.into_values().filter(|group| group.len() > 1));
        groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
        groups
    }

    /// Each group of files that are alike, with how they are.
    pub(super) fn likenesses(&self) -> Vec<(String, Vec<usize>)> {
        let renamed = self.groups(|grade| grade.shape.as_ref()).into_iter();
        let renamed = renamed.map(|group| ("the same up to renaming".to_owned(), group));
        let failing =
            self.groups(|grade| grade.word.as_ref().map(|it| (&it.symbols, it.is_models)));
        let failing = failing.into_iter().filter_map(|group| {
            let word = self.grades[group[0]].word.as_ref()?;
            let verb = if word.is_models { "reject" } else { "accept" };
            Some((format!("all wrongly {verb} {}", word.quoted), group))
        });
        renamed.chain(failing).collect()
    }

    /// "3 files: 2 proved, 1 different".
    pub(super) fn summary(&self) -> String {
        let mut counts: BTreeMap<(bool, GradeStatus), usize> = BTreeMap::new();
        for grade in &self.grades {
            *counts
                .entry((!grade.status.is_pass(), grade.status))
                .or_default() += 1;
        }
        let parts = counts
            .iter()
            .map(|((_, status), count)| format!("{count} {}", status.name()));
        format!(
            "{}: {}",
            counted(self.grades.len(), "file"),
            Vec::from_iter(parts).join(", ")
        )
    }
}

/// A file's name or content must not steer the terminal, nor pass for another row.
fn plain(text: &str) -> String {
    text.replace(is_invisible, "\u{fffd}")
}

impl fmt::Display for Grades {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = Vec::new();
        for grade in &self.grades {
            rows.push([&grade.file, grade.status.name(), &grade.message].map(plain));
            let remarks = grade.diagnostics.iter().map(one_line);
            let remarks = remarks.filter(|remark| {
                *remark != grade.message && grade.status != GradeStatus::Unreadable
            });
            rows.extend(remarks.map(|remark| ["", "", &format!("({remark})")].map(plain)));
        }
        writeln!(f, "{}\n{}", table(&rows, usize::MAX), self.summary())?;
        for (how, group) in self.likenesses() {
            let files = Vec::from_iter(group.iter().map(|&place| &*self.grades[place].file));
            writeln!(f, "{}", plain(&format!("{how}: {}", files.join(", "))))?;
        }
        Ok(())
    }
}
