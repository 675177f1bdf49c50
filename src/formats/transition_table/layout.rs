//! Sorts a table's lines into titles, declarations, a heading and rows, and tells a table by them.

use super::cells::{self, Dialect, Row, is_empty_set, members};
use crate::formats::signs::{self, Sample};
use crate::formats::text::{Declaration, declaration};
use rustc_hash::FxHashSet;

/// The heading is among so many lines.
const MOST_TITLES: usize = 5;

pub(super) struct Layout<'a> {
    pub(super) titles: Vec<&'a str>,
    /// Lines such as `F = {q}`, which some books have in place of marks.
    pub(super) declarations: Vec<Declaration<'a>>,
    pub(super) heading: &'a str,
    /// The heading's cells that are not blank.
    pub(super) columns: Vec<&'a str>,
    /// At least one.
    pub(super) rows: Vec<Row<'a>>,
}

pub(super) fn is_sure_corner(cell: &str) -> bool {
    ["δ", "delta", "state", "states"].contains(&&*cell.to_lowercase())
}

/// The states that `row` names, its own first.
fn names<'a>(row: &Row<'a>) -> impl Iterator<Item = &'a str> {
    let cells = [&row.state].into_iter().chain(&row.cells);
    cells.flat_map(|cell| members(cell))
}

/// Whether the first of `lines` has no tie to the others, as a row would have.
fn starts_with_heading(lines: &[Row]) -> bool {
    let [first, rest @ ..] = lines else {
        return false;
    };
    let own: FxHashSet<&str> = names(first).collect();
    let has_no_move = !first.cells.is_empty() && first.cells.iter().all(|cell| is_empty_set(cell));
    let is_tied = || rest.iter().flat_map(names).any(|name| own.contains(name));
    !rest.is_empty() && (is_sure_corner(first.state) || !has_no_move && !is_tied())
}

impl<'a> Layout<'a> {
    /// `None` if there is no row.
    pub(super) fn of(lines: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut declarations = Vec::new();
        let mut others = Vec::new();
        for line in lines {
            match declaration(line.trim()) {
                Some(declared) => declarations.push(declared),
                None => others.push(line),
            }
        }
        let dialect = Dialect::of(others.last()?);
        let mut rows: Vec<Row> = others.iter().map(|line| Row::new(line, dialect)).collect();
        let unmarked = rows.iter().take_while(|row| !row.is_marked());
        let mut places = 1..unmarked.take(MOST_TITLES).count();
        let place = places.rfind(|&place| starts_with_heading(&rows[place..]));
        let place = place.unwrap_or(0);
        rows.drain(..=place);

        let heading = others[place];
        let mut columns = dialect.cut(heading);
        // A spreadsheet ends each line with as many blank cells.
        let blanks = columns.iter().rev().take_while(|cell| cell.is_empty());
        for _ in blanks {
            for row in &mut rows {
                row.cells.pop_if(|cell| cell.is_empty());
            }
        }
        columns.retain(|cell| !cell.is_empty());
        others.truncate(place);
        (!rows.is_empty()).then_some(Layout {
            titles: others,
            declarations,
            heading,
            columns,
            rows,
        })
    }

    /// Whether no line is shaped like a rule, and some row fits the heading.
    fn is_tabular(&self) -> bool {
        let is_of_rules = |text: &str| signs::has_arrow(text) || text.contains(['=', ':']);
        let is_row =
            |row: &Row| !is_of_rules(row.state) && !row.cells.iter().any(|cell| is_of_rules(cell));
        let fits = |row: &Row| !row.cells.is_empty() && row.cells.len() <= self.columns.len() + 2;
        !self.titles.iter().any(|title| signs::has_arrow(title))
            && !is_of_rules(self.heading)
            && self.rows.iter().all(is_row)
            && self.rows.iter().any(fits)
    }

    /// Whether the cells name the rows' states. Marks on the rows excuse some that do not.
    fn is_closed(&self) -> bool {
        let states: FxHashSet<&str> = (self.rows.iter())
            .flat_map(|row| members(row.state))
            .collect();
        let cells = self.rows.iter().flat_map(|row| &row.cells);
        let named = cells.flat_map(|cell| members(cell));
        let (known, unknown): (Vec<_>, Vec<_>) = named.partition(|name| states.contains(name));
        if !self.rows.iter().any(Row::is_marked) {
            let has_dash = self.columns.iter().any(|cell| is_empty_set(cell));
            // Lines of one move each repeat their states, and rows with no heading have states on top.
            let names: FxHashSet<&str> = self.rows.iter().map(|row| row.state).collect();
            let is_state = |cell: &str| cell.len() > 1 && states.contains(cell);
            let is_other = 3 * names.len() <= 2 * self.rows.len()
                || self.heading.split([' ', ',', '\t']).any(is_state);
            return !known.is_empty() && unknown.is_empty() && !has_dash && !is_other;
        }
        // `S` over `-> a b` is a rule that was broken before its arrow.
        let is_head = |cell: &str| cell.starts_with(|c: char| c.is_uppercase() || c == '<');
        match self.columns[..] {
            [only] => !is_head(only) && unknown.is_empty(),
            _ => known.len() >= unknown.len(),
        }
    }
}

/// A heading over rows whose cells name those rows.
pub(crate) fn is_table(sample: &Sample<'_>) -> bool {
    // The first lines rule out a grammar, however long it is.
    let first = sample.lines().iter().flat_map(|line| cells::lines(line));
    Layout::of(first).is_some_and(|layout| layout.is_tabular())
        && Layout::of(cells::lines(sample.text)).is_some_and(|layout| layout.is_closed())
}
