//! Sets of names, by which a run such as `AZ0` is divided.

use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// A set of names that can tell which of them a text starts with.
#[derive(Default)]
pub(super) struct Names<'a> {
    names: FxHashSet<&'a str>,
    lengths: BTreeSet<usize>,
}

impl<'a> Names<'a> {
    /// No one runs longer names together, and the bound keeps `longest_prefix` quick.
    const LONGEST_PREFIX: usize = 64;

    pub(super) fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub(super) fn longest_prefix<'t>(&self, text: &'t str) -> Option<&'t str> {
        let lengths = self.lengths.range(..=text.len().min(Self::LONGEST_PREFIX));
        lengths
            .rev()
            .filter_map(|&length| text.get(..length))
            .find(|prefix| self.contains(prefix))
    }

    /// `text` as a run of these names, longest first, if it is one.
    pub(super) fn split<'t>(&self, mut text: &'t str) -> Option<Vec<&'t str>> {
        let mut parts = Vec::new();
        while !text.is_empty() {
            let part = if self.contains(text) {
                text
            } else {
                self.longest_prefix(text)?
            };
            parts.push(part);
            text = &text[part.len()..];
        }
        Some(parts)
    }
}

impl<'a> FromIterator<&'a str> for Names<'a> {
    fn from_iter<I: IntoIterator<Item = &'a str>>(names: I) -> Self {
        let names: FxHashSet<&str> = names.into_iter().filter(|name| !name.is_empty()).collect();
        Names {
            lengths: names.iter().map(|name| name.len()).collect(),
            names,
        }
    }
}
