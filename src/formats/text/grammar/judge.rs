//! Looks over the productions that a style gives. The files beside this one each add what they find odd.

use super::body::{Piece, Production, Reader, Style};
use crate::formats::text::oddities::Odd;
use crate::formats::text::search::Doubts;

pub(super) struct Judge<'a, 's> {
    pub(super) reader: &'s Reader<'a, 's>,
    pub(super) productions: &'s [Production<'a>],
    pub(super) doubts: &'s mut Doubts<'a>,
    pub(super) suggested: Vec<Style<'a>>,
}

impl<'a, 's> Judge<'a, 's> {
    pub(super) fn suggest(&mut self, change: impl FnOnce(&mut Style<'a>)) {
        let mut style = self.reader.style;
        change(&mut style);
        self.suggested.push(style);
    }

    /// Adds a sign of a habit, and suggests the style that has it.
    pub(super) fn sign(&mut self, place: &'a str, change: impl FnOnce(&mut Style<'a>)) {
        self.doubts.add(Odd::Sign, place);
        self.suggest(change);
    }

    pub(super) fn pieces(&self) -> impl Iterator<Item = &'s Piece<'a>> + use<'a, 's> {
        self.productions.iter().flat_map(|it| &it.pieces)
    }

    pub(super) fn terminals(&self) -> impl Iterator<Item = &'a str> + use<'a, 's> {
        let symbols = self.productions.iter().flat_map(|it| &it.body);
        symbols.filter_map(Piece::bare_terminal)
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = &'s [Production<'a>]> + use<'a, 's> {
        self.productions.chunk_by(|a, b| a.rule == b.rule)
    }
}
