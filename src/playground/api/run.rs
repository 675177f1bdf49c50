//! A word run on an item: the verdict, and parse trees or the frames of a stepper.

use super::job::Ready;
use crate::{Diagnostic, Format, Frame, Input, Item, Kind, Result, RunOptions};
use serde::{Deserialize, Serialize};

const MOST_TREES: usize = 50;

#[derive(Serialize)]
pub(super) struct Run {
    verdict: &'static str,
    remarks: Vec<String>,
    tree: Option<String>,
    frames: Vec<Frame>,
    /// The first few of an ambiguous word. `tree` is the first.
    trees: Vec<String>,
    /// Of a word that a PDA rejects.
    furthest: Vec<Frame>,
}

#[derive(Deserialize)]
pub(super) struct Inputs {
    /// They answer `input_labels`.
    words: Vec<String>,
}

/// What the page asks for: a text for each tape of a machine that has several, and otherwise one word.
pub(super) fn input_labels(item: &Item) -> Vec<String> {
    match item {
        Item::Tm(tm) if tm.tapes() > 1 => (1..=tm.tapes().min(Frame::MOST_TAPES))
            .map(|tape| format!("Tape {tape}"))
            .collect(),
        Item::Grammar(_) | Item::Pda(_) | Item::Tm(_) => vec!["Word".to_owned()],
    }
}

pub(super) fn run(
    ready: Ready<'_>,
    Inputs { words }: Inputs,
    _: &mut Vec<Diagnostic>,
) -> Result<Run> {
    let document = ready.chosen()?;
    let item = document.only_item()?;
    let inputs: Vec<Input> = words.into_iter().map(Input::Text).collect();
    let count = match item.kind() {
        Kind::Grammar => true,
        Kind::Pda | Kind::Tm => false,
    };
    let options = RunOptions {
        trace: true,
        count,
        trees: if count { MOST_TREES } else { 0 },
        ..RunOptions::default()
    };
    let mut recognizer = ready.session.recognizer(item)?;
    let mut notes: Vec<Diagnostic> = Vec::new();
    let outcome = match &inputs[..] {
        [word] => recognizer.run(word, &options, &mut notes)?,
        tapes => recognizer.run_tapes(tapes, &options, &mut notes)?,
    };
    let trees = outcome.draw_each_tree(Format::Svg).unwrap_or_else(|error| {
        notes.extend_from_slice(error.diagnostics());
        Vec::new()
    });
    let mut remarks = vec![outcome.summary().unwrap_or_default()];
    remarks.extend(notes.iter().map(|note| note.message().to_owned()));
    Ok(Run {
        verdict: outcome.verdict().name(),
        remarks,
        tree: trees.first().cloned(),
        frames: outcome.frames(),
        trees,
        furthest: outcome.furthest_frames(),
    })
}
