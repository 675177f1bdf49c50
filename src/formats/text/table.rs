//! Cuts a Turing machine's table into moves, a line for each state or all on one.

use super::header::inside;
use super::moves::{Move, Order};
use super::page::Page;
use crate::formats::transition_table::{Dialect, Row};

impl Order {
    /// The moves in a row of a Turing machine's table. In a `transposed` one the states head the columns.
    pub(super) fn row<'a>(
        &self,
        page: &Page<'a>,
        heading: &'a str,
        row: &Row<'a>,
        transposed: bool,
    ) -> Option<Vec<Move<'a>>> {
        let mut columns = dialect(heading).cut(heading);
        columns.retain(|cell| !cell.is_empty());
        let corner = columns.len().checked_sub(row.cells.len())?;
        (corner <= 3 || row.cells.is_empty()).then_some(())?;
        let mut moves = Vec::new();
        for (&column, &cell) in columns[corner..].iter().zip(&row.cells) {
            let left = match transposed {
                true => [column, row.state],
                false => [row.state, column],
            };
            if cell.chars().all(|c| c == '-') {
                continue;
            }
            let spaced = || self.columns(page, &left, cell);
            let glued = || self.fit(page, &[&left[..], &self.glued(cell)?].concat());
            moves.extend(
                self.results(page, &left, cell)
                    .or_else(spaced)
                    .or_else(glued)?,
            );
        }
        Some(moves)
    }

    /// The fields of `1RB` or `q1xR`, in which only the state may be longer than a character.
    fn glued<'a>(&self, mut cell: &'a str) -> Option<Vec<&'a str>> {
        let of_state = cell.chars().count().checked_sub(2)?;
        let field = |role: &&str| {
            let count = if *role == "next" { of_state } else { 1 };
            let field;
            (field, cell) = cell.split_at(cell.chars().take(count).map(char::len_utf8).sum());
            field
        };
        let fields: Vec<&str> = self.roles[2..].iter().map(field).collect();
        let shift = fields[self.roles[2..].iter().position(|&role| role == "move")?];
        "LRSN<>".contains(shift).then_some(fields)
    }
}

fn dialect(line: &str) -> Dialect {
    let separator = ['|', '&', '\t'].into_iter().find(|&c| line.contains(c));
    separator.map_or(Dialect::Typed, Dialect::Separated)
}

/// A table's line as marks, a name and cells.
pub(super) fn row(line: &str) -> Row<'_> {
    Row::new(inside(line, '|', '|').unwrap_or(line), dialect(line))
}

/// Reads `1RB1LB_1LA1RZ`, the busy beavers' notation: the rows of states `A`, `B`, …, with a move for each digit.
pub(super) fn standard(text: &str) -> Option<Vec<Move<'_>>> {
    const STATES: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const DIGITS: &str = "0123456789";
    let width = text.split('_').next()?.len();
    (text.is_ascii() && width >= 6 && width % 3 == 0).then_some(())?;
    let mut moves = Vec::new();
    for (state, row) in text.split('_').enumerate() {
        (row.len() == width).then_some(())?;
        for symbol in 0..width / 3 {
            let cell = &row[3 * symbol..][..3];
            let cell = if cell == "---" { "1RZ" } else { cell };
            let [b'0'..=b'9', b'L' | b'R', b'A'..=b'Z'] = cell.as_bytes() else {
                return None;
            };
            moves.push(Move {
                from: STATES.get(state..=state)?,
                read: DIGITS.get(symbol..=symbol)?,
                to: Some(&cell[2..]),
                write: &cell[..1],
                shift: &cell[1..2],
                ..Move::default()
            });
        }
    }
    Some(moves)
}
