//! A machine's run as frames for a stepper, in one form for every kind of machine.

use crate::ir::{Sym, Symbols};
use crate::recognize::{Outcome, PdaRun, Trace, tm};
use crate::render::short_name;
use crate::report::table::ShownStep;
use serde::Serialize;

/// How much of the input that has been read stays in view.
const SYMBOLS_BEHIND: usize = 20;

/// A configuration of a machine or of a table's parser, with its names cut to a length that can be shown.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Frame {
    /// How many moves led to it.
    pub step: u64,
    /// The machine's state. For a parser it is the row of the table: its top state, or top symbol.
    pub state: String,
    /// The place among the machine's moves of the one that it takes next.
    #[serde(rename = "move")]
    pub next_move: Option<usize>,
    /// A PDA's input and stack, a Turing machine's tapes, or a parser's input, stack and action.
    pub rows: Vec<FrameRow>,
}

/// The part of a tape, a stack or an input that a [`Frame`] shows.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FrameRow {
    /// Such as `stack` or `tape 2`.
    pub label: String,
    /// The symbols.
    pub cells: Vec<String>,
    /// The place among those of the one that is read next.
    pub head: usize,
    /// Whether there is more to the left, and to the right.
    pub cut: [bool; 2],
}

impl Frame {
    /// A frame shows no more tapes than this.
    pub const MOST_TAPES: usize = 16;
}

impl Outcome<'_> {
    /// The configurations in a machine's trace. There are none for a grammar, or if no trace was asked for.
    pub fn frames(&self) -> Vec<Frame> {
        match (&self.trace, &self.machine) {
            (Some(Trace::Run(run)), _) => pda_frames(run),
            (Some(Trace::Frames(frames)), Some(run)) => frames
                .iter()
                .map(|at| tm_frame(run.tm().symbols(), at))
                .collect(),
            (Some(Trace::Trees(..) | Trace::Frames(_)) | None, _) => Vec::new(),
        }
    }

    /// The configurations of a run that reads most of a word which a PDA rejects, if a trace was asked for.
    pub fn furthest_frames(&self) -> Vec<Frame> {
        self.furthest.as_ref().map(pda_frames).unwrap_or_default()
    }
}

pub(super) fn parser_frame((step, shown): (u64, ShownStep)) -> Frame {
    let row = |label: &str, cells: Vec<String>, head| FrameRow {
        label: label.to_owned(),
        cells: cells.iter().map(|cell| short_name(cell)).collect(),
        head,
        cut: [false; 2],
    };
    let action = FrameRow {
        cells: vec![shown.action],
        ..row("action", Vec::new(), 1)
    };
    Frame {
        step,
        state: short_name(&shown.stack[shown.top]),
        next_move: None,
        rows: vec![
            row("input", shown.input, 0),
            row("stack", shown.stack, shown.top),
            action,
        ],
    }
}

fn cells<'a>(symbols: &Symbols, syms: impl IntoIterator<Item = &'a Sym>) -> Vec<String> {
    syms.into_iter()
        .map(|&sym| short_name(symbols.name(sym)))
        .collect()
}

fn pda_frames(run: &PdaRun<'_>) -> Vec<Frame> {
    let symbols = run.pda.symbols();
    let frames = run.configurations().into_iter().map(|at| {
        let behind = at.position.min(SYMBOLS_BEHIND);
        let read = &run.word[at.position - behind..at.position];
        let input = FrameRow {
            label: "input".to_owned(),
            cells: cells(symbols, read.iter().chain(at.rest.iter().flatten())),
            head: behind,
            cut: [behind < at.position, at.rest.contains(&None)],
        };
        let stack = FrameRow {
            label: "stack".to_owned(),
            cells: cells(symbols, at.stack.iter().flatten()),
            head: 0,
            cut: [false, at.stack.contains(&None)],
        };
        Frame {
            step: at.step as u64,
            state: short_name(symbols.name(at.state)),
            next_move: run.moves.get(at.step).copied(),
            rows: vec![input, stack],
        }
    });
    frames.collect()
}

fn tm_frame(symbols: &Symbols, at: &tm::Frame) -> Frame {
    let numbered = at.tapes.iter().zip(1..=Frame::MOST_TAPES);
    let rows = numbered.map(|(window, number)| FrameRow {
        label: match at.tapes.len() {
            1 => "tape".to_owned(),
            _ => format!("tape {number}"),
        },
        cells: cells(symbols, &window.cells),
        head: window.head,
        cut: window.cut,
    });
    Frame {
        step: at.step,
        state: short_name(symbols.name(at.state)),
        next_move: at.next_move,
        rows: rows.collect(),
    }
}
