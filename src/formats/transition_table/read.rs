//! Reads a transition table.

use super::cells::{self, Row, is_name, members};
use super::layout::{Layout, is_sure_corner};
use crate::diagnostics::{Diagnostic, Reporter, Result, Source, Span, counted, shortened};
use crate::document::{Document, Origin};
use crate::formats::ReadOptions;
use crate::formats::text::{Declaration, Key};
use crate::ir::{Acceptance, Pda, Sym};
use crate::limits::Budget;
use crate::syntax::spell;
use rustc_hash::{FxHashMap, FxHashSet};

struct Reader<'a> {
    text: &'a str,
    reporter: Reporter,
}

impl Reader<'_> {
    fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        (start..start + part.len()).into()
    }

    fn say(&mut self, diagnostic: Diagnostic, part: &str) {
        self.reporter.push(diagnostic.at(self.span(part), "here"));
    }

    fn fault(&mut self, message: String, part: &str, mend: &str) {
        self.say(Diagnostic::error(message).help(mend), part);
    }

    /// The heading's cells, but for the corner.
    fn columns<'h>(&mut self, mut columns: Vec<&'h str>, rows: &[Row]) -> Vec<&'h str> {
        let could_be_corner = |cell: &&str| cell.chars().count() > 1 || "δΔQqd\\/".contains(cell);
        let widest = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        if columns.len() > widest {
            columns.retain(|cell| !cell.eq_ignore_ascii_case("input"));
        }
        let spare = columns.len().saturating_sub(widest);
        // If the spare cells look like symbols, it is the rows that are short.
        if (1..=3).contains(&spare) && columns[..spare].iter().all(could_be_corner) {
            columns.drain(..spare);
        } else if columns.len() > 1 && is_sure_corner(columns[0]) {
            columns.remove(0);
        }
        let mut seen = FxHashSet::default();
        for &column in columns.iter().filter(|&&column| !seen.insert(column)) {
            let message = format!("`{}` heads two columns", shortened(column));
            self.fault(message, column, "put both moves in one cell: `{p, q}`");
        }
        columns
    }

    /// Marks the rows that `declaration` names as the start, or as final.
    fn mark(&mut self, declaration: &Declaration, rows: &mut [Row]) {
        let Declaration { key, line, members } = declaration;
        if ![Key::Start, Key::Finals].contains(key) {
            let note = Diagnostic::note("skipped this line");
            return self.say(
                note.help("beside a table, only `q0 = STATE` and `F = {…}` count"),
                line,
            );
        }
        let mut unseen: FxHashSet<&str> = members.iter().copied().collect();
        for row in rows.iter_mut().filter(|row| unseen.remove(row.state)) {
            row.is_start |= *key == Key::Start;
            row.is_final |= *key == Key::Finals;
        }
        for member in members.iter().filter(|member| unseen.contains(*member)) {
            self.has_no_row(member);
        }
    }

    fn has_no_row(&mut self, state: &str) {
        let message = format!("the state `{}` has no row", shortened(state));
        self.fault(message, state, "give it one, with `-` where it has no move");
    }

    /// The place of the row that is marked as the start, or else of the first.
    fn start(&mut self, rows: &[Row]) -> usize {
        let mut marked = (0..rows.len()).filter(|&place| rows[place].is_start);
        let first = marked.next();
        for place in marked {
            let mend = "add one start state, with an ε-move to each of them";
            self.fault(
                "the table has a second start state".into(),
                rows[place].line,
                mend,
            );
        }
        if first.is_none() {
            let note = Diagnostic::note("took the first row's state for the start");
            self.say(
                note.help("`->` before a state marks the start"),
                rows[0].line,
            );
        }
        first.unwrap_or(0)
    }
}

/// What a state is looked up by. The subset construction's tables have sets for states.
fn key(state: &str) -> Vec<&str> {
    let mut key: Vec<&str> = members(state).collect();
    key.sort_unstable();
    key
}

pub(crate) fn read(source: &Source, options: &ReadOptions, budget: &Budget) -> Result<Document> {
    let mut reader = Reader {
        text: source.text(),
        reporter: Reporter::new(source),
    };
    let Some(Layout {
        titles,
        declarations,
        columns,
        mut rows,
        ..
    }) = Layout::of(cells::lines(source.text()))
    else {
        let fault = Diagnostic::error(format!("{} has no transition table", source.name()));
        return Err(fault
            .help("it needs a line of symbols, then a line for each state")
            .into());
    };
    if let Some(title) = titles.first() {
        reader.say(Diagnostic::note("skipped the text above the table"), title);
    }
    for declaration in &declarations {
        reader.mark(declaration, &mut rows);
    }
    let columns = reader.columns(columns, &rows);
    for row in rows
        .iter_mut()
        .filter(|row| row.cells.len() > columns.len())
    {
        // The blanks came from tabs that only line the cells up.
        row.cells.retain(|cell| !cell.is_empty());
    }
    let name = |row: &Row| row.state.replace(' ', "");
    let start = &rows[reader.start(&rows)];
    let mut fa = Pda::new("M", &name(start), Acceptance::FinalState);
    let mut origin = Origin::at(reader.span(start.state));

    let mut states: FxHashMap<Vec<&str>, Sym> = FxHashMap::default();
    for row in &rows {
        let state = fa.symbols_mut().terminal(&name(row));
        origin.place(state, reader.span(row.state));
        fa.common.declared.insert(state);
        if row.state.is_empty() || !members(row.state).all(is_name) {
            let mend =
                "a row is `->` for the start, `*` if final, a name, then a cell for each symbol";
            reader.fault(
                "this row does not start with a state".into(),
                row.line,
                mend,
            );
        } else if states.insert(key(row.state), state).is_some() {
            let message = format!("`{}` has two rows", shortened(row.state));
            reader.fault(message, row.state, "put both moves in one cell: `{p, q}`");
        }
        if row.cells.len() != columns.len() {
            let message = format!(
                "this row has {}, and the heading has {}",
                counted(row.cells.len(), "cell"),
                counted(columns.len(), "symbol")
            );
            reader.fault(
                message,
                row.line,
                "write `-` for no move, and `{p, q}` for several",
            );
        }
    }
    let finals = rows.iter().filter(|row| row.is_final);
    let finals: Vec<Sym> = finals
        .map(|row| fa.symbols_mut().terminal(&name(row)))
        .collect();
    fa.set_finals(finals);

    let is_epsilon = |symbol: &str| match options.epsilon.as_deref() {
        Some("none") => false,
        chosen => {
            chosen == Some(symbol) || spell::is_epsilon(symbol) || spell::resembles_epsilon(symbol)
        }
    };
    let is_usual = |symbol: &&str| "012abc".contains(*symbol);
    if let [others @ .., last] = &columns[..]
        && options.epsilon.is_none()
        && matches!(*last, "e" | "E" | "&" | "$")
        && !others.is_empty()
        && others.iter().all(is_usual)
    {
        let note = Diagnostic::note(format!("read `{last}` as a symbol"));
        reader.say(
            note.help(format!("--epsilon='{last}' makes it the empty word")),
            last,
        );
    }
    let reads: Vec<Vec<Option<Sym>>> = (columns.iter())
        .map(|column| {
            // `0,1` heads the moves of both symbols.
            let is_list = column.split(',').all(|symbol| !symbol.trim().is_empty());
            let symbols = column.split(move |c| c == ',' && is_list).map(str::trim);
            let read = |symbol| (!is_epsilon(symbol)).then(|| fa.symbols_mut().terminal(symbol));
            symbols.map(read).collect()
        })
        .collect();
    fa.declare_input(reads.iter().flatten().flatten().copied());
    for row in &rows {
        let from = fa.symbols_mut().terminal(&name(row));
        for (&cell, reads) in row.cells.iter().zip(&reads) {
            let whole = states.get(&key(cell)).copied();
            let mut targets = Vec::from_iter(whole);
            for member in members(cell).filter(|_| whole.is_none()) {
                match states.get(&vec![member]) {
                    Some(&state) => targets.push(state),
                    None => reader.has_no_row(member),
                }
            }
            for read in reads {
                for &to in &targets {
                    fa.add(from, read.as_slice(), &[], to, &[]);
                    budget.check_size(fa.moves().len(), 0)?;
                }
            }
        }
    }
    let mut document = Document::new(source);
    document.warnings = reader.reporter.finish()?;
    document.push(fa.into(), origin);
    Ok(document)
}
