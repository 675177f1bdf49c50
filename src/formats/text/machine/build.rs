//! What every kind of machine goes through.

use super::states::States;
use super::{pda, tm};
use crate::diagnostics::Result;
use crate::document::Document;
use crate::formats::text::moves::Move;
use crate::formats::text::oddities::Odd;
use crate::formats::text::page::Page;
use crate::formats::text::search::Doubts;
use crate::formats::text::sheet::Sheet;
use crate::formats::text::vocabulary::Subject;

pub(in crate::formats::text) fn build<'a>(
    page: &Page<'a>,
    sheet: &Sheet<'a>,
    document: &mut Document,
    doubts: &mut Doubts<'a>,
) -> Result<()> {
    doubts.once(Odd::SecondMachine, second_machine(&sheet.moves));
    let Some(states) = States::of(sheet, doubts) else {
        doubts.add(Odd::NoStart, "");
        return Ok(());
    };
    match sheet.subject {
        Subject::Tm => tm::build(page, sheet, &states, document, doubts),
        _ => pda::build(page, sheet, &states, document, doubts),
    }
}

/// A paragraph that opens with the file's first move again is another machine.
fn second_machine<'a>(moves: &[Move<'a>]) -> Option<&'a str> {
    let left = |step: &Move<'a>| [step.from, step.read, step.pop];
    // The moves of one line share the slice of their state.
    let lines: Vec<&[Move]> = moves
        .chunk_by(|a, b| std::ptr::eq(a.from, b.from))
        .collect();
    let is_double_spaced = lines.iter().skip(1).all(|line| line[0].follows_gap);
    let mut later = lines.iter().skip(2).map(|line| &line[0]);
    let again = later.find(|step| step.follows_gap && left(step) == left(&moves[0]))?;
    (!is_double_spaced).then_some(again.from)
}
