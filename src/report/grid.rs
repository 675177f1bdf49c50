//! Rows of text, and how they are made to fit a page of fixed width.

use crate::diagnostics::Result;
use crate::limits::Budget;
use rustc_hash::FxHashSet;

/// Between two columns.
const GAP: usize = 2;
/// No column is wrapped to less than this.
const NARROWEST: usize = 16;
/// What a cell costs besides its text, by the time that it is shown.
const BYTES_PER_CELL: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A row is read from left to right, so the columns stay together.
    List,
    /// A list whose first row names the columns.
    HeadedList,
    /// The first row and column say what a cell is, so the other columns can be parted.
    Matrix,
}

pub(crate) struct Grid {
    pub(crate) shape: Shape,
    /// Equally long.
    pub(crate) rows: Vec<Vec<String>>,
    /// The row and column of each cell that holds a conflict.
    pub(crate) conflicts: FxHashSet<(usize, usize)>,
    bytes: usize,
}

impl Grid {
    pub(super) fn list() -> Self {
        Grid {
            shape: Shape::List,
            rows: Vec::new(),
            conflicts: FxHashSet::default(),
            bytes: 0,
        }
    }

    pub(crate) fn matrix(rows: Vec<Vec<String>>) -> Self {
        Grid {
            shape: Shape::Matrix,
            rows,
            ..Grid::list()
        }
    }

    pub(super) fn headed<T: Into<String>>(
        shape: Shape,
        headings: impl IntoIterator<Item = T>,
    ) -> Self {
        Grid {
            shape,
            rows: vec![headings.into_iter().map(Into::into).collect()],
            ..Grid::list()
        }
    }

    pub(super) fn push(&mut self, row: impl Into<Vec<String>>, budget: &Budget) -> Result<()> {
        let row = row.into();
        let text: usize = row.iter().map(String::len).sum();
        self.bytes += 4 * text + row.len() * BYTES_PER_CELL;
        budget.charge(text + 8 * row.len())?;
        self.rows.push(row);
        budget.check_memory(self.bytes)
    }

    /// Marks a cell of the row that is to be pushed next.
    pub(super) fn mark_conflict(&mut self, column: usize) {
        self.conflicts.insert((self.rows.len(), column));
    }

    /// Tables of at most `width` that together say it all, unless a word is too long for that. A
    /// long cell goes on in further rows, and a matrix is cut into bands of columns.
    pub(crate) fn fitted(&self, width: usize, measure: fn(&str) -> usize) -> Vec<Vec<Vec<String>>> {
        let widest = |column: usize| self.rows.iter().map(|row| measure(&row[column])).max();
        let columns = 0..self.rows.first().map_or(0, Vec::len);
        let mut widths: Vec<usize> = columns.clone().filter_map(widest).collect();
        let total = |widths: &[usize]| widths.iter().map(|own| own + GAP).sum::<usize>();
        let cap = match self.shape {
            Shape::Matrix => width / 2 - GAP,
            Shape::List | Shape::HeadedList => {
                let capped = |cap: usize| Vec::from_iter(widths.iter().map(|&own| own.min(cap)));
                let fits = |&cap: &usize| total(&capped(cap)) <= width + GAP;
                (NARROWEST..=width).rev().find(fits).unwrap_or(NARROWEST)
            }
        };
        widths.iter_mut().for_each(|own| *own = cap.min(*own));

        let mut bands = vec![Vec::new()];
        let mut used = 0;
        for column in columns {
            if self.shape == Shape::Matrix && used + widths[column] > width {
                bands.push(vec![0]);
                used = widths[0] + GAP;
            }
            used += widths[column] + GAP;
            let last = bands.len() - 1;
            bands[last].push(column);
        }
        let band = |columns: &Vec<usize>| {
            let lines = |row: &Vec<String>| {
                let cell = |&column: &usize| wrapped(&row[column], cap, measure);
                transposed(columns.iter().map(cell).collect())
            };
            self.rows.iter().flat_map(lines).collect()
        };
        bands.iter().map(band).collect()
    }
}

/// The lines of each cell as rows.
fn transposed(mut cells: Vec<Vec<String>>) -> Vec<Vec<String>> {
    let height = cells.iter().map(Vec::len).max().unwrap_or(0);
    let row = |at: usize| {
        let line = |cell: &mut Vec<String>| cell.get_mut(at).map(std::mem::take);
        let lines = cells.iter_mut().map(line);
        lines.map(Option::unwrap_or_default).collect()
    };
    (0..height).map(row).collect()
}

/// `text`, broken at spaces into lines of at most `width`.
pub(crate) fn wrapped(text: &str, width: usize, measure: fn(&str) -> usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut used = 0;
    for word in text.split(' ') {
        used += 1 + measure(word);
        match lines.last_mut() {
            Some(line) if used <= width => line.extend([" ", word]),
            _ => {
                lines.push(word.to_owned());
                used = measure(word);
            }
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(shape: Shape, rows: &[&[&str]], width: usize) -> Vec<String> {
        let mut grid = Grid::headed(shape, rows[0].iter().copied());
        for row in &rows[1..] {
            let row = Vec::from_iter(row.iter().map(ToString::to_string));
            grid.push(row, &Budget::default()).unwrap();
        }
        let bands = grid.fitted(width, str::len);
        bands.concat().iter().map(|row| row.join("|")).collect()
    }

    #[test]
    fn a_wide_matrix_repeats_its_first_column() {
        let rows: [&[&str]; 2] = [&["", "aaaa", "bbbb", "cccc"], &["0", "s1", "", "r2"]];
        assert_eq!(
            fitted(Shape::Matrix, &rows, 14),
            ["|aaaa|bbbb", "0|s1|", "|cccc", "0|r2"]
        );
    }

    #[test]
    fn a_wide_list_wraps_its_widest_column() {
        let rows: [&[&str]; 1] = [&["A", "one two three four five six", "end"]];
        assert_eq!(
            fitted(Shape::List, &rows, 28),
            ["A|one two three four|end", "|five six|"]
        );
    }
}
