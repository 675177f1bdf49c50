//! Says what was left out of a grammar, and what that may do to its language.

use super::file::Omission;
use crate::diagnostics::{Diagnostic, Source, Span, counted};
use crate::formats::extended::Draft;

#[derive(Default)]
pub(super) struct Omissions(Vec<(Omission, Source, Span)>);

const EITHER_WAY: &str = "the language may have grown or shrunk";

impl Omissions {
    pub(super) fn add(&mut self, source: &Source, found: &[(Omission, Span)]) {
        let placed = found.iter().map(|&(it, span)| (it, source.clone(), span));
        self.0.extend(placed);
    }

    /// What can change a verdict gets a warning each. The rest share a note.
    pub(super) fn report(self, draft: &mut Draft) {
        for (omission, source, span) in &self.0 {
            if let Some((message, mend)) = warning(*omission) {
                let warning = Diagnostic::warning(message).help(mend);
                draft.report(warning.at(first_line(source, *span), "here").within(source));
            }
        }
        let harmless = [
            (Omission::ParserAction, "action"),
            (Omission::Label, "label"),
            (Omission::Arguments, "argument list"),
            (Omission::ElementOption, "element option"),
        ];
        let count = |kind| self.0.iter().filter(|it| it.0 == kind).count();
        let present: Vec<_> = harmless.iter().filter(|it| count(it.0) > 0).collect();
        let first = present.first().map(|it| it.0);
        let Some((kind, source, span)) = self.0.iter().find(|it| Some(it.0) == first) else {
            return;
        };
        let counts: Vec<_> = present
            .iter()
            .map(|it| counted(count(it.0), it.1))
            .collect();
        let proviso = match kind {
            Omission::ParserAction => ", unless an action refuses a text or steers the lexer",
            _ => "",
        };
        let message = format!(
            "left out {}; the language is the same{proviso}",
            counts.join(", ")
        );
        let label = format!("the first {}", present[0].1);
        let note = Diagnostic::note(message).at(first_line(source, *span), label);
        draft.report(note.within(source));
    }
}

fn warning(omission: Omission) -> Option<(String, &'static str)> {
    let in_lexer =
        "autoc runs no code; if this decides what is a token, say that with modes and commands";
    let (what, effect, mend) = match omission {
        Omission::ParserPredicate => (
            "this predicate is taken as true",
            "the language grew wherever it is false",
            "autoc runs no code; where the test matters, say it with rules",
        ),
        Omission::LexerPredicate => (
            "this lexer predicate is taken as true",
            EITHER_WAY,
            in_lexer,
        ),
        Omission::LexerAction => ("this lexer action is not run", EITHER_WAY, in_lexer),
        Omission::LexerMembers => ("the lexer's own code is not run", EITHER_WAY, in_lexer),
        Omission::SuperClass => ("the superclass's code is not run", EITHER_WAY, in_lexer),
        Omission::ParserAction
        | Omission::Label
        | Omission::Arguments
        | Omission::ElementOption => return None,
    };
    Some((format!("{what}, so {effect}"), mend))
}

/// Code can run to pages.
fn first_line(source: &Source, span: Span) -> Span {
    let range = span.range();
    let line = source.text()[range.clone()].lines().next();
    Span::from(range.start..range.start + line.map_or(0, str::len))
}
