//! Cuts a table's lines into cells.

use crate::syntax::spell;

/// What parts two columns, besides white space.
const RULES: [char; 6] = ['|', '│', '‖', '║', '┃', '&'];
const START_MARKS: [&str; 8] = ["-->", "->", "=>", "→", "⟶", "⇒", "➔", ">"];
const FINAL_MARKS: [&str; 5] = ["*", "∗", "★", "←", "<-"];
const BOTH_MARKS: [&str; 3] = ["<->", "↔", "⇄"];

/// Whether `cell` says that there is no move.
pub(super) fn is_empty_set(cell: &str) -> bool {
    matches!(cell, "" | "-" | "--" | "–" | "—") || spell::is_empty_set(cell)
}

pub(super) fn is_name(name: &str) -> bool {
    name.contains(char::is_alphanumeric)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "_'′.".contains(c))
        && !is_empty_set(name)
}

/// Whether `name` can head a column as it is.
pub(super) fn is_plain_symbol(name: &str) -> bool {
    is_name(name) || name.len() == 1 && "+.!$%@^~?".contains(name)
}

/// The lines that are not blank, a comment, or drawn between rows.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let lines = text
        .lines()
        .filter(|line| !line.trim_start().starts_with("# "));
    lines
        .filter_map(|line| line.split("//").next())
        .filter(|line| !is_blank(line) && !is_drawn(line))
}

/// A spreadsheet's blank line keeps its separators.
fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || ",;".contains(c))
}

fn is_drawn(line: &str) -> bool {
    let draws = |c: char| "-=+:_—".contains(c) || RULES.contains(&c) || ('─'..='╿').contains(&c);
    let mut strokes = line.split_whitespace();
    // `+` and `-` alone may head columns.
    strokes.clone().all(|stroke| stroke.chars().all(draws))
        && strokes.any(|stroke| stroke.chars().count() > 1)
}

/// The names in `{p, q}`, `p,q` or `p`.
pub(super) fn members(cell: &str) -> impl Iterator<Item = &str> {
    let inside = cell.strip_prefix(['{', '[']);
    let inside = inside.and_then(|rest| rest.strip_suffix(['}', ']']));
    let names = inside.unwrap_or(cell).split([',', ' ']);
    names.filter(|name| !is_empty_set(name))
}

/// What parts a table's columns.
#[derive(Clone, Copy)]
pub(in crate::formats) enum Dialect {
    /// Spaces, tabs or rules.
    Typed,
    /// A comma or a semicolon, as a spreadsheet saves it.
    Separated(char),
}

impl Dialect {
    /// A separator counts only in a `row` that nothing else parts, since a cell may be `p,q`.
    pub(super) fn of(row: &str) -> Dialect {
        let mut separated = [';', ','].map(Dialect::Separated).into_iter();
        let is_whole = Row::new(row, Dialect::Typed).cells.is_empty();
        let parts = |dialect: &Dialect| is_whole && dialect.cut(row).len() > 1;
        separated.find(parts).unwrap_or(Dialect::Typed)
    }

    /// The cells of a line, of which some may be blank.
    pub(in crate::formats) fn cut(self, line: &str) -> Vec<&str> {
        let mut is_inside = false;
        let mut is_quoted = false;
        let cells = match self {
            Dialect::Typed => cut_typed(line),
            Dialect::Separated(separator) => Vec::from_iter(line.split(|c| {
                is_inside = c == '{' || is_inside && c != '}';
                is_quoted ^= c == '"';
                c == separator && !is_inside && !is_quoted
            })),
        };
        cells.into_iter().map(unquoted).collect()
    }
}

fn unquoted(cell: &str) -> &str {
    let inside = cell.trim().strip_prefix('"');
    let inside = inside.and_then(|rest| rest.strip_suffix('"'));
    inside.unwrap_or(cell).trim()
}

/// Between two rules, or two tabs, a cell may be blank.
fn cut_typed(line: &str) -> Vec<&str> {
    let ruled = |c: char| RULES.contains(&c) || c == '\t';
    let mut columns: Vec<&str> = line.split(ruled).collect();
    // A doubled rule is one rule, and a rule at the edge is the frame.
    let has_rules = line.contains(RULES);
    if has_rules {
        columns = line.trim().split(RULES).collect();
        columns.retain(|column| !column.is_empty());
    }
    let mut cells = Vec::new();
    for column in columns {
        let before = cells.len();
        cut_at_spaces(column, &mut cells);
        if cells.len() == before {
            cells.push(&column[..0]);
        }
    }
    cells
}

/// Spaces inside brackets, or after a comma or semicolon, part nothing.
fn cut_at_spaces<'a>(text: &'a str, cells: &mut Vec<&'a str>) {
    let mut start = None;
    let mut is_inside = false;
    let mut last = ' ';
    for (at, c) in text.char_indices() {
        if !c.is_whitespace() {
            start.get_or_insert(at);
            is_inside = "{[".contains(c) || is_inside && !"}]".contains(c);
            last = c;
        } else if !is_inside && !",;".contains(last) {
            cells.extend(start.take().map(|start| &text[start..at]));
        }
    }
    cells.extend(start.map(|start| text[start..].trim_end()));
}

/// A line below the heading.
#[derive(Default)]
pub(in crate::formats) struct Row<'a> {
    pub(super) line: &'a str,
    pub(in crate::formats) is_start: bool,
    pub(in crate::formats) is_final: bool,
    pub(in crate::formats) state: &'a str,
    pub(in crate::formats) cells: Vec<&'a str>,
}

impl<'a> Row<'a> {
    pub(in crate::formats) fn new(line: &'a str, dialect: Dialect) -> Self {
        let mut row = Row {
            line: line.trim(),
            state: &line[..0],
            ..Row::default()
        };
        let mut cells = dialect.cut(line).into_iter();
        // Marks may have a column of their own.
        while row.state.is_empty()
            && let Some(cell) = cells.next()
        {
            row.state = row.unmarked(cell);
        }
        row.cells = cells.collect();
        row
    }

    pub(in crate::formats) fn is_marked(&self) -> bool {
        self.is_start || self.is_final
    }

    fn unmarked(&mut self, mut cell: &'a str) -> &'a str {
        loop {
            cell = cell.trim();
            let after = |marks: &[&str]| marks.iter().find_map(|mark| cell.strip_prefix(mark));
            if let Some(rest) = after(&BOTH_MARKS) {
                self.is_start = true;
                self.is_final = true;
                cell = rest;
            } else if let Some(rest) = after(&START_MARKS) {
                self.is_start = true;
                cell = rest;
            } else if let Some(rest) = after(&FINAL_MARKS).or(cell.strip_suffix('*')) {
                self.is_final = true;
                cell = rest;
            } else {
                return cell;
            }
        }
    }
}
