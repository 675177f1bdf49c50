//! Changes to a text.

use std::ops::Range;

/// New text for a part of a [`Buffer`](super::Buffer).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced.
    pub span: Range<usize>,
    /// What takes its place. Its lines end with `\n`.
    pub text: String,
}

/// Something that an editor can offer to do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action {
    /// What a menu calls it.
    pub title: String,
    /// What it does.
    pub change: Change,
}

/// What an [`Action`] does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// It makes this edit.
    Edit(Edit),
    /// It [applies](super::Buffer::apply) this pass, which may take long, to the item at this offset.
    Pass(String, usize),
}

impl Edit {
    pub(super) fn new(span: Range<usize>, text: impl Into<String>) -> Self {
        Edit {
            span,
            text: text.into(),
        }
    }

    /// Edits that turn `old` into `new`. Where the two differ only in white space the edits touch nothing else, so a
    /// cursor stays at its word.
    pub(super) fn of_spacing(old: &str, new: &str) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut old_rest = old;
        let mut new_rest = new;
        loop {
            let at = old.len() - old_rest.len();
            let (old_gap, old_word) =
                old_rest.split_at(old_rest.len() - old_rest.trim_start().len());
            let (new_gap, new_word) =
                new_rest.split_at(new_rest.len() - new_rest.trim_start().len());
            let next = old_word.chars().next();
            if next != new_word.chars().next() {
                edits.push(Edit::new(at..old.len(), new_rest));
                return edits;
            }
            if old_gap != new_gap {
                edits.push(Edit::new(at..at + old_gap.len(), new_gap));
            }
            let Some(next) = next else { return edits };
            old_rest = &old_word[next.len_utf8()..];
            new_rest = &new_word[next.len_utf8()..];
        }
    }
}

impl Action {
    pub(super) fn pass(pass: &str, item: &str, at: usize) -> Self {
        Action {
            title: format!("Apply `{pass}` to `{item}`"),
            change: Change::Pass(pass.into(), at),
        }
    }
}
