//! What a pass says: `warn`, `fail`, `show` and `expect`, and the cost of its statements.

use super::state::Engine;
use crate::context::{ChangeKind, Explanation, Message, PassOption, StatementProfile, SymbolName};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Limit, Result, shortened, with_commas};
use crate::ir::Kind;
use crate::rewrite::logic::{Clause, RelationId, Text};
use crate::rewrite::program::{Action, Tone, flattened};
use crate::rewrite::store::{Cell, RowId, Value};
use web_time::Instant;

/// Of the warnings of one statement.
const MOST_WARNINGS: usize = 20;

/// 21,907,144 is "about 22,000,000".
fn roughly(number: u64) -> String {
    let unit = 10u64.pow(number.max(1).ilog10().saturating_sub(1));
    format!("about {}", with_commas((number + unit / 2) / unit * unit))
}

impl<'a> Engine<'a> {
    pub(super) fn say(&mut self, tone: Tone, text: &Text, clause: &'a Clause) -> Result<()> {
        let matches = self.values(clause).map_err(|error| self.placed(error))?;
        let journal = self.context.journal;
        for (number, cells) in matches.iter().enumerate() {
            let holes: Vec<Value> = cells.iter().map(|&cell| cell.into()).collect();
            let line = self.filled(text, &holes, None);
            self.context.budget.charge(line.len())?;
            match tone {
                Tone::Fail => {
                    return Err(Error::of_kind(ErrorKind::Refused, Diagnostic::error(line)));
                }
                Tone::Phase => {
                    self.begin_phase(&line);
                    break;
                }
                Tone::Show => journal.say(Message::Shown(line)),
                Tone::Warn if number == MOST_WARNINGS => {
                    let more = matches.len() - number;
                    journal.say(Message::Warning(
                        Diagnostic::note(format!("{more} more like that not shown")),
                        None,
                    ));
                    break;
                }
                Tone::Warn => journal.say(Message::Warning(
                    Diagnostic::warning(line),
                    self.subject(cells),
                )),
            }
        }
        Ok(())
    }

    /// The first of `cells` that is a symbol.
    fn subject(&self, cells: &[Cell]) -> Option<SymbolName> {
        let sym = cells.iter().find_map(|cell| cell.as_symbol())?;
        Some(SymbolName {
            name: self.symbols.name(sym).to_owned(),
            nonterminal: sym.is_nonterminal(),
        })
    }

    pub(super) fn show_fact(&self, relation: RelationId) {
        let name = self.program.fact(relation).map_or("", |fact| &fact.name);
        let rows = self.store.relations[relation].in_order();
        if rows.is_empty() {
            self.context
                .journal
                .say(Message::Shown(format!("{name} = {{}}")));
        }
        for row in rows {
            self.context
                .journal
                .say(Message::Shown(self.describe(relation, row)));
        }
    }

    /// Stops now, if the rules that the pass is about to make would be past the limit.
    pub(super) fn expect(&mut self, clause: &'a Clause) -> Result<()> {
        let matches = self.values(clause).map_err(|error| self.placed(error))?;
        let estimates = matches.iter().filter_map(|cells| cells[0].as_integer());
        let estimate = estimates.fold(0, i32::max) as u64;
        let limit = self.context.budget.limits().max_rules as u64;
        if estimate <= limit {
            return Ok(());
        }
        let size = match estimate == u64::from(PassOption::LARGEST_INTEGER) {
            true => format!("over {}", with_commas(estimate)),
            false => roughly(estimate),
        };
        let noun = self.program.gives().row_noun();
        let message = format!(
            "the result would have {size} {noun}s, and the limit is {}",
            with_commas(limit)
        );
        let fault = Diagnostic::error(message)
            .help(format!("raise the limit with {}", Limit::Rules.flag()));
        Err(Error::of_kind(ErrorKind::Limit(Limit::Rules), fault))
    }

    /// `remove A -> id` removes more than it seems to.
    pub(super) fn warn_of_lone_variables(&self) {
        if self.context.is_standard {
            return;
        }
        let symbols = self.input.symbols();
        let is_grammar = self.input.kind() == Kind::Grammar;
        for (name, source, span) in &self.program.lone_variables {
            // `A` and `q` are usual as variables, whatever the item calls its own.
            let is_long = name.chars().nth(1).is_some();
            let (what, literal) = match (symbols.find(name, false), symbols.find(name, true)) {
                (Some(_), _) if is_grammar => ("a terminal", format!("\"{name}\"")),
                (Some(_), _) if is_long => ("a state or symbol", format!("\"{name}\"")),
                (_, Some(_)) if is_long => ("a nonterminal", format!("<{name}>")),
                (_, Some(sym)) if name == "S" && sym == self.input.common().start => {
                    ("the start symbol", format!("<{name}>"))
                }
                _ => continue,
            };
            let warning =
                Diagnostic::warning(format!("`{name}` is a variable with the name of {what}"))
                    .at(*span, "this matches any symbol")
                    .within(source)
                    .help(format!(
                        "for that very symbol write `{literal}`, and for any symbol `_`"
                    ));
            self.context.journal.say(Message::Warning(warning, None));
        }
    }

    /// Makes `clause` the running one, and books the time and matches so far to the one before.
    #[inline]
    pub(super) fn enter(&mut self, clause: &'a Clause) {
        if self.context.journal.profile.is_some() {
            self.book();
        }
        self.clause = Some(clause);
    }

    fn book(&mut self) {
        let now = Instant::now();
        self.profile
            .clauses
            .resize(self.program.clauses, Default::default());
        if let Some((clause, since)) = self.clause.zip(self.profile.since.replace(now)) {
            let tally = &mut self.profile.clauses[clause.id];
            tally.matches += std::mem::take(&mut self.profile.matches);
            tally.elapsed += now - since;
        }
    }

    /// Books a row to the running clause.
    pub(super) fn book_change(&mut self, kind: ChangeKind, relation: RelationId, row: RowId) {
        let Some(clause) = self
            .clause
            .filter(|_| self.context.journal.profile.is_some())
        else {
            return;
        };
        let mut tally = std::mem::take(&mut self.profile.clauses[clause.id]);
        let rows = match kind {
            ChangeKind::Added => &mut tally.added,
            ChangeKind::Removed => &mut tally.removed,
        };
        rows.count += 1;
        if rows.count <= Explanation::DEFAULT_LINES {
            rows.first.push(shortened(&self.describe(relation, row)));
        }
        self.profile.clauses[clause.id] = tally;
    }

    /// The time of a `run` is all that of the passes which it runs, so only the outermost pass reports.
    pub(super) fn report_profile(&mut self) {
        let Some(profile) = self
            .context
            .journal
            .profile
            .as_ref()
            .filter(|_| self.context.depth == 0)
        else {
            return;
        };
        self.book();
        let statements = flattened(&self.program.statements).into_iter();
        let counted = statements.filter(|it| {
            !matches!(
                it.action,
                Action::Note | Action::Repeat(..) | Action::Let | Action::Say(Tone::Phase, _)
            )
        });
        let mut clauses: Vec<&Clause> = counted.flat_map(|statement| &statement.clauses).collect();
        clauses.sort_by_key(|clause| clause.id);
        for Clause {
            id, source, span, ..
        } in clauses
        {
            profile.borrow_mut().push(StatementProfile {
                place: (source.name().to_owned(), source.position(span.start).0),
                text: shortened(
                    source.text()[span.range()]
                        .lines()
                        .next()
                        .unwrap_or_default(),
                ),
                tally: std::mem::take(&mut self.profile.clauses[*id]),
            });
        }
    }
}
