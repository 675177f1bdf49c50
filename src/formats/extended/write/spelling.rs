//! Characters, as every format has to spell them.

use crate::ir::{Class, ClassPart, Expr, cases};

/// Whether a quoted text may have `c` as it is, quotes and backslashes aside.
pub(crate) fn is_legible(c: char) -> bool {
    matches!(c, ' '..='~') || c.is_alphanumeric() && c.len_utf16() == 1
}

/// The ranges that `part` lists.
pub(crate) fn ranges(part: &ClassPart) -> Vec<(char, char)> {
    match part {
        &ClassPart::Range(first, last) => vec![(first, last)],
        ClassPart::Named(_, set) => set.iter().map(|it| (it.start(), it.end())).collect(),
    }
}

/// `class`, or if it lists the last character, the same set by what it lacks. Some tools cannot read that character.
pub(crate) fn turned(class: &Class) -> Class {
    let mut listed = class.parts().iter().flat_map(ranges);
    match listed.any(|(_, last)| last == char::MAX) {
        true => Class::of_set(class.set()),
        false => class.clone(),
    }
}

/// `text` in any case, with a class for each letter.
pub(crate) fn any_case(text: &str) -> Expr {
    let chars = Vec::from_iter(text.chars());
    let is_letter = |c: char| cases(c).len() > 1;
    let runs = chars.chunk_by(|&a, &b| !is_letter(a) && !is_letter(b));
    Expr::sequence(runs.map(|run| match is_letter(run[0]) {
        true => Expr::Class(Class::of_chars(cases(run[0]), false)),
        false => Expr::Text(run.iter().collect()),
    }))
}
